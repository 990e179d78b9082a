/** Whatever leaves a part of a file unread says so in the same way. */

import * as Effect from "effect/Effect";
import { gzipSync } from "node:zlib";
import { toFloats } from "../../mod.ts";
import { type LoadedImage, readImages, writeImageSync } from "../../src/convert/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { bytes, text } from "../helpers.ts";
import { scene } from "../scenes.ts";

const FRAMES = [1, 2, 3].map((seed) => scene(seed, 16, 8));
const joined = (to: "png" | "jpeg" | "pfm" | "ppm", plain = false) =>
  bytes(...FRAMES.map((frame) => writeImageSync(to === "pfm" ? toFloats(frame) : frame, { to, plain })));

const FILES = {
  ppm: joined("ppm"),
  plain: joined("ppm", true),
  png: joined("png"),
  jpeg: joined("jpeg"),
  pfm: joined("pfm"),
  gif: writeImageSync(FRAMES, { to: "gif" }),
  gzip: bytes(gzipSync(joined("ppm"))),
};

function repaired(file: Uint8Array) {
  let isMarked = false;
  const onWarning = ({ unread }: { unread?: true }) => void (isMarked ||= unread === true);
  const read = readImages(file, { mode: "repair", limits: { image: 2 ** 20 }, onWarning });
  return { images: Effect.runSync(Effect.orElseSucceed(read, (): LoadedImage[] => [])), isMarked };
}

for (const [name, file] of Object.entries(FILES)) {
  Deno.test(`${name}: if one wrong byte costs a frame, a warning says that data was not read`, () => {
    const silent = [];
    let marked = 0;
    for (let at = 0; at < file.length; at += name === "plain" || name === "pfm" ? 1 + at % 3 : 1) {
      for (const byte of [file[at] ^ 0x80, file[at] ^ 1, 0]) {
        const { images, isMarked } = repaired(file.with(at, byte));
        if (isMarked) marked++;
        // A size that is too large takes in the later frames as pixels. They are then read, though wrongly.
        const samples = images.reduce((sum, { data }) => sum + data.length, 0);
        if (images.length > 0 && images.length < 3 && samples < 3 * 384 && !isMarked) silent.push([at, byte]);
      }
    }
    assertEquals(silent, []);
    assert(marked > 0);
  });

  Deno.test(`${name}: a file that is only cut short in its last pixels has been read`, () => {
    const { images, isMarked } = repaired(file.subarray(0, -30));
    assertEquals([images.length, isMarked], [3, false]);
  });
}

cliTest("a GIF with a bad byte after its first frame is not replaced by its repair, nor equal to it", async (box) => {
  const file = text(FILES.gif);
  const second = file.lastIndexOf("\x21\xf9\x04", file.lastIndexOf("\x21\xf9\x04") - 1);
  const damaged = `${file.slice(0, second)}\x99${file.slice(second)}`;
  box.write({ "x.gif": damaged });
  const { code, stderr } = await box.ppm("convert x.gif x.gif --repair");
  assertEquals([code, box.read("x.gif")], [1, damaged]);
  assertMatch(stderr, /x\.gif was not replaced/);
  await box.output("convert x.gif first.gif --repair");
  assertEquals(JSON.parse((await box.ppm("diff first.gif x.gif --repair --json")).stdout).verdict, "close");
});
