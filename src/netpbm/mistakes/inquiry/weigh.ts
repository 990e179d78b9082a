/** Chooses among readings of one image by where each makes its raster end. Only odd files come here. */

import * as Effect from "effect/Effect";
import { HASH, isLineEnd, isSpace, NO_BYTES } from "../../../bytes/bytes.ts";
import { BadMagic, type LimitExceeded } from "../../../errors/errors.ts";
import { imageBytes, imageSamples } from "../../../image/image.ts";
import { limitExceeded } from "../../../image/limits.ts";
import { limited, map, preceded } from "../../../parser/combinators.ts";
import type { Input } from "../../../parser/input.ts";
import type { Parser } from "../../../parser/parser.ts";
import { barePlace, binaryPlace } from "../../../parser/places.ts";
import { upcoming } from "../../../parser/primitives.ts";
import type { Context } from "../../context.ts";
import { isPbm } from "../../formats.ts";
import { spaces } from "../../grammar/comments.ts";
import { OPENING_LENGTH, opensImage } from "../../grammar/magic.ts";
import { type Escapes, type Reading, storedBytes } from "../../reading.ts";
import { preamble } from "../text_encoding.ts";
import { powerShellPipe } from "../transport.ts";
import type { Candidate } from "./ambiguity.ts";
import { noProgress, restore } from "./escapes.ts";

/**
 * - `exact`: the raster ends at the end of input or at the next magic number.
 * - `whitespace`: only whitespace lies between.
 * - `loose`: it is cut short, or leaves other data.
 * - `unknown`: it is too large to hold.
 * - `impossible`: its escapes are contradicted, or never used.
 */
type Fit = "exact" | "whitespace" | "loose" | "unknown" | "impossible";

const atBoundary: Parser<boolean> = map(upcoming(OPENING_LENGTH), (next) => next.length === 0 || opensImage(next));

/**
 * The first reading that fits exactly; else the last that leaves only whitespace; else the last that is possible. The
 * first of `readings` must have no escapes that are in doubt. Run it inside `holding`.
 */
export const weigh: (
  context: Context,
  readings: readonly Candidate[],
) => Effect.Effect<Candidate, LimitExceeded | BadMagic> = Effect
  .fnUntraced(function* (context, readings) {
    const { input, limits } = context;
    const fits: Fit[] = [];
    for (const reading of readings) {
      input.offset = reading.start;
      const fit = yield* fitOf(context, reading);
      if (fit === "exact") return reading;
      fits.push(fit);
    }
    const tidy = fits.lastIndexOf("whitespace");
    const best = tidy >= 0 ? tidy : Math.max(fits.findLastIndex((fit) => fit !== "impossible"), 0);
    const { header, start } = readings[best];
    if (fits[best] !== "unknown") return yield* Effect.as(refuseIfPiped(context, readings[best]), readings[best]);
    const subject = `this ${header.width}x${header.height} image can be read in several ways; holding it to choose one`;
    const required = imageBytes(header) > limits.image ? imageBytes(header) : undefined;
    return yield* limitExceeded(limits, "image", barePlace(input, start), subject, required);
  });

/** Such a raster may well have the right length, so no fault would ever show. */
const refuseIfPiped = Effect.fnUntraced(function* ({ input, limits }: Context, reading: Reading) {
  if (reading.plain || !reading.afterCrlf) return;
  input.offset = reading.start;
  // A frame that has another after it has not been through a pipe, or would not end where it should.
  const size = storedBytes(reading);
  if ((yield* input.fill(size + 5)) && opensImage(input.bytes, input.index + size + 2)) return;
  const most = Math.min(3 * size, limits.image) + 4;
  if ((yield* input.fill(most + 1)) || !powerShellPipe.evidence(input.between(reading.start, Infinity))) return;
  const explanation = powerShellPipe.explain(NO_BYTES);
  return yield* new BadMagic({ ...binaryPlace(input, reading.start, 8), ...explanation, found: reading.header.magic });
});

const fitOf = Effect.fnUntraced(function* (context: Context, reading: Reading): Effect.fn.Return<Fit> {
  const { input, limits } = context;
  if (imageBytes(reading.header) > limits.image) return "unknown";
  const early = yield* (reading.plain ? skipPlainRaster : skipRawRaster)(context, reading);
  if (early) return early;
  if (yield* atBoundary(input)) return "exact";
  // Whitespace and comments after the last sample belong to a plain raster.
  const between: Parser<unknown> = reading.plain ? preamble : spaces;
  const tidy = limited(preceded(between, atBoundary), limits.header, () => Effect.fail("endless"));
  if (!(yield* Effect.orElseSucceed(tidy(input), () => false))) return "loose";
  return reading.plain ? "exact" : "whitespace";
});

/** Moves to the end of the raster, or says why it has none. */
const skipRawRaster = Effect.fnUntraced(
  function* (context: Context, reading: Reading): Effect.fn.Return<Fit | undefined> {
    const { input } = context;
    const size = storedBytes(reading);
    if (!reading.escapes) {
      if (!(yield* input.fill(size))) return "loose";
      input.index += size;
      return undefined;
    }
    const { read, restored, crlfPairs, impossible } = yield* restoreAll(input, size, reading.escapes);
    if (impossible || crlfPairs === 0) return "impossible";
    input.index += read;
    return restored < size ? "loose" : undefined;
  },
);

/** Goes through a raster with escapes, and leaves the cursor at its start. */
const restoreAll = Effect.fnUntraced(function* (input: Input, size: number, escapes: Escapes) {
  const progress = noProgress();
  for (let more = true;; more = yield* input.fill(input.available + 1)) {
    restore(input.bytes.subarray(input.index), escapes, size, { progress, more });
    if (!more || progress.impossible || progress.restored === size) return progress;
  }
});

/** Moves past as many words as the raster has samples, whatever they say, or says why it cannot. */
const skipPlainRaster = Effect.fnUntraced(
  function* (context: Context, reading: Reading): Effect.fn.Return<Fit | undefined> {
    const { input, limits } = context;
    const count: WordCount = { left: imageSamples(reading.header), inWord: false, inComment: false, stopped: false };
    while (!count.stopped && (yield* input.fill(1))) {
      input.index = skipWords(input.bytes, input.index, count, isPbm(reading.header.magic));
      if (input.offset - reading.start > limits.image) return "unknown";
    }
    return count.left > 0 ? "loose" : undefined;
  },
);

interface WordCount {
  left: number;
  inWord: boolean;
  inComment: boolean;
  stopped: boolean;
}

function skipWords(bytes: Uint8Array, from: number, count: WordCount, oneByteWords: boolean): number {
  for (let i = from; i < bytes.length; i++) {
    const byte = bytes[i];
    count.inComment = count.inComment ? !isLineEnd(byte) : byte === HASH;
    const inWord = !count.inComment && !isSpace(byte);
    const continues = inWord && count.inWord && !oneByteWords;
    const nextImage = inWord && (byte | 0x20) === 0x70;
    if (!continues && (count.left === 0 || nextImage)) {
      count.stopped = true;
      return i;
    }
    if (inWord && !continues) count.left--;
    count.inWord = inWord;
  }
  return bytes.length;
}
