/** Reads and checks the chunks of one PNG, so that nothing is inflated before its size is known to be allowed. */

import * as Effect from "effect/Effect";
import { crc32 } from "node:zlib";
import { latin1, viewOf } from "../bytes/bytes.ts";
import { linesOf, quote } from "../bytes/text.ts";
import type { LimitExceeded } from "../errors/errors.ts";
import type { Place } from "../errors/place.ts";
import { limitExceeded, type Limits } from "../image/limits.ts";
import type { Input } from "../parser/input.ts";
import { upcoming } from "../parser/primitives.ts";
import { PNG_MAXIMUM, SIGNATURE } from "./chunk.ts";
import { commentIn } from "./comments.ts";
import { BadPng, damaged, reasonOf } from "./errors.ts";

export const PALETTE = 3;

/** For each colour type, the samples in a pixel and the bit depths that it allows. */
const COLOR_TYPES: Partial<Record<number, { samples: number; depths: readonly number[] }>> = {
  0: { samples: 1, depths: [1, 2, 4, 8, 16] },
  2: { samples: 3, depths: [8, 16] },
  3: { samples: 1, depths: [1, 2, 4, 8] },
  4: { samples: 2, depths: [8, 16] },
  6: { samples: 4, depths: [8, 16] },
};

export interface PngHeader {
  readonly width: number;
  readonly height: number;
  readonly depth: number;
  readonly colorType: number;
  readonly samples: number;
  readonly interlaced: boolean;
}

export interface PngFile extends PngHeader {
  /** The bodies of the chunks, by type. */
  readonly chunks: ReadonlyMap<string, Uint8Array[]>;
  readonly comments: readonly string[];
  /** Where the image data starts. */
  readonly dataPlace: Place;
}

interface Chunk {
  readonly type: string;
  readonly body: Uint8Array;
  readonly place: Place;
}

const KEPT = new Set(["IHDR", "PLTE", "tRNS", "IDAT", "acTL"]);

export function placeAt(input: Input): Place {
  return { offset: input.offset, imageIndex: input.item };
}

export function atSignature(input: Input): Effect.Effect<boolean> {
  return Effect.map(upcoming(SIGNATURE.length)(input), (bytes) => latin1(bytes) === latin1(SIGNATURE));
}

export const readPngFile: (input: Input, limits: Required<Limits>) => Effect.Effect<PngFile, BadPng | LimitExceeded> =
  Effect.fnUntraced(function* (input, limits) {
    if (!(yield* atSignature(input))) {
      return yield* new BadPng({
        ...placeAt(input),
        message: "the input does not start with the eight bytes of a PNG signature",
        help: "check that this is a PNG, and that it was copied as binary data rather than as text",
      });
    }
    input.index += SIGNATURE.length;
    const end = input.offset + limits.image + limits.header;
    let chunk = yield* readChunk(input, limits, end);
    const header = yield* checkedHeader(chunk, limits);

    const chunks = new Map<string, Uint8Array[]>();
    const texts: string[] = [];
    let textRoom = limits.header;
    let dataPlace: Place | undefined;
    for (; chunk.type !== "IEND"; chunk = yield* readChunk(input, limits, end)) {
      const { type, body, place } = chunk;
      if (KEPT.has(type)) (chunks.get(type) ?? chunks.set(type, []).get(type))?.push(body.slice());
      else if (/^[A-Z]/.test(type)) return yield* damaged(place, `it needs the unknown chunk ${quote(type)}`);
      if (type === "IDAT") dataPlace ??= place;
      const text = yield* Effect.try({
        try: () => commentIn(type, body, limits.header),
        catch: (thrown) => damaged(place, `a comment cannot be inflated (${reasonOf(thrown)})`),
      });
      if (text === undefined) continue;
      if ((textRoom -= text.length + 1) < 0) {
        return yield* limitExceeded(limits, "header", place, "the text of the comments");
      }
      texts.push(text);
    }
    if (!dataPlace) return yield* damaged(chunk.place, "it has no image data");
    return { ...header, chunks, dataPlace, comments: texts.flatMap(linesOf) };
  });

/** The body is a view of the input, good until the next chunk is read. */
const readChunk = Effect.fnUntraced(function* (input: Input, limits: Required<Limits>, end: number) {
  const place = placeAt(input);
  if (!(yield* input.fill(8))) return yield* damaged(place, "it ends before its IEND chunk");
  const length = viewOf(input.bytes).getUint32(input.index);
  const type = latin1(input.bytes, input.index + 4, input.index + 8);
  if (length > PNG_MAXIMUM || !/^[A-Za-z]{4}$/.test(type)) return yield* damaged(place, "a chunk should start here");
  if (input.offset + length > end) return yield* limitExceeded(limits, "image", place, "the PNG file");
  if (!(yield* input.fill(length + 12))) return yield* damaged(place, `it ends inside its ${type} chunk`);

  const checked = input.between(place.offset + 4, place.offset + 8 + length);
  if (crc32(checked) !== viewOf(input.bytes).getUint32(input.index + 8 + length)) {
    return yield* damaged(place, `the checksum of its ${type} chunk is wrong`);
  }
  input.index += length + 12;
  return { type, body: checked.subarray(4), place } satisfies Chunk;
});

function checkedHeader(
  { type, body, place }: Chunk,
  limits: Required<Limits>,
): Effect.Effect<PngHeader, BadPng | LimitExceeded> {
  if (type !== "IHDR" || body.length !== 13) return Effect.fail(damaged(place, "it does not start with an IHDR chunk"));
  const [width, height] = [viewOf(body).getUint32(0), viewOf(body).getUint32(4)];
  const [depth, colorType, compression, filter, interlace] = body.subarray(8);
  const kind = COLOR_TYPES[colorType];
  if (Math.min(width, height) < 1 || Math.max(width, height) > PNG_MAXIMUM) {
    return Effect.fail(damaged(place, `its size is ${width}x${height}`));
  }
  if (!kind?.depths.includes(depth) || compression !== 0 || filter !== 0 || interlace > 1) {
    return Effect.fail(damaged(place, "its IHDR chunk names a depth, colour type or method that does not exist"));
  }
  // pngjs widens every image to RGBA, so that is the size that counts.
  const row = width * (depth === 16 ? 8 : 4);
  if (row > limits.row) return Effect.fail(limitExceeded(limits, "row", place, `a row of ${width} pixels`, row));
  if (row * height > limits.image) {
    return Effect.fail(limitExceeded(limits, "image", place, `a ${width}x${height} PNG`, row * height));
  }
  return Effect.succeed({ width, height, depth, colorType, samples: kind.samples, interlaced: interlace === 1 });
}
