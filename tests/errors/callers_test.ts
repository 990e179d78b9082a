import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import {
  decode,
  decodeAllSync,
  decodeHeaderSync,
  decodeImages,
  decodeSync,
  encodeSync,
  formatDiagnostic,
  sniff,
  toGray,
  toRgba,
} from "../../mod.ts";
import { decodePfmSync } from "../../src/formats/pfm/mod.ts";
import { decodePngSync, encodePngSync } from "../../src/formats/png/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, failure, image, projectText, thrown } from "../helpers.ts";

const FILE = bytes("P5 1 1 255\nAP5 1 1 255\nB");

Deno.test("a wrong argument says what was expected and what came", () => {
  for (const read of [decodeSync, decodeAllSync, decodeHeaderSync, decodePngSync, decodePfmSync, sniff]) {
    assertMatch(
      thrown(() => read("a.ppm" as never)).message,
      /the string "a.ppm"; expected a Uint8Array.*read it first/,
    );
    assertMatch(thrown(() => read(Promise.resolve(FILE) as never)).message, /a Promise; expected .*await/);
    assertMatch(thrown(() => read(undefined as never)).message, /is undefined; expected/);
  }
  for (const write of [encodeSync, encodePngSync, toGray, toRgba]) {
    assertMatch(thrown(() => write(FILE as never)).message, /is a Uint8Array; expected an object with width/);
    assertMatch(thrown(() => write(decode(FILE) as never)).message, /an Effect, which has not been run/);
    assertMatch(
      thrown(() => write({ ...image(1, 1, 9, [0]), data: new Float32Array(1) } as never)).message,
      /fromFloats/,
    );
  }
  assertMatch(thrown(() => decodeSync(FILE, "repair" as never)).message, /options is the string "repair"/);
  const text = Stream.runCollect(decodeImages(Stream.make("P3 1 1" as never)));
  assertMatch(thrown(() => Effect.runSync(text)).message, /a chunk is the string .*no encoding/);
});

Deno.test("the Sync forms give what the Effects do", () => {
  assertEquals(decodeAllSync(FILE).map(({ data }) => data[0]), [65, 66]);
  assertEquals(decodeHeaderSync(FILE.subarray(0, 11)).magic, "P5");
});

Deno.test("formatDiagnostic gives the text that the README shows", () => {
  const error = failure(decode(bytes("P3\n2 1\n255\n1 2 3\n987 256 12\n")));
  const shown = /```text\n(error\[[^]*?)\n```/.exec(projectText("README.md"))![1];
  assertEquals(
    formatDiagnostic(error, { file: "render.ppm" }),
    shown.replace("--input-maxval 987", "{ override: { maxval: 987 } }").replace("--repair", '{ mode: "repair" }'),
  );
  assertEquals(formatDiagnostic(error, { color: true }).startsWith("\x1b[1;31merror"), true);
  assertEquals(formatDiagnostic(new TypeError("a\x1bb")), "error[TypeError]: a\\x1bb");
});
