import * as Effect from "effect/Effect";
import { terminated } from "./combinators.ts";
import type { Unexpected } from "./errors.ts";
import { eager, now, type Parser } from "./parser.ts";
import { skipWhile, unexpected } from "./primitives.ts";

const skipAll = /* @__PURE__ */ skipWhile(() => true);

/**
 * Runs `parser` on the next `length` bytes, as if the input ended after them. It then skips what `parser` has left of
 * them. It fails with `Unexpected` if the input has fewer.
 *
 * @example A picture whose length comes before it
 * ```ts
 * import { image } from "@pixmap/ppm/grammar";
 * import { flatMap, parseSync, struct, u8, within } from "@pixmap/ppm/parser";
 * import assert from "node:assert/strict";
 *
 * const record = struct({ picture: flatMap(u8, (length) => within(length, image)), score: u8 });
 * assert.equal(parseSync(record, new TextEncoder().encode("\x0bP2 1 1 9 7\n\x20")).score, 32);
 * ```
 */
export function within<A, E>(length: number, parser: Parser<A, E>): Parser<A, E | Unexpected> {
  // The length usually comes from the input, so a bad one is no bug of the caller.
  if (!Number.isInteger(length) || length < 0) return unexpected(`a part of ${length} bytes, which cannot exist`);
  return eager((input, ignoresError) => {
    const end = input.offset + length;
    const read = input.endingAtNow(end, () => now(terminated(parser, skipAll), input, ignoresError));
    return Effect.flatMapEager(read, (value): Effect.Effect<A, Unexpected> => {
      if (input.offset === end) return Effect.succeed(value);
      return now(unexpected(`${end - input.offset} more of ${length} bytes`), input, ignoresError);
    });
  });
}
