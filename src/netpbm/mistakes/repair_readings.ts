/** The guesses of repair mode about what a raw raster really is. */

import * as Effect from "effect/Effect";
import type { LimitExceeded } from "../../errors/errors.ts";
import { imageBytes } from "../../image/image.ts";
import { binaryPlace, textPlace } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";
import type { Context } from "../context.ts";
import { rawSize, type Reading } from "../reading.ts";
import { couldBeDecimalText, decimalTextCause, looksLikeDecimalText, UTF8_CAUSE } from "./causes.ts";
import { REPAIR_HINT } from "./inquiry/findings.ts";
import { measureEscapes, weigh } from "./inquiry/weigh.ts";

/** Room for a comment or two before the first samples. */
const OPENING_LENGTH = 256;

/** Whether the raster at the cursor starts as decimal text. Waits for bytes beyond the raster only if it might. */
export const opensAsText: (context: Context, reading: Reading) => Effect.Effect<boolean> = Effect.fnUntraced(
  function* ({ input }: Context, reading: Reading) {
    if (!couldBeDecimalText(yield* upcoming(Math.min(OPENING_LENGTH, rawSize(reading)))(input))) return false;
    const opening = yield* upcoming(Math.min(OPENING_LENGTH, 2 * rawSize(reading) + 2))(input);
    const nextImage = opening.findIndex((byte, i) => byte === 0x50 && opening[i - 1] <= 0x20);
    return looksLikeDecimalText(nextImage < 0 ? opening : opening.subarray(0, nextImage), reading.header);
  },
);

/** Weighs `reading` against the same header over decimal text, and over UTF-8. Run it inside `holding`. */
export const repairReading: (context: Context, reading: Reading) => Effect.Effect<Reading, LimitExceeded> = Effect
  .fnUntraced(function* (context: Context, reading: Reading) {
    const { input, limits, findings } = context;
    if (imageBytes(reading.header) > limits.image) return reading;

    const readings = [reading];
    if (yield* opensAsText(context, reading)) readings.push({ ...reading, plain: true, escapes: {} });
    for (const crlf of reading.afterCrlf ? [false, true] : [false]) {
      const unescaped = { ...reading, escapes: { crlf, utf8: true } };
      const { impossible, utf8Pairs } = yield* measureEscapes(context, unescaped);
      if (!impossible && utf8Pairs > 0) readings.push(unescaped);
    }

    const chosen = yield* weigh(context, readings);
    input.offset = chosen.start;
    if (chosen === reading) return reading;
    const cause = chosen.plain ? decimalTextCause(chosen.header) : UTF8_CAUSE;
    const help = cause.help.replace(REPAIR_HINT, "");
    if (chosen.plain) {
      findings.warn("TextRaster", yield* textPlace(input), { message: `read as plain: ${cause.message}`, help });
    } else {
      const { utf8Pairs } = yield* measureEscapes(context, chosen);
      const message = `undid UTF-8 in ${utf8Pairs} of the bytes: ${cause.message}`;
      findings.warn("Utf8Raster", binaryPlace(input), { message, help }, utf8Pairs);
    }
    return chosen;
  });
