import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { NO_BYTES } from "../../bytes/bytes.ts";
import { type Source, startingWith } from "../../bytes/source.ts";
import { placeOf } from "../../errors/place.ts";
import { feed } from "../../parser/input.ts";
import { Corrupt, CUT_SHORT, WRONG_SUM, type Zlib } from "../zlib/zlib.ts";
import { type BadPng, damage } from "./errors.ts";
import type { PngError, PngStructure } from "./structure.ts";

/** Inflates the image data of a PNG, whose rows come to `size` bytes. */

/**
 * Compressed data is inflated in pieces of this size. What ends within the first is read before the header is given.
 */
export const PIECE_BYTES = 2 * 1024 * 1024;

/** Extra rows are inflated to reach the checksum. A small file must not make that take for ever. */
function mostBytes(size: number): number {
  return size + Math.max(size, 2 ** 20);
}

export function inflateAtOnce(
  png: PngStructure,
  zlib: Zlib,
  data: Uint8Array,
  size: number,
): Effect.Effect<Uint8Array, BadPng> {
  // The first try sizes its buffer for a correct file.
  const inflated = Result.orElse(
    zlib.inflateAtOnce(data, size),
    (corrupt) => corrupt.tooLong ? zlib.inflateAtOnce(data, mostBytes(size)) : Result.fail(corrupt),
  );
  if (Result.isFailure(inflated)) return Effect.as(fault(png, inflated.failure), NO_BYTES);
  if (inflated.success.spare > 0) warnOfSpareBytes(png);
  return Effect.succeed(inflated.success.bytes);
}

/** `first` is the data that has been read already. In repair mode a fault ends the result. */
export function inflateInPieces(
  png: PngStructure,
  zlib: Zlib,
  first: Uint8Array,
  size: number,
): Source<Uint8Array, PngError> {
  const rest = Effect.suspend(() => png.ended ? Effect.undefined : png.readData(PIECE_BYTES));
  const { input, run } = feed(startingWith([first], rest));
  input.locator.leaveText();
  let length = 0;
  const pieces = Effect.flatMap(zlib.inflate(input, "zlib"), (piece) => {
    if (!piece) return Effect.map(input.fill(1), (spare) => void (spare && warnOfSpareBytes(png)));
    return (length += piece.length) > mostBytes(size) ? Effect.fail(new Corrupt("", true)) : Effect.succeed(piece);
  });
  return run(Effect.catch(pieces, (corrupt) => {
    // The reader of the rows will say that it pads them.
    const isPadded = png.repairs && length < size && corrupt.reason === CUT_SHORT;
    return Effect.as(isPadded ? Effect.void : fault(png, corrupt), undefined);
  }));
}

function fault(png: PngStructure, { tooLong, reason }: Corrupt): Effect.Effect<void, BadPng> {
  if (tooLong) {
    return png.repairable("TrailingData", png.dataPlace, damage("it has far more image data than its size needs"));
  }
  if (reason === WRONG_SUM) {
    return png.repairable("BadChecksum", png.dataPlace, damage("the Adler checksum of its image data is wrong"));
  }
  const broken = reason === CUT_SHORT ? png.brokenEnd : undefined;
  const { message, help } = broken ?? damage(`its image data cannot be decompressed (${reason})`);
  const unread = reason !== CUT_SHORT || png.breaksOffEarly;
  return png.repairable("PngEnd", broken ? placeOf(broken) : png.dataPlace, { message, help, unread });
}

function warnOfSpareBytes(png: PngStructure): void {
  png.warn("TrailingData", png.dataPlace, {
    message: "extra bytes follow the compressed image data of the PNG, and were not used",
    help: "every pixel was read; ppm convert writes the file again without them",
  });
}
