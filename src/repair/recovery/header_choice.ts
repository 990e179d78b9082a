/** Chooses among readings of one image by where each makes its raster end. */

import * as Effect from "effect/Effect";
import { HASH, isLineEnd, isSpace } from "../../bytes/bytes.ts";
import { BadMagic, type LimitExceeded } from "../../errors/errors.ts";
import { imageBytes, imageSamples } from "../../image/image.ts";
import { limitExceeded } from "../../image/limits.ts";
import { isPbm } from "../../netpbm/formats.ts";
import { spaces } from "../../netpbm/grammar/comments.ts";
import { OPENING_LENGTH, opensImage } from "../../netpbm/grammar/magic.ts";
import { map, preceded } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import { barePlace, binaryPlace } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";
import { noProgress, restore } from "../escapes.ts";
import { chooseReading, type Fit } from "../mistakes/choose_reading.ts";
import { powerShellPipe } from "../mistakes/transport.ts";
import { preamble } from "../preamble.ts";
import { type Escapes, type Reading, storedBytes } from "../reading.ts";
import { type Context, unlessEndless } from "./context.ts";
import type { HeaderReading } from "./header_readings.ts";

const atBoundary: Parser<boolean> = /* @__PURE__ */ map(
  /* @__PURE__ */ upcoming(OPENING_LENGTH),
  (next) => next.length === 0 || opensImage(next),
);

/** Measures one reading after another, until one fits exactly. The bytes of the header must be held. */
export const chooseHeader: (
  context: Context,
  readings: readonly HeaderReading[],
) => Effect.Effect<HeaderReading, LimitExceeded | BadMagic> = /* @__PURE__ */ Effect.fnUntraced(
  function* (context, readings) {
    const { input, limits } = context;
    const options: { reading: HeaderReading; fit: Fit; tooLarge: boolean }[] = [];
    for (const reading of readings) {
      input.seek(reading.start);
      const fit = yield* fitOf(context, reading);
      options.push({ reading, fit: fit === "tooLarge" ? "loose" : fit, tooLarge: fit === "tooLarge" });
      if (fit === "exact") break;
    }
    const { reading, fit, tooLarge } = chooseReading(options);
    if (tooLarge) {
      const { header, start } = reading;
      const subject =
        `this ${header.width}x${header.height} image can be read in several ways; keeping it in memory to choose one`;
      const required = imageBytes(header) > limits.image ? imageBytes(header) : undefined;
      return yield* limitExceeded(limits, "image", barePlace(input, start), subject, required);
    }
    if (fit !== "exact") yield* refuseIfPiped(context, reading);
    return reading;
  },
);

/** Such a raster may well have the right length, so no fault would ever show. */
const refuseIfPiped = /* @__PURE__ */ Effect.fnUntraced(function* ({ input, limits }: Context, reading: Reading) {
  if (reading.plain || !reading.afterCrlf) return;
  input.seek(reading.start);
  // A frame that has another after it has not been through a pipe, or would not end where it should.
  const size = storedBytes(reading);
  if ((yield* input.fill(size + 5)) && opensImage(input.bytes, input.index + size + 2)) return;
  const most = Math.min(3 * size, limits.image) + 4;
  const explanation = !(yield* input.fill(most + 1)) && powerShellPipe(input.between(reading.start, Infinity));
  if (!explanation) return;
  return yield* new BadMagic({
    ...binaryPlace(input, reading.start, 8, reading.start),
    ...explanation,
    found: reading.header.magic,
  });
});

const fitOf = /* @__PURE__ */ Effect.fnUntraced(
  function* (context: Context, reading: Reading): Effect.fn.Return<Fit | "tooLarge"> {
    const { input, limits } = context;
    if (imageBytes(reading.header) > limits.image) return "tooLarge";
    const early = yield* (reading.plain ? skipPlainRaster : skipRawRaster)(context, reading);
    if (early) return early;
    if (yield* atBoundary(input)) return "exact";
    // Whitespace and comments after the last sample belong to a plain raster.
    const between: Parser<unknown> = reading.plain ? preamble : spaces;
    if (!(yield* unlessEndless(context, preceded(between, atBoundary))(input))) return "loose";
    return reading.plain ? "exact" : "whitespace";
  },
);

/** Moves to the end of the raster, or says why it has none. */
const skipRawRaster = /* @__PURE__ */ Effect.fnUntraced(
  function* (context: Context, reading: Reading): Effect.fn.Return<Fit | "tooLarge" | undefined> {
    const { input } = context;
    const size = storedBytes(reading);
    if (!reading.escapes) {
      if (!(yield* input.fill(size))) return "loose";
      input.advance(size);
      return undefined;
    }
    const { read, restored, crlfPairs, impossible } = yield* restoreAll(input, size, reading.escapes);
    if (impossible || crlfPairs === 0) return "impossible";
    input.advance(read);
    return restored < size ? "loose" : undefined;
  },
);

/** Goes through a raster with escapes, and leaves the cursor at its start. */
const restoreAll = /* @__PURE__ */ Effect.fnUntraced(function* (input: Input, size: number, escapes: Escapes) {
  const progress = noProgress();
  for (let more = true;; more = yield* input.fill(input.available + 1)) {
    restore(input.ahead(), escapes, size, { progress, more });
    if (!more || progress.impossible || progress.restored === size) return progress;
  }
});

/** Moves past as many words as the raster has samples, whatever they say, or says why it cannot. */
const skipPlainRaster = /* @__PURE__ */ Effect.fnUntraced(
  function* (context: Context, reading: Reading): Effect.fn.Return<Fit | "tooLarge" | undefined> {
    const { input, limits } = context;
    const count: WordCount = { left: imageSamples(reading.header), inWord: false, inComment: false, stopped: false };
    while (!count.stopped && (yield* input.fill(1))) {
      input.advance(skipWords(input.ahead(), count, isPbm(reading.header.magic)));
      if (input.offset - reading.start > limits.image) return "tooLarge";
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

function skipWords(bytes: Uint8Array, count: WordCount, oneByteWords: boolean): number {
  for (let i = 0; i < bytes.length; i++) {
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
