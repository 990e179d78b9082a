/** A damaged array or table must give valid images or a typed error, the same whole and in chunks. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { convert, convertChunks } from "../../src/convert/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, seeded, split, text } from "../helpers.ts";
import { array } from "../formats/npy/files.ts";
import { damage } from "./siblings.ts";

const TYPES = ["|b1", "|u1", ">u2", "<i2", ">i8", "<u4", "<f2", ">f4", "<f8"];
const SHAPES = ["2, 3", "1, 2, 3", "3, 1, 1", "1, 1, 4", "6,", "2, 999999999999"];
const WORDS = ["0", "7", "255", "300", "2.55e+02", "0.5", "1,0", "-1", "nan", "x", "#", "P2", "0".repeat(90)];
const SEPARATORS = [" ", ",", ";", "\t", "\n", "\r\n", '"'];

export function checkArraysAndTables(number: number): void {
  const random = seeded(Math.imul(number, 0x297a2d39));
  const pick = <A>(choices: readonly A[]) => choices[random(choices.length)];
  const type = pick(TYPES);
  const data = Uint8Array.from({ length: 6 * Number(type[2]) }, () => random(2) * random(256));
  const sound = array(type, pick(SHAPES), data, random(2) === 0);
  const at = random(sound.length);
  const npy = pick([sound, bytes(sound, sound), bytes(sound.subarray(0, at), damage(sound.subarray(at), random))]);
  const words = Array.from({ length: pick([6, 6, 12, random(9)]) }, () => pick(random(5) ? WORDS.slice(0, 5) : WORDS));
  const table = bytes(words.map((word) => word + pick(SEPARATORS)).join(""));

  const mode = pick(["lenient", "repair"] as const);
  const raw = pick([{ width: 3, height: 2, layout: "graytext" }, { width: 1, height: 2, layout: "rgbtext" }] as const);
  for (const [file, options] of [[npy, {}], [random(4) ? table : damage(table, random), { raw }]] as const) {
    const all = { to: "pam", mode, limits: { header: 256, row: 4096, image: 65536 }, ...options } as const;
    const pieces = Stream.fromIterable(split(file, [1 + random(4), 1 + random(60)]));
    const streamed = Effect.map(Stream.runCollect(convertChunks(all)(pieces)), (chunks) => bytes(...chunks));
    const [whole, inPieces] = [convert(file, all), streamed].map((effect) =>
      Effect.runSync(Effect.match(effect, {
        onSuccess: text,
        onFailure(error) {
          assert(error._tag !== "InvalidImage" && !/\p{Cc}/u.test(error.message), error.message);
          return error._tag;
        },
      }))
    );
    // Only bytes in memory are held to the image limit before their rows are read.
    if (whole !== "LimitExceeded") assertEquals(inPieces, whole, `mutant ${number}: ${JSON.stringify(text(file))}`);
  }
}
