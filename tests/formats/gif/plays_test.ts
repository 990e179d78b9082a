import { convertSync, readImageSync, writeImage, writeImageSync } from "../../../src/convert/mod.ts";
import { decodeGifSync, encodeGifSync } from "../../../src/formats/gif/mod.ts";
import { assertEquals } from "../../assert.ts";
import { bytes, failure, image, text } from "../../helpers.ts";

const FRAME = bytes([0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0]);

function gif(...blocks: (string | Uint8Array)[]) {
  return bytes("GIF89a", [1, 0, 1, 0, 0x80, 0, 0], [0, 0, 0, 9, 9, 9], ...blocks, ";");
}

function repeating(count: number, name = "NETSCAPE2.0") {
  return bytes("!\xff\x0b", name, [3, 1, count, count >> 8, 0]);
}

function extensionIn(file: Uint8Array) {
  return /!\xff.NETSCAPE.{8}/s.exec(text(file))?.[0];
}

Deno.test("a GIF keeps how often it is played, through the steps", () => {
  for (const [count, plays] of [[0, undefined], [1, 2], [2, 3], [300, 301], [65535, 65536]] as const) {
    const file = gif(repeating(count), FRAME, FRAME);
    assertEquals(decodeGifSync(file).map((frame) => frame.plays), [plays, plays]);
    assertEquals(extensionIn(convertSync(file, { to: "gif", resize: { scale: 2 }, fps: 5 })), extensionIn(file));
    assertEquals(extensionIn(encodeGifSync(decodeGifSync(file))), extensionIn(file));
  }
  assertEquals(readImageSync(gif(repeating(2, "ANIMEXTS1.0"), FRAME, FRAME)).plays, 3);
});

Deno.test("an animation with no count is played once", () => {
  for (
    const file of [
      gif(FRAME, FRAME),
      gif(FRAME, "\0", FRAME),
      gif(repeating(0, "SOMEBODY1.0"), FRAME, "!\xfe\0", FRAME),
    ]
  ) {
    assertEquals([readImageSync(file).plays, extensionIn(convertSync(file, { to: "gif" }))], [1, undefined]);
  }
});

Deno.test("still pictures that are joined are played for ever", () => {
  const still = readImageSync(bytes(gif(FRAME), "!"));
  assertEquals(extensionIn(writeImageSync([still, still], { to: "gif" })), text(repeating(0)));
});

Deno.test("a count that a GIF cannot store is refused", () => {
  for (const plays of [0, 1.5, 65537]) {
    assertEquals(failure(writeImage({ ...image(1, 1, 255, [0]), plays }, { to: "gif" }))._tag, "UnsupportedFormat");
  }
});
