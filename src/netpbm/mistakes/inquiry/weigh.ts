/** Chooses among readings of one image by where each makes its raster end. Only odd files come here. */

import * as Effect from "effect/Effect";
import { HASH, isLineEnd, isSpace } from "../../../bytes/bytes.ts";
import type { LimitExceeded } from "../../../errors/errors.ts";
import { imageBytes, imageSamples } from "../../../image/image.ts";
import { limitExceeded } from "../../../image/limits.ts";
import { lookAhead } from "../../../parser/backtracking.ts";
import { limited, map, preceded } from "../../../parser/combinators.ts";
import type { Input } from "../../../parser/input.ts";
import type { Parser } from "../../../parser/parser.ts";
import { barePlace } from "../../../parser/places.ts";
import { upcoming } from "../../../parser/primitives.ts";
import type { Context } from "../../context.ts";
import { isPbm } from "../../formats.ts";
import { spaces } from "../../grammar/comments.ts";
import { isEscaped, rawSize, type Reading } from "../../reading.ts";
import { OPENING_LENGTH, opensImage } from "../../sniff.ts";
import { noProgress, type Progress, restore } from "./escapes.ts";
import { preamble } from "../text_encoding.ts";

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
export const weigh: (context: Context, readings: readonly Reading[]) => Effect.Effect<Reading, LimitExceeded> = Effect
  .fnUntraced(function* (context: Context, readings: readonly Reading[]) {
    const { input, limits } = context;
    if (readings.length === 1) return readings[0];
    const fits: Fit[] = [];
    for (const reading of readings) {
      input.offset = reading.start;
      const fit = yield* fitOf(context, reading);
      if (fit === "exact") return reading;
      fits.push(fit);
    }
    const tidy = fits.lastIndexOf("whitespace");
    const best = tidy >= 0 ? tidy : Math.max(fits.findLastIndex((fit) => fit !== "impossible"), 0);
    if (fits[best] !== "unknown") return readings[best];
    const { header, start } = readings[best];
    const subject = `this ${header.width}x${header.height} image can be read in several ways; holding it to choose one`;
    const required = imageBytes(header) > limits.image ? imageBytes(header) : undefined;
    return yield* limitExceeded(limits, "image", barePlace(input, start), subject, required);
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
    const { crlf, utf8 } = reading.escapes;
    const size = rawSize(reading);
    if (!isEscaped(reading)) {
      if (!(yield* input.fill(size))) return "loose";
      input.index += size;
      return undefined;
    }
    const { read, restored, crlfPairs, utf8Pairs, impossible } = yield* measureEscapes(context, reading);
    if (impossible || (crlf && crlfPairs === 0) || (utf8 && utf8Pairs === 0)) return "impossible";
    input.index += read;
    return restored < size ? "loose" : undefined;
  },
);

/** Goes through the raster of a reading with escapes, leaving all that it read in the window. */
export function measureEscapes({ input }: Context, reading: Reading): Effect.Effect<Progress> {
  return lookAhead(() => restoreAll(input, reading))(input);
}

const restoreAll = Effect.fnUntraced(function* (input: Input, reading: Reading) {
  input.offset = reading.start;
  const [size, progress] = [rawSize(reading), noProgress()];
  for (let more = true;; more = yield* input.fill(input.available + 1)) {
    restore(input.bytes.subarray(input.index), reading.escapes, size, { progress, more });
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
