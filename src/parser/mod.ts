/**
 * Parser combinators over bytes, built on Effect. One grammar serves whole input, partial input and streams, and its
 * error type is the union of the errors of its parts. The Netpbm header grammars are made of these.
 *
 * @example A parser for farbfeld: a magic word, two 32-bit sizes, then 16-bit RGBA pixels
 * ```ts
 * import { flatMap, literal, map, parse, preceded, struct, take } from "@pixmap/ppm/parser";
 * import * as Effect from "effect/Effect";
 * import assert from "node:assert/strict";
 *
 * const uint32 = map(take(4), (bytes) => bytes.reduce((value, byte) => value * 256 + byte, 0));
 * const header = preceded(literal("farbfeld"), struct({ width: uint32, height: uint32 }));
 * const farbfeld = flatMap(header, (size) => map(take(size.width * size.height * 8), (pixels) => ({ ...size, pixels })));
 *
 * const file = new TextEncoder().encode("farbfeld\0\0\0\x01\0\0\0\x01RRGGBBAA");
 * const image = Effect.runSync(parse(farbfeld, file));
 * assert.deepEqual([image.width, image.height, image.pixels.length], [1, 1, 8]);
 * ```
 *
 * @module
 */

export {
  fail,
  flatMap,
  limited,
  lookAhead,
  many,
  map,
  mapError,
  type Parser,
  preceded,
  struct,
  succeed,
  terminated,
} from "./combinators.ts";
export { Incomplete, Unexpected } from "./errors.ts";
export type { Position } from "./locator.ts";
export { decimal, END, end, literal, optionalByte, peek, position, skipWhile, take, takeWhile } from "./primitives.ts";
export { parse, parsePartial, parseStream } from "./run.ts";
