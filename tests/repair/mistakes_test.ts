/** Writes random pictures as a program with a mistake would, and expects repair to give them back. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { decodeAll, decodeImages, decodeSync, encodeSync } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, noise, pixels, seeded, text } from "../helpers.ts";
import { MISTAKES } from "./mistakes.ts";

const ROUNDS = Number(Deno.env.get("PPM_ROUNDS") ?? 40);

for (const [name, mistake] of Object.entries(MISTAKES)) {
  Deno.test(`repair gives back a picture that was written with ${name}`, () => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const random = seeded(seed);
      const pick = (choices: number[]) => choices[random(choices.length)];
      // One picture spans several batches.
      const [width, height] = seed === 0 ? [451, 401] : [5 + random(30), 4 + random(12)];
      const picture = noise(
        width,
        height,
        pick(mistake.channels ?? [1, 3]),
        pick(mistake.maxvals ?? [15, 255, 255, 1023, 65535]),
        seed,
      );
      if (mistake.applies?.(picture) === false) continue;
      const written = mistake.write(picture, random(3) === 0, random);
      const file = typeof written === "string" ? bytes(written) : written;
      const about = `seed ${seed}: ${JSON.stringify(text(file.subarray(0, 80)))}`;

      const streamed = Stream.runCollect(decodeImages(chunked(file, 1000 + random(9000)), { mode: "repair" }));
      for (const decoded of [decodeAll(file, { mode: "repair" }), streamed]) {
        const images = Effect.runSync(Effect.mapError(decoded, ({ message }) => new Error(`${about}: ${message}`)));
        assert(JSON.stringify(images.map(pixels)) === JSON.stringify([pixels(picture)]), about);
        assert(!mistake.tag || images[0].warnings.some(({ _tag }) => _tag === mistake.tag), about);
      }

      assert(Result.isFailure(Effect.runSync(Effect.result(decodeAll(file, { mode: "strict" })))), about);
      const lenient = Effect.runSync(Effect.result(decodeAll(file)));
      const said = Result.isFailure(lenient) ? [lenient.failure] : lenient.success[0].warnings;
      if (mistake.lossless) assertEquals(Result.getOrThrow(lenient).map(pixels), [pixels(picture)], about);
      else assert(said.some(({ help }) => help.includes("repair")), about);
    }
  });
}

Deno.test("repair drops progress lines, and then clamps an over-bright sample", () => {
  const file = bytes("P3\n2 2\n255\nrow 0\n1 2 3\n300 5 6\nrow 1\n7 8 9\n10 11 12\n");
  assertEquals(pixels(decodeSync(file, { mode: "repair" })).samples, [1, 2, 3, 255, 5, 6, 7, 8, 9, 10, 11, 12]);
});

Deno.test("a PAM that pamvalidate rejects is refused in strict mode, read in lenient mode, and never written", () => {
  for (
    const fields of [
      "WIDTH 1\nDEPTH 1\nTUPLTYPE RGB",
      "WIDTH 1\nDEPTH 1\nTUPLTYPE BLACKANDWHITE",
      "WIDTH 1 # wide\nDEPTH 1",
    ]
  ) {
    const file = bytes(`P7\n${fields}\nHEIGHT 1\nMAXVAL 255\nENDHDR\nA`);
    assertMatch(failure(decodeAll(file, { mode: "strict" }))._tag, /Nonconforming/);
    assertEquals([...decodeSync(encodeSync(decodeSync(file)), { mode: "strict" }).data], [65]);
  }
});

Deno.test("a word that is digits for longer than a piece, and then no number, is not called repairable", () => {
  const error = failure(decodeAll(bytes(`P2 2 1 255 ${"0".repeat(300)}x 7\n`)));
  assert(error._tag === "InvalidSample" && !error.repairable);
});

Deno.test("byteOrder reads two-byte samples either way, and a wrong one is named", () => {
  const file = bytes("P5 2 1 4095\n", [0xf4, 0x01, 0xa0, 0x0f]);
  assertEquals([...decodeSync(file, { byteOrder: "little", mode: "strict" }).data], [500, 4000]);
  assertMatch(
    failure(decodeAll(encodeSync(noise(9, 9, 1, 4095)), { byteOrder: "little" })).help,
    /pass { byteOrder: "big" }/,
  );
});
