/** Keeps track of the repaired and the missing samples when steps move the pixels. */

import * as Result from "effect/Result";
import type { Picture } from "../../image/image.ts";
import type { Recipe } from "../../transform/recipe.ts";
import type { ShownImage } from "../protocol.ts";
import { shapeRunner } from "./content.ts";

type Marks = Pick<ShownImage, "originals" | "missing">;

/** Below these, a sample is as the file has it. The step `channels` may add an alpha of 1. */
const MISSING = 2;
const FIRST_ORIGINAL = 3;

/** The same steps run on a picture whose samples say what each sample of `before` is. `after` is their result. */
export function movedMarks(before: Picture, { originals, missing = [] }: Marks, after: Picture, recipe: Recipe): Marks {
  if (!originals?.indices.length && missing.length === 0) return { originals: undefined, missing: undefined };
  const { width, height, channels } = before;
  const data = new Float32Array(before.data.length);
  originals?.indices.forEach((index, order) => data[index] = FIRST_ORIGINAL + order);
  for (let i = 0; i < missing.length; i += 2) data.fill(MISSING, missing[i], missing[i + 1]);

  const runner = shapeRunner({
    ...recipe,
    trim: false,
    crop: after.trimmed ?? recipe.crop,
    ignore: undefined,
    resize: { width: after.width, height: after.height, filter: "nearest" },
  });
  const codes = Result.getOrUndefined(runner.whole({ width, height, channels, maxval: 1, floats: true, data }))?.data;
  const indices: number[] = [];
  const values: number[] = [];
  const edges: number[] = [];
  codes?.forEach((code, index) => {
    if ((code === MISSING) !== (edges.length % 2 === 1)) edges.push(index);
    if (code < FIRST_ORIGINAL) return;
    indices.push(index);
    values.push(originals?.values[code - FIRST_ORIGINAL] ?? NaN);
  });
  return { originals: { indices: Uint32Array.from(indices), values: Float64Array.from(values) }, missing: edges };
}
