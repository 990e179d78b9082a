/** Marks where two pictures differ, as `ppm diff --out` does. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import type { SizeMismatch, UnsupportedFormat } from "../../errors/errors.ts";
import type { FloatImage } from "../../image/float_image.ts";
import { compareFloats, Comparer } from "../../transform/compare.ts";
import type { Comparison } from "../../transform/difference_tally.ts";
import { toFloats } from "../../transform/floats.ts";
import { toRgb } from "../../transform/throwing.ts";
import type { Difference } from "../protocol.ts";
import { developed, UNCHANGED } from "./content.ts";
import type { Content } from "./frame_reader.ts";
import { tilesOf } from "./tiles.ts";

/** Both must be pictures that can be shown. */
export function differenceOf(a: Content, b: Content): Effect.Effect<Difference> {
  const { width, height } = "image" in a ? a.image : a;
  const marks = { width, height, channels: 3, maxval: 255, data: new Uint8Array(3 * width * height) };
  const marked = Effect.flatMap(
    Effect.fromResult(compareContents(a, b, marks.data)),
    (comparison) =>
      Effect.map(tilesOf(marks), (tiles) => ({
        summary: summaryOf(comparison, width * height),
        first: comparison.firstDifference,
        tiles,
      })),
  );
  return Effect.catch(marked, ({ message }) => Effect.succeed({ summary: message, tiles: [] }));
}

function compareContents(
  a: Content,
  b: Content,
  marks: Uint8Array,
): Result.Result<Comparison, SizeMismatch | UnsupportedFormat> {
  if ("image" in a || "image" in b) return compareFloats(floatsOf(a), floatsOf(b), 0, marks);
  const [first, second] = [developed(a, UNCHANGED), developed(b, UNCHANGED)];
  return Result.map(Comparer.make(first, second, 0), (comparer) => comparer.whole(first, second, marks));
}

function floatsOf(content: Content): FloatImage {
  return "image" in content ? content.image : toFloats(toRgb(content));
}

function summaryOf({ differingPixels, maxDifference, maxval }: Comparison, pixels: number): string {
  const [differing, all] = [differingPixels, pixels].map((count) => count.toLocaleString("en"));
  if (differingPixels === 0) return "no pixel differs";
  const largest = Number(maxDifference.toPrecision(6));
  return `${differing} of ${all} pixels ${
    differingPixels === 1 ? "differs" : "differ"
  }, by up to ${largest} in ${maxval}`;
}
