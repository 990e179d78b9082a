/** Measures the size and the layout of pixels that have no header. */

import * as Effect from "effect/Effect";
import { drain, type Source } from "../bytes/source.ts";
import { BadMagic, type DecodeError } from "../errors/errors.ts";
import type { LayoutName } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { alignedRuns, copyOfStrip, type Strip, stripsOf } from "../netpbm/measure/strips.ts";
import { hasUsualShape, likelyWidths, roughnessAt, type Runs, widthMeasure } from "../netpbm/measure/width.ts";
import { rawRemedy } from "./raw_layouts.ts";

/** A larger file is a video or no picture, and its error should not wait for the end. */
const MOST_BYTES = 2 ** 28;

/** Runs `decode` on a file. If that finds no header, its error has the measured size as a remedy. */
export function withRawSuggestion<A, E>(
  chunks: Source<Uint8Array, E>,
  size: number,
  decode: (chunks: Source<Uint8Array, E>) => Source<A, DecodeError | E>,
): Source<A, DecodeError | E> {
  if (size > MOST_BYTES) return decode(chunks);
  const strips: Strip[] = [];
  let first = 0;
  const seen = Effect.map(chunks, (values) => {
    if (values) strips.push(...stripsOf({ first, values }).map(copyOfStrip));
    first += values?.length ?? 0;
    return values;
  });
  return Effect.catch(decode(seen), (error): Effect.Effect<never, DecodeError | E> => {
    if (!(error instanceof BadMagic) || !error.mayBePixels) return Effect.fail(error);
    return Effect.flatMap(first < size ? drain(seen, () => Effect.void) : Effect.void, () => {
      const runs = alignedRuns(strips);
      const [layout, bytes] = likelyLayout(runs);
      const [width] = size % bytes === 0 ? likelyWidths(widthMeasure(runs, bytes), size / bytes) : [];
      if (!hasUsualShape(width, size / bytes)) return Effect.fail(error);
      const raw = { width, height: size / bytes / width, layout };
      const found = { message: error.message, help: "these bytes line up as pixels without a header" };
      return Effect.fail(new BadMagic({ ...error, ...withRemedies(found, [rawRemedy(raw)]) }));
    });
  });
}

/** With the bytes in its pixel. A byte is most like the one a pixel further on. The runs start at a multiple of 12. */
export function likelyLayout(runs: Runs): [LayoutName, number] {
  const sizes = [1, 2, 3, 4, 6].map((bytes) => [bytes, roughnessAt(runs, bytes).mean]);
  const least = Math.min(...sizes.map(([, mean]) => mean));
  const [bytes] = sizes.find(([, mean]) => mean <= 1.05 * least) ?? [3];
  // A gray picture that is stored as RGB changes mostly at every third byte.
  const changes = [0, 0, 0];
  for (const run of runs) for (let i = 1; i < run.length; i++) changes[i % 3] += Math.abs(run[i] - run[i - 1]);
  const isUneven = Math.max(...changes) > 1.5 * Math.min(...changes);
  if (bytes === 3 || (bytes === 1 && isUneven)) return ["rgb24", 3];
  if (bytes === 1 || bytes === 4) return [bytes === 1 ? "gray" : "rgba", bytes];
  // Of the two bytes of a sample, the more significant changes less.
  const [one, other] = [0, 1].map((place) =>
    roughnessAt(runs.map((run) => run.filter((_, i) => i % bytes === place)), 1)
  );
  const order = one.mean < other.mean ? "be" : "le";
  return [bytes === 2 ? `gray16${order}` : `rgb48${order}`, bytes];
}
