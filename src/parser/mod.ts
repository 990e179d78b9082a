/**
 * Parser combinators over bytes, built on Effect. One grammar serves whole input, partial input and streams, and its
 * error type is the union of the errors of its parts. The Netpbm header grammars are made of these.
 *
 * @example The header of a QOI image
 * ```ts
 * import { literal, parse, preceded, struct, u32be, u8 } from "@pixmap/ppm/parser";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const header = preceded(literal("qoif"), struct({ width: u32be, height: u32be, channels: u8, colorSpace: u8 }));
 *
 * const file = Uint8Array.of(0x71, 0x6f, 0x69, 0x66, 0, 0, 2, 128, 0, 0, 1, 224, 4, 0);
 * assert.deepEqual(Effect.runSync(parse(header, file)), { width: 640, height: 480, channels: 4, colorSpace: 0 });
 * ```
 *
 * @module
 */

export { alt, lookAhead, many1, manyTill, oneOf, opt, sepBy } from "./backtracking.ts";
export {
  count,
  fail,
  flatMap,
  gen,
  label,
  lazy,
  limited,
  many,
  map,
  mapError,
  preceded,
  struct,
  succeed,
  terminated,
  tuple,
  verify,
} from "./combinators.ts";
export { Incomplete, Unexpected } from "./errors.ts";
export type { Position } from "./locator.ts";
export { decimal, f32be, f32le, float, u16be, u16le, u32be, u32le, u8 } from "./numbers.ts";
export type { Parser } from "./parser.ts";
export { bytes, END, end, literal, optionalByte, peek, position, skipWhile, take, takeWhile } from "./primitives.ts";
export { parse, parsePartial, parseStream, parseSync } from "./run.ts";
export { within } from "./within.ts";
