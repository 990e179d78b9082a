/** What must hold for a damaged PNG, PFM or JPEG: a valid image or a typed error, the same whole and in chunks. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { deflateSync, inflateSync } from "node:zlib";
import { encodeSync } from "../../mod.ts";
import { fromIterable } from "../../src/bytes/source.ts";
import { assembleAll } from "../../src/image/assemble.ts";
import { decodeJpegEvents } from "../../src/formats/jpeg/decoder.ts";
import { decodePfmImages } from "../../src/formats/pfm/decoder.ts";
import { decodePfm } from "../../src/formats/pfm/mod.ts";
import { zlibFor } from "../../src/formats/zlib/current.ts";
import { decodePngEvents } from "../../src/formats/png/decoder.ts";
import { decodePng } from "../../src/formats/png/mod.ts";
import { listenTo } from "../../src/image/notes.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, fixture, seeded, split, text } from "../helpers.ts";
import { CAMERA, segment, withOrientation, withSegments } from "../formats/jpeg/files.ts";
import { type Chunk, png, randomChunks } from "../formats/png/files.ts";
import { DISPLAY_P3 } from "../profiles.ts";

type Random = (below: number) => number;

const limits = { header: 256, row: 4096, image: 65536 };
const TYPES = ["IHDR", "PLTE", "tRNS", "sBIT", "IDAT", "IEND", "acTL", "tEXt", "zTXt", "iTXt", "CRIT"];

export function damage(data: ArrayLike<number>, random: Random): Uint8Array {
  const [file, at] = [bytes(data), random(Math.min(data.length, random(2) ? 16 : Infinity) + 1)];
  const inserted = Array.from(
    { length: random(3) },
    () => [random(256), random(17), 48 + random(10), 10, 13][random(5)],
  );
  return bytes(
    file.subarray(0, at),
    inserted,
    random(8) ? file.subarray(at + (random(2) ? inserted.length : random(3))) : [],
  );
}

/** Most of the damage has a right checksum, or it would never get past that. */
function mutantPng(number: number, random: Random): Uint8Array {
  const chunks = randomChunks(number);
  if (random(3) === 0) {
    const first = chunks.findIndex(([type]) => type === "IDAT");
    const rows = inflateSync(bytes(chunks[first][1], chunks[first + 1][1]));
    chunks.splice(first, 2, ["IDAT", deflateSync(damage(rows, random))]);
  }
  for (let steps = random(3); steps > 0; steps--) {
    const at = random(chunks.length);
    const bodies = [
      damage([1, 2, 0, 1, 0, 4].slice(random(6)), random),
      bytes("Comment\0", damage(bytes([0], deflateSync("hi")), random)),
    ];
    const replacement: Chunk[][] = [[], [[chunks[at][0], damage(chunks[at][1], random)]], [chunks[at], [
      TYPES[random(TYPES.length)],
      bodies[random(2)],
    ]]];
    chunks.splice(at, 1, ...replacement[random(3)]);
  }
  return random(4) === 0 ? damage(png(...chunks), random) : png(...chunks);
}

const JPEGS = ["progressive", "restarts", "cmyk", "arithmetic-with-a-white-end"].map((name) =>
  fixture(`jpeg/${name}.jpg`)
);

function mutantJpeg(random: Random): Uint8Array {
  const [first, second] = [0, 1].map(() => JPEGS[random(JPEGS.length)]);
  const profile = segment(0xe2, "ICC_PROFILE\0\x01\x01", DISPLAY_P3);
  const described = withSegments(withOrientation(first, 6), CAMERA, profile);
  const file = [first, described, bytes(first, second)][random(3)].slice();
  for (let steps = random(3); steps > 0; steps--) file[random(file.length)] = [random(256), random(5), 0xff][random(3)];
  return random(2) === 0 ? damage(file, random) : file;
}

function outcome<A, E extends Error & { offset: number }>(effect: Effect.Effect<A, E>, input: Uint8Array) {
  const result = Effect.runSync(Effect.result(effect));
  if (Result.isSuccess(result)) return result.success;
  assert(result.failure.offset <= input.length && !/\p{Cc}/u.test(result.failure.message));
  return `${result.failure.offset}: ${result.failure.message}`;
}

export function checkSiblings(number: number): void {
  const random = seeded(Math.imul(number, 0x2c1b3c6d));
  const inPieces = (file: Uint8Array) => fromIterable(split(file, [1 + random(4), 1 + random(60)]));
  const file = mutantPng(number, random);
  const floats = damage(
    bytes(`P${"Ff"[random(2)]}\n1 2\n-1.0\n`, Array.from({ length: 24 }, () => random(256))),
    random,
  );
  const photo = mutantJpeg(random);
  try {
    const options = { limits, significantBits: random(2) === 0 };
    const whole = outcome(decodePng(file, options), file);
    if (typeof whole !== "string") encodeSync(whole);
    const streamed = assembleAll(listenTo(decodePngEvents(inPieces(file), { ...options, holds: "image" }, zlibFor())));
    assertEquals(outcome(Effect.map(streamed, ([first]) => first), file), whole);

    const mode = random(2) === 0 ? "repair" : "lenient";
    const piecemeal = decodePfmImages(inPieces(floats), { limits, mode });
    assertEquals(outcome(piecemeal, floats), outcome(decodePfm(floats, { limits, mode }), floats));

    const [inOne, inMany] = [photo, inPieces(photo)].map((source) =>
      outcome(assembleAll(listenTo(decodeJpegEvents(source, { limits: { ...limits, header: 65536 }, mode }))), photo)
    );
    if (typeof inOne !== "string") inOne.forEach((image) => encodeSync(image));
    assertEquals(inMany, inOne);
  } catch (cause) {
    throw new Error(`mutant ${number}: ${JSON.stringify([text(file), text(floats), text(photo)])}`, { cause });
  }
}
