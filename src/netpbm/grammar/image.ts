/** A raster, and a whole image, as parsers. */

import * as Effect from "effect/Effect";
import { Scratch } from "../../bytes/scratch.ts";
import type {
  BadHeader,
  BadMagic,
  InvalidSample,
  LimitExceeded,
  MaxvalOutOfRange,
  SampleOutOfRange,
  TruncatedRaster,
} from "../../errors/errors.ts";
import { allocateSamples, type DecodedHeader, imageBytes, imageSamples, type Samples } from "../../image/image.ts";
import { excessOf, resolveLimits } from "../../image/limits.ts";
import { flatMap, map } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { barePlace } from "../../parser/places.ts";
import { layoutOf } from "../raster/layout.ts";
import { isStop } from "../raster/raster.ts";
import { readerFor } from "../raster/reader.ts";
import { spaces } from "./comments.ts";
import { header } from "./header.ts";
import { errorAt } from "./raster_errors.ts";

/**
 * Reads the raster that follows `header`, of up to 1 GiB, and gives a copy of its samples. After a plain raster it also
 * reads any whitespace.
 */
export function raster(
  header: DecodedHeader,
): Parser<Samples, TruncatedRaster | SampleOutOfRange | InvalidSample | LimitExceeded> {
  return (input) => Effect.ensuring(readRaster(input, header), Effect.sync(() => input.checkFence()));
}

const readRaster = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, header: DecodedHeader) {
  const excess = excessOf(header, resolveLimits(), true);
  if (excess) return yield* excess(barePlace(input));
  const layout = layoutOf(header, input.offset);
  if (!layout.plain) input.locator.leaveText();
  const reader = readerFor(layout, { input, file: input, scratch: new Scratch() });
  // The buffer grows with the rows that arrive, so a false size in the header costs no memory.
  const samples = new Scratch(imageBytes(header));
  for (let count = 0; count < imageSamples(header) && input.offset <= input.fence.at;) {
    const rows = yield* reader.read();
    if (!isStop(rows)) {
      samples.samples(header.maxval, count + rows.length).set(rows, count);
      count += rows.length;
    } else if (rows.kind !== "noFinalWhitespace") return yield* Effect.fail(yield* errorAt(input, layout, rows));
  }
  if (input.offset > input.fence.at) return allocateSamples(header.maxval, 0);
  // The image is complete, so whitespace that goes on past the end of `limited` does not make it too long.
  if (layout.plain) yield* input.endingAt(input.fence.at, () => spaces(input));
  return samples.samples(header.maxval, imageSamples(header));
});

/** Reads a header and its raster. */
export const image: Parser<
  DecodedHeader & { readonly data: Samples },
  BadMagic | BadHeader | MaxvalOutOfRange | TruncatedRaster | SampleOutOfRange | InvalidSample | LimitExceeded
> = /* @__PURE__ */ flatMap(header, (found) => map(raster(found), (data) => ({ ...found, data })));
