/** The chunks that change the picture of a PNG: where they stand, and if they are damaged. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { convert, convertChunks, convertSync, readImageSync } from "../../../src/convert/mod.ts";
import { decodePng, decodePngSync } from "../../../src/formats/png/mod.ts";
import { assertEquals, assertMatch } from "../../assert.ts";
import { bytes, chunked, collect, failure, image, noise, pixels, text } from "../../helpers.ts";
import { exifOf } from "../jpeg/files.ts";
import { type Chunk, png, pngOf, randomChunks } from "./files.ts";

/** How the rows 1 2 3 and 4 5 6 are shown, for each orientation of the EXIF standard. */
const SHOWN = ["123 456", "321 654", "654 321", "456 123", "14 25 36", "41 52 63", "63 52 41", "36 25 14"];

Deno.test("a PNG is turned as its eXIf chunk says", () => {
  for (const [index, shown] of SHOWN.entries()) {
    const rows = shown.split(" ");
    for (const maxval of [255, 65535]) {
      const stored = image(3, 1, maxval, [1, 2, 3, 4, 5, 6]);
      const exif = exifOf(index + 1);
      const files = [
        pngOf(stored, [["eXIf", exif]]),
        pngOf(stored, [["eXIf", bytes("Exif\0\0", exif)]]),
        pngOf(stored, [], [["eXIf", exif]]),
      ];
      for (const file of files) {
        assertEquals(
          pixels(decodePngSync(file)),
          pixels(image(rows[0].length, 1, maxval, [...rows.join("")].map(Number))),
        );
      }
    }
  }
});

Deno.test("every kind of PNG is turned, also an interlaced one", () => {
  for (let seed = 0; seed < 20; seed++) {
    const [start, ...rest] = randomChunks(seed);
    const turned = png(start, ["eXIf", exifOf(6)], ...rest);
    assertEquals(convertSync(turned, { to: "pam" }), convertSync(png(start, ...rest), { to: "pam", rotate: 90 }));
  }
});

Deno.test("a stream fails if a chunk after the pixels would have changed them, and repair reads it", async () => {
  const large = noise(1100, 700, 3, 255);
  const streamed = (file: Uint8Array, more = {}) => chunked(file, 2 ** 18).pipe(convertChunks({ to: "pam", ...more }));
  for (const late of [["eXIf", exifOf(8)], ["tRNS", [0, 1, 0, 2, 0, 3]], ["cICP", [12, 13, 0, 1]]] as Chunk[]) {
    const file = pngOf(large, [], [late]);
    const error = await Effect.runPromise(Effect.flip(Stream.runDrain(streamed(file))));
    assertMatch(`${error._tag} ${error.message}`, new RegExp(`^BadPng the ${late[0]} chunk .* after the pixels`));
    const wanted = convertSync(pngOf(large, [late]), { to: "pam" });
    assertEquals(text(bytes(...await collect(streamed(file, error.remedies[0].options)))), text(wanted));
    assertEquals(text(convertSync(file, { to: "pam" })), text(wanted));
  }
  const told: unknown[] = [];
  await collect(
    streamed(pngOf(large, [], [["eXIf", exifOf(1)]]), { onWarning: (warning: unknown) => told.push(warning) }),
  );
  assertEquals(told, []);
});

Deno.test("a wrong checksum is an error in a chunk that changes the picture, and else a warning", () => {
  const damaged = ([type, body]: Chunk) => {
    const file = pngOf(image(2, 1, 255, [1, 2]), [[type, body]]);
    file[text(file).indexOf(type) + 4 + body.length] ^= 1;
    return file;
  };
  for (const chunk of [["tRNS", [0, 1]], ["eXIf", exifOf(2)]] as Chunk[]) {
    const { remedies } = failure(decodePng(damaged(chunk)));
    assertEquals(
      decodePngSync(damaged(chunk), remedies[0].options).data,
      decodePngSync(pngOf(image(2, 1, 255, [1, 2]), [chunk])).data,
    );
  }
  assertEquals(decodePngSync(damaged(["eXIf", exifOf(1)])).warnings.map(({ _tag }) => _tag), ["IgnoredChunk"]);
});

Deno.test("an animated PNG is converted only if its still image is asked for", () => {
  const withFrames = (count: number) => pngOf(image(1, 1, 255, [7]), [["acTL", [0, 0, 0, count, 0, 0, 0, 0]]]);
  const error = failure(convert(withFrames(2), { to: "gif" }));
  assertEquals(error._tag, "SeveralImages");
  assertEquals([...convertSync(withFrames(2), { to: "raw", ...error.remedies[0].options })], [7]);
  assertEquals(readImageSync(withFrames(2)).warnings.map(({ _tag }) => _tag), ["AnimatedPng"]);
  assertEquals([...convertSync(withFrames(1), { to: "raw" })], [7]);
});
