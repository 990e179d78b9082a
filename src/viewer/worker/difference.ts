/** Marks where two pictures differ, as `ppm diff --out` does. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { Scratch } from "../../bytes/scratch.ts";
import { InvalidImage, type SizeMismatch, type UnsupportedFormat } from "../../errors/errors.ts";
import { compareImages } from "../../transform/compare.ts";
import type { Comparison } from "../../transform/difference_tally.ts";
import type { Difference } from "../protocol.ts";
import { developed, UNCHANGED } from "./content.ts";
import type { Content } from "./frame_reader.ts";
import { tilesOf } from "./tiles.ts";

/** Both must be pictures that can be shown. */
export function differenceOf(a: Content, b: Content): Effect.Effect<Difference> {
  const { width, height } = "image" in a ? a.image : a;
  const marks = new Scratch();
  const marked = Effect.flatMap(
    Effect.fromResult(compareContents(a, b, marks)),
    (comparison) =>
      Effect.map(
        tilesOf({ width, height, channels: 3, maxval: 255, data: marks.bytes(3 * width * height) }),
        (tiles) => ({
          summary: summaryOf(comparison, width * height),
          first: comparison.firstDifference,
          tiles,
        }),
      ),
  );
  return Effect.catch(marked, ({ message }) => Effect.succeed({ summary: message, tiles: [] }));
}

function compareContents(
  a: Content,
  b: Content,
  marks: Scratch,
): Result.Result<Comparison, InvalidImage | SizeMismatch | UnsupportedFormat> {
  const [first, second] = [a, b].map((content) => "image" in content ? content.image : developed(content, UNCHANGED));
  return compareImages(first, second, {}, marks);
}

function summaryOf({ differingPixels, maxDifference, maxval }: Comparison, pixels: number): string {
  const [differing, all] = [differingPixels, pixels].map((count) => count.toLocaleString("en"));
  if (differingPixels === 0) return "no pixel differs";
  const largest = Number(maxDifference.toPrecision(6));
  return `${differing} of ${all} pixels ${
    differingPixels === 1 ? "differs" : "differ"
  }, by up to ${largest} in ${maxval}`;
}
