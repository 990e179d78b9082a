/** Numbers, as bytes and as text. */

import * as Effect from "effect/Effect";
import { isDigit, viewOf } from "../bytes/bytes.ts";
import { opt } from "./backtracking.ts";
import { flatMap, gen, map, preceded, struct, succeed, verify } from "./combinators.ts";
import type { Unexpected } from "./errors.ts";
import { eager, now, type Parser } from "./parser.ts";
import { optionalByte, take, textWhile, unexpected } from "./primitives.ts";

function unsigned(length: number, littleEndian: boolean): Parser<number, Unexpected> {
  const valueAt = (bytes: Uint8Array, at: number): number => {
    let value = 0;
    for (let i = 0; i < length; i++) value = 256 * value + bytes[at + (littleEndian ? length - 1 - i : i)];
    return value;
  };
  const inPieces = map(take(length), (bytes) => valueAt(bytes, 0));
  return eager((input, ignoresError) => {
    if (input.available < length || input.offset + length > input.fence.at) return now(inPieces, input, ignoresError);
    input.index += length;
    return Effect.succeed(valueAt(input.bytes, input.index - length));
  });
}

/** One byte. */
export const u8: Parser<number, Unexpected> = /* @__PURE__ */ unsigned(1, false);
/** Two bytes, the most significant first. */
export const u16be: Parser<number, Unexpected> = /* @__PURE__ */ unsigned(2, false);
/** Two bytes, the least significant first. */
export const u16le: Parser<number, Unexpected> = /* @__PURE__ */ unsigned(2, true);
/** Four bytes, the most significant first. */
export const u32be: Parser<number, Unexpected> = /* @__PURE__ */ unsigned(4, false);
/** Four bytes, the least significant first. */
export const u32le: Parser<number, Unexpected> = /* @__PURE__ */ unsigned(4, true);

function float32(littleEndian: boolean): Parser<number, Unexpected> {
  return map(take(4), (bytes) => viewOf(bytes).getFloat32(0, littleEndian));
}

/** A floating-point number of four bytes, the most significant first. */
export const f32be: Parser<number, Unexpected> = /* @__PURE__ */ float32(false);
/** A floating-point number of four bytes, the least significant first. */
export const f32le: Parser<number, Unexpected> = /* @__PURE__ */ float32(true);

const digits = /* @__PURE__ */ textWhile(isDigit);

/** Reads one or more ASCII digits. A huge number loses precision as any `number` does, but never wraps. */
export const decimal: Parser<number, Unexpected> = /* @__PURE__ */ flatMap(
  digits,
  (text) => text === "" ? unexpected("a decimal number") : succeed(Number(text)),
);

function optionalCharacter(characters: string): Parser<string> {
  const byte = optionalByte((byte) => characters.includes(String.fromCharCode(byte)));
  return map(byte, (found) => found === undefined ? "" : String.fromCharCode(found));
}

/** Reads a number such as `7`, `-1.0`, `.5` or `2.5e-3`. An `e` that no digit follows is not read. */
export const float: Parser<number, Unexpected> = /* @__PURE__ */ gen(function* ($) {
  const whole = (yield* $(optionalCharacter("+-"))) + (yield* $(digits));
  const mantissa = (yield* $(optionalCharacter("."))) ? `${whole}.${yield* $(digits)}` : whole;
  if (!/\d/.test(mantissa)) return yield* $(unexpected("a number"));
  const exponent = struct({ sign: optionalCharacter("+-"), size: decimal });
  const power = yield* $(opt(preceded(verify(optionalCharacter("eE"), Boolean, String), exponent)));
  return Number(power ? `${mantissa}e${power.sign}${Math.min(power.size, 1e9)}` : mantissa);
});
