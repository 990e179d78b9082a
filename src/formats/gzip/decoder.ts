import * as Effect from "effect/Effect";
import { latin1, viewOf } from "../../bytes/bytes.ts";
import type { Source } from "../../bytes/source.ts";
import { BaseError } from "../../errors/base_error.ts";
import type { Mode } from "../../errors/mode.ts";
import type { Explanation } from "../../errors/place.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import { gen, preceded } from "../../parser/combinators.ts";
import { feed } from "../../parser/input.ts";
import { trailingData } from "../../parser/places.ts";
import { skipWhile, take, upcoming } from "../../parser/primitives.ts";
import { Corrupt, CUT_SHORT, WRONG_SUM, type Zlib } from "../zlib/zlib.ts";

/** The wrapper of gzip (RFC 1952). It is read here, so that every runtime and browser gives the same outcome. */

/** A gzip stream cannot be unpacked. */
export class BadGzip extends BaseError<Explanation> {
  /** The kind of error. */
  readonly _tag = "BadGzip";
  /** The same as `_tag`. */
  override readonly name = "BadGzip";
}

const SIGNATURE = "\x1f\x8b";
const WRONG_LENGTH = "incorrect length check";
const FLAG = { headerSum: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 };

export function isGzip(start: Uint8Array): boolean {
  return latin1(start.subarray(0, SIGNATURE.length)) === SIGNATURE;
}

const zeroEnded = /* @__PURE__ */ preceded(/* @__PURE__ */ skipWhile((byte) => byte !== 0), /* @__PURE__ */ take(1));

/** Gives what is wrong with it, if anything is. */
const memberHeader = /* @__PURE__ */ gen(function* ($) {
  const [, , method, flags] = yield* $(take(10));
  if (flags & FLAG.reserved) return "its header has flags that are reserved";
  if (flags & FLAG.extra) yield* $(take(viewOf(yield* $(take(2))).getUint16(0, true)));
  if (flags & FLAG.name) yield* $(zeroEnded);
  if (flags & FLAG.comment) yield* $(zeroEnded);
  if (flags & FLAG.headerSum) yield* $(take(2));
  return method === 8 ? undefined : "unknown compression method";
});

/** The data of every member. In repair mode a fault is a warning, and ends the data. */
export function gunzip<E>(
  chunks: Source<Uint8Array, E>,
  zlib: Zlib,
  mode: Mode | undefined,
  warn: (warning: Warning) => void,
): Source<Uint8Array, BadGzip | E> {
  const { input, run } = feed(chunks);
  input.locator.leaveText();
  let member: Source<Uint8Array, Corrupt> | undefined;
  let sum = 0;
  let length = 0;
  let hasData = false;
  let finished = false;
  const cutShort = (): Corrupt => new Corrupt(CUT_SHORT);
  const step = Effect.fnUntraced(function* (): Effect.fn.Return<Uint8Array | undefined, Corrupt> {
    while (!finished) {
      if (!member) {
        const wrong = yield* Effect.mapError(memberHeader(input), cutShort);
        if (wrong) return yield* Effect.fail(new Corrupt(wrong));
        member = zlib.inflate(input, "raw");
        sum = 0;
        length = 0;
      }
      const piece = yield* member;
      if (piece) {
        sum = zlib.crc32(piece, sum);
        length += piece.length;
        hasData = true;
        return piece;
      }
      member = undefined;
      const trailer = viewOf(yield* Effect.mapError(take(8)(input), cutShort));
      if (trailer.getUint32(0, true) !== sum) yield* fault(new Corrupt(WRONG_SUM));
      else if (trailer.getUint32(4, true) !== length % 2 ** 32) yield* fault(new Corrupt(WRONG_LENGTH));
      // Tapes and some downloads fill the last block with zeros.
      yield* skipWhile((byte) => byte === 0)(input);
      const next = latin1(yield* upcoming(SIGNATURE.length)(input));
      finished = next !== SIGNATURE;
      if (finished && next) {
        warn({
          ...trailingData(input, "gzip data"),
          help: "the image is complete, so you do not need to do anything",
        });
      }
    }
    return undefined;
  });
  const fault = (corrupt: Corrupt): Effect.Effect<void, Corrupt> => {
    if (mode !== "repair" || !hasData) return Effect.fail(corrupt);
    const tag = [WRONG_SUM, WRONG_LENGTH].includes(corrupt.reason) ? "BadChecksum" : "PaddedRaster";
    const words = { ...explain(corrupt), unread: tag === "PaddedRaster" && corrupt.reason !== CUT_SHORT };
    return Effect.sync(() => warn(warningOf(tag, { offset: input.offset, imageIndex: 0 }, words)));
  };
  const pieces = Effect.catch(
    Effect.suspend(step),
    (corrupt) => Effect.map(fault(corrupt), () => void (finished = true)),
  );
  return run(Effect.mapError(pieces, (corrupt) => new BadGzip(withRepair(explain(corrupt), hasData))));
}

function explain({ reason }: Corrupt): Explanation {
  return {
    message: reason === CUT_SHORT ? "the gzip data is cut short" : `the gzip data is damaged: ${reason}`,
    help: "download or copy the file again",
  };
}
