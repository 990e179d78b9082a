/** Data after a raster: an error if it shows that the picture was misread, and else a warning. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decode, decodeAll, decodeAllSync, decodeImages, decodeSync, encodeSync, generate, toGray } from "../../mod.ts";
import { convertSync } from "../../src/convert/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, noise, pixels, text } from "../helpers.ts";
import { scene } from "../scenes.ts";

const PICTURE = scene(1, 56, 32);
const GRAY = toGray(PICTURE);
const stating = (size: string, plain: boolean) => text(encodeSync(PICTURE, { plain })).replace("56 32", size);
const said = (file: Uint8Array) => decodeSync(file).warnings.map(({ _tag, message }) => `${_tag}: ${message}`).join();

Deno.test("one row more is a warning, and two rows or a column are an error", () => {
  for (const plain of [false, true]) {
    assertMatch(said(bytes(stating("56 31", plain))), /^TrailingData.*one row more/);
    for (const size of ["56 30", "55 32", "55 31", "46 32"]) {
      const error = failure(decode(bytes(stating(size, plain))));
      assertEquals([error._tag, "rule" in error && error.rule], ["Nonconforming", "TrailingData"], size);
      assertEquals(pixels(decodeSync(bytes(stating(size, plain)), error.remedies[0].options)), pixels(PICTURE), size);
    }
  }
});

Deno.test("a last message, or the next frame, does not hide a wrong size", () => {
  const files = [
    `${stating("46 32", true)}Done.\n`,
    `${stating("56 16", true)}Done.\n`,
    stating("46 32", false).repeat(3),
  ];
  for (const file of files) {
    assertEquals(failure(decodeAll(bytes(file))).remedies[0].options.override, { width: 56, height: 32 });
  }
});

Deno.test("a message is no column, even if it has as many bytes", () => {
  const picture = noise(20, 6, 1, 255);
  for (const message of ["Done.\n", "Ready!", "Pr\xc3\xaat\n", " 100%\n"]) {
    for (const mode of ["lenient", "repair"] as const) {
      assertEquals(pixels(decodeSync(bytes(encodeSync(picture), message), { mode })), pixels(picture), message);
    }
    assertMatch(said(bytes(encodeSync(picture), message)), /may be a message/);
  }
  const letters = generate({ width: 21, height: 6, channels: 1 }, (x) => x === 15 ? 70 : 97 + x);
  assertEquals(failure(decode(bytes("P5 20 6 255\n", letters.data)))._tag, "Nonconforming");
});

Deno.test("bytes that are no words are not called a message", () => {
  for (const plain of [false, true]) {
    for (const tail of ["\xff", "\x80\x81", "?"]) {
      assertMatch(said(bytes(encodeSync(PICTURE, { plain }), tail)), /^TrailingData(?!.*message)/);
    }
  }
});

Deno.test("a sound file with a line end after it is read, even if its pixels look like UTF-8", () => {
  assertEquals([...decodeSync(bytes("P6 1 1 255\n", [195, 150, 20], "\n")).data], [195, 150, 20]);
});

function withLines(change: (line: string, y: number) => string, lineEnd = "\n", picture = GRAY) {
  const { width, height, maxval, data } = picture;
  const rows = Array.from({ length: height }, (_, y) => data.subarray(y * width, (y + 1) * width));
  const head = maxval === 1 ? ["P1", "# bits", `${width} ${height}`] : ["P2", `${width} ${height}`, "255"];
  return bytes([...head, ...rows.map((row, y) => change(row.join(maxval === 1 ? "" : " "), y)), ""].join(lineEnd));
}

Deno.test("the first line that has more than a row is named, however the file is split", () => {
  for (const [picture, extra] of [[GRAY, " 7"], [noise(56, 32, 1, 1), "1"]] as const) {
    for (const long of [[0], [1, 2], [9, 20, 31], [30]]) {
      for (const lineEnd of ["\n", " \r\n", "\r"]) {
        const file = withLines((line, y) => long.includes(y) ? line + extra : line, lineEnd, picture);
        for (const size of [1, 7, 500, file.length]) {
          const error = failure(Stream.runCollect(decodeImages(chunked(file, size))));
          assertEquals([error._tag, error.line], ["Nonconforming", 4 + long[0]], `${long} in chunks of ${size}`);
          assertMatch(error.message, new RegExp(`line ${4 + long[0]} has more than the 56 samples`));
        }
      }
    }
  }
});

Deno.test("samples are only a warning if no line shows that they have shifted a row", () => {
  const wrapped = text(encodeSync(GRAY, { plain: true })).trimEnd();
  const files = [
    withLines((line, y) => y === 31 ? `${line} 7` : line),
    bytes(text(withLines((line) => line)).replace(/(?<=^(.*\n){8}.*)\n/, " "), "7 7\n"),
    bytes(`${wrapped} 7 7\n`),
  ];
  for (const file of files) {
    assertEquals(pixels(decodeSync(file)), pixels(GRAY));
    assertMatch(said(file), /^TrailingData/);
  }
});

Deno.test("any words may follow a plain bitmap, but a second image is still one", () => {
  for (const words of ["P1 is a format", "P1", "P1 2 is the size", "P4 2 1", "p6 too", "2024", "10 10 pixels"]) {
    for (const mode of ["strict", "lenient", "repair"] as const) {
      assertEquals(decodeAllSync(bytes(`P1 2 1 01 ${words}\n`.trimEnd()), { mode }).length, 1, words);
    }
  }
  for (const next of ["P1 1 1 0", "p1 1,1 0", "P4 1 1\n\x80"]) {
    assertEquals(decodeAllSync(bytes(`P1 2 1 01\n${next}`)).length, 2, next);
  }
});

Deno.test("gray levels under P1 are named in a file that is cut short, and a wrong digit is not taken for them", () => {
  const gray = text(encodeSync(GRAY, { plain: true })).replace("P2", "P1");
  assertMatch(failure(decode(bytes(gray.slice(0, 900)))).help, /change it to P2/);
  assert(!failure(decode(bytes("P1\n4 2\n1021\n0110\n"))).message.includes("P2"));
});

Deno.test("a message whose number runs into a sample does not put the blame on a loop", () => {
  const lines = Array.from({ length: 56 * 32 }, (_, i) => PICTURE.data.subarray(3 * i, 3 * i + 3).join(" "));
  const file = bytes(
    `P3 56 32 255\n${lines.map((line, i) => i % 56 ? line : `\rRow ${i / 56}/32${line}`).join("\n")}\n`,
  );
  const { message, help } = failure(decode(file, { mode: "repair" }));
  assertMatch(`${message} ${help}`, /^(?!.*column).*standard error/);
});

Deno.test("convert warns of exchanged sides and of swapped bytes, and gives the picture that the file describes", () => {
  const deep = Uint16Array.from(PICTURE.data, (sample, i) => 200 * sample + i * i % 90);
  const files = {
    "56x32": bytes(stating("32 56", false)),
    "bytes swapped": bytes("P6\n56 32\n65535\n", new Uint8Array(deep.buffer)),
  };
  for (const [words, file] of Object.entries(files)) {
    const told: string[] = [];
    assertEquals(convertSync(file, { to: "ppm", onWarning: ({ _tag, help }) => told.push(`${_tag} ${help}`) }), file);
    assertMatch(told.join(), new RegExp(`^Misdescribed.*${words}`));
  }
  assertEquals(said(encodeSync({ ...PICTURE, maxval: 65535, data: deep })), "");
  assertEquals(Effect.runSync(decode(files["bytes swapped"], { byteOrder: "little" })).warnings, []);
});
