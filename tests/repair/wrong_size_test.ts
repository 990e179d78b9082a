/** Headers whose size is slightly wrong or missing, and files that were read as text. */

import * as Effect from "effect/Effect";
import { gzipSync } from "node:zlib";
import { decode, decodeSync, generate, type Image, type Remedy } from "../../mod.ts";
import { convert, writeImageSync } from "../../src/convert/mod.ts";
import { crop, transformSync } from "../../src/transform/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, failure, fixture, pixels } from "../helpers.ts";

const SPHERES = decodeSync(fixture("spheres.ppm"));
const SQUARE = transformSync(SPHERES, crop({ x: 30, width: 128, height: 128 }));

function asText({ data }: Image) {
  return Array.from(data, (sample, i) => sample + (i % 3 === 2 ? "\n" : " ")).join("");
}

function stating(size: string, picture: Image) {
  return [bytes(`P6\n${size}\n255\n`, picture.data), bytes(`P3\n${size}\n255\n`, asText(picture))];
}

/** The error, or else the first warning. */
function findingOf(file: Uint8Array): { message: string; remedies: readonly Remedy[] } {
  return Effect.runSync(
    Effect.match(decode(file), { onFailure: (error) => error, onSuccess: ({ warnings }) => warnings[0] }),
  );
}

function assertFirstRemedyGives(file: Uint8Array, picture: Image) {
  const { message, remedies: [remedy] } = findingOf(file);
  assertEquals(remedy?.purpose, `read it as ${picture.width}x${picture.height}`, message);
  assertEquals(pixels(decodeSync(file, remedy.options)), pixels(picture));
}

Deno.test("a width within 2 of the true one gets the true size as its remedy, also if the sides are exchanged", () => {
  for (const width of [190, 191, 193, 194]) {
    for (const file of [...stating(`${width} 128`, SPHERES), ...stating(`128 ${width}`, SPHERES)]) {
      assertFirstRemedyGives(file, SPHERES);
    }
  }
  for (const file of stating("129 192", SPHERES)) assertFirstRemedyGives(file, SPHERES);
});

Deno.test("the exact fit wins, even if the header's width gives the smoother picture", () => {
  const slanted = generate({ width: 40, height: 30 }, (x, y) => (x - y + 30) * 37 % 256);
  for (const file of stating("41 30", slanted)) {
    assertFirstRemedyGives(file, slanted);
    assertEquals(pixels(decodeSync(file, { mode: "repair" })), pixels(slanted));
  }
});

Deno.test("repair takes one column fewer or more, and no other width", () => {
  for (const [width, repaired] of [[190, 190], [191, 192], [193, 192], [194, 194]]) {
    for (const file of stating(`${width} 128`, SPHERES)) {
      assertEquals(decodeSync(file, { mode: "repair" }).width, repaired);
    }
  }
});

Deno.test("in a square, the picture tells a missing column from a missing row", () => {
  const narrow = transformSync(SQUARE, crop({ width: 127, height: 128 }));
  const short = transformSync(SQUARE, crop({ width: 128, height: 127 }));
  for (const file of stating("128 128", narrow)) assertFirstRemedyGives(file, narrow);
  for (const file of stating("128 128", short)) {
    assertEquals(findingOf(file).remedies[0].options, { override: { width: 128, height: 127 } });
    assertEquals(decodeSync(file, { mode: "repair" }).width, 128);
  }
});

Deno.test("more rows are suggested only if the extra data is whole rows", () => {
  const [file] = stating("192 100", SPHERES);
  assertEquals(findingOf(file).remedies[0].options, { override: { width: 192, height: 128 } });
  assertEquals(findingOf(bytes(file, "\n")).remedies[0].options, { override: { width: 192, height: 128 } });
  assertEquals(findingOf(file.subarray(0, -7)).remedies, []);
});

Deno.test("a P3 with no size is told so, whatever its first pixel is, and its remedy reads it", () => {
  for (const first of [[132, 177, 255], [255, 255, 255], [0, 0, 0], [90, 0, 9], [7, 20, 9]]) {
    const picture = { ...SPHERES, data: Uint8Array.from([...first, ...SPHERES.data.subarray(3)]) };
    for (const samples of [asText(picture), `${picture.data.join("\n")}\n`]) {
      const file = bytes("P3\n255\n", samples);
      assertMatch(findingOf(file).message, /the size is missing/);
      assert(!/exceed maxval, and/.test(findingOf(file).message));
      assertEquals(findingOf(file).remedies.length, 1);
      assertFirstRemedyGives(file, picture);
    }
  }
});

Deno.test("a picture that is 255 wide and cut short has a size", () => {
  const wide = generate(
    { width: 255, height: 60 },
    (x, y) => SPHERES.data.subarray(3 * (192 * y + x % 192)).slice(0, 3),
  );
  for (let samples = 30000; samples < 30060; samples++) {
    const file = bytes("P3\n255 60\n255\n", asText({ ...wide, data: wide.data.subarray(0, samples) }));
    assert(!findingOf(file).message.includes("size is missing"));
  }
});

Deno.test("a file that a program has read as UTF-8 text is told so, and has no remedy", () => {
  const files = (["ppm", "pgm", "pam", "png", "jpeg", "gif"] as const).map((to) => writeImageSync(SPHERES, { to }));
  for (const file of [...files, gzipSync(files[0]), bytes(SPHERES.data)]) {
    const changed = new TextEncoder().encode(new TextDecoder().decode(file));
    const findings: { message: string; remedies: readonly Remedy[] }[] = [];
    const read = convert(changed, { to: "pam", onWarning: (warning) => findings.push(warning) });
    Effect.runSync(Effect.catch(read, (error) => Effect.succeed(findings.push(error))));
    assertMatch(findings[0].message, /as text.*lost/);
    assertEquals(findings[0].remedies, []);
  }
  const pink = Uint8Array.from(SPHERES.data, (sample, i) => i % 30 < 3 ? [0xef, 0xbf, 0xbd][i % 3] : sample);
  assert(!failure(decode(bytes("P6 192 200 255\n", pink))).message.includes("as text"));
});

Deno.test("black rows at the end do not hide a width that is too small", () => {
  const dark = transformSync(SPHERES, crop({ width: 190, height: 128 }));
  dark.data.fill(0, -3000);
  assertFirstRemedyGives(stating("188 128", dark)[0], dark);
});

Deno.test("an edge of one colour may be padding, so the size is offered beside repair", () => {
  const framed = generate({ width: 40, height: 30 }, (x, y) => x > 37 ? 255 : 3 * x + 4 * y);
  const [file] = stating("39 30", framed);
  assertMatch(findingOf(file).message, /padded .*, or the width is 40/);
  assertFirstRemedyGives(file, framed);
  assertFirstRemedyGives(stating("38 30", framed)[0], framed);
});
