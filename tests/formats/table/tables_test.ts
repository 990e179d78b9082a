/** Numbers as text, with no header. */

import { toGray } from "../../../mod.ts";
import { convertChunks, convertSync, readImage, readImagesSync, readImageSync } from "../../../src/convert/mod.ts";
import { assertEquals, assertMatch } from "../../assert.ts";
import { bytes, chunked, collect, failure, text, thrown, utf16 } from "../../helpers.ts";
import { scene } from "../../scenes.ts";

const raw = { width: 3, height: 2, layout: "graytext" } as const;

Deno.test("a table is read as people save it, whole and in chunks of any size", async () => {
  const forms = [
    bytes("0,7,20\n200,255,1"),
    bytes("\xef\xbb\xbf0;7;20\r\n200;255;1\r\n;;\r\n\r\n"),
    bytes("0\t7\t20\r200\t255\t1\r\x1a"),
    bytes('"0","7","20"\n"200","255","1"\n'),
    bytes("0,00;7,00;20,00\n200,00;255,00;1,00\n"),
    bytes("# from savetxt, 1 2\n-0.000e+00 7.000e+00 2.000e+01\n2.000e+02 2.550e+02 1.000e+00\n# end\n"),
    bytes("[[0., 7., 20.],\n [200., 255., 1.]]"),
    bytes(`${"0".repeat(300)} ${"0".repeat(150)}7 20 200 255 1`),
    utf16("\ufeff0\t7\t20\r\n200\t255\t1\r\n"),
  ];
  for (const form of forms) {
    const options = { to: "pgm", raw, mode: "strict" } as const;
    const wanted = "P5\n3 2\n255\n\0\x07\x14\xc8\xff\x01";
    assertEquals(text(convertSync(form, options)), wanted, text(form));
    for (const size of [1, 7]) {
      assertEquals(text(bytes(...await collect(chunked(form, size).pipe(convertChunks(options))))), wanted);
    }
  }
});

Deno.test("maxval is the given one, or else 255, or 65535 if a sample needs it", () => {
  const maxvals = (numbers: string, override = {}) =>
    readImagesSync(bytes(numbers), { raw, override }).map(({ maxval }) => maxval);
  assertEquals(maxvals("1 2 3 4 5 255 1 2 3 4 5 256"), [255, 65535]);
  assertEquals(maxvals("1 2 3 4 5 6", { maxval: 1023 }), [1023]);
  assertEquals(failure(readImage(bytes("1 2 3 4 5 65536"), { raw }))._tag, "SampleOutOfRange");
  assertMatch(thrown(() => maxvals("1", { width: 2 })).message, /cannot be used together/);
});

Deno.test("titles and fractions are named, and their remedy gives the picture", () => {
  const cases: [string, RegExp, number[]][] = [
    ["x,y,z\n1,2,3\n4,5,6\n", /line 1 has titles, such as "x"/, [1, 2, 3, 4, 5, 6]],
    ["0,0.2,1\n1.0,0.6,0\n", /fraction/, [0, 51, 255, 255, 153, 0]],
    ["1,5;20;30\n40;50;99,9\n", /fraction/, [2, 20, 30, 40, 50, 100]],
  ];
  for (const [table, cause, samples] of cases) {
    for (const options of [{}, { raw }]) {
      const error = failure(readImage(bytes(table), options));
      assertMatch(error.message, cause);
      const { maxval, data } = readImageSync(bytes(table), { ...options, ...error.remedies[0].options });
      assertEquals([maxval, ...data], [255, ...samples]);
    }
  }
});

Deno.test("a missing value in the first cell is not taken for titles", () => {
  assertMatch(failure(readImage(bytes("n/a,2,3\n4,5,6\n"), { raw, mode: "repair" })).message, /^found "n\/a"/);
});

Deno.test("a magic number in a table is a wrong word, and does not start a frame", () => {
  assertEquals(failure(readImage(bytes("1 2 P2 4 5 6"), { raw, mode: "repair" }))._tag, "InvalidSample");
});

Deno.test("a long fraction is not taken for a whole number", () => {
  assertEquals(failure(readImage(bytes(`1 2 3 4 0.${"0".repeat(70)}5`), { raw }))._tag, "InvalidSample");
});

Deno.test("the labels of pandas are named, and no size is offered that would make pixels of them", () => {
  const error = failure(readImage(bytes(",0,1,2,3\n0,9,9,9,9\n1,8,8,8,8\n2,7,7,7,7\n")));
  assertEquals(error.remedies, []);
  assertMatch(String(Reflect.get(error, "help")), /index=False/);
});

Deno.test("the size comes from the lines, or else by measuring, and from a stream too", async () => {
  const picture = scene(2, 90, 50);
  for (const [image, layout] of [[picture, "rgbtext"], [toGray(picture), "graytext"]] as const) {
    for (const inLine of [90 * image.channels, image.channels, 17, Infinity]) {
      const table = bytes([...image.data].map((sample, i) => `${sample}${(i + 1) % inLine ? " " : "\n"}`).join(""));
      const streamed = await collect(chunked(table, 999).pipe(convertChunks({ to: "png" }))).catch((error) => error);
      for (const { remedies } of [failure(readImage(table)), streamed]) {
        assertEquals(remedies[0].options, { raw: { width: 90, height: 50, layout } }, `${inLine} in a line`);
      }
    }
  }
});

Deno.test("a table that is read as binary pixels gets a warning", () => {
  const table = bytes("10 20 30\n".repeat(40));
  const { warnings } = readImageSync(table, { raw: { width: 12, height: 10 } });
  assertEquals(warnings.map(({ message }) => message), ["the input starts with numbers as text"]);
});

Deno.test("a size with exchanged sides gets a warning, unless the lines do not show that", () => {
  const remedies = (table: string, size: { width: number; height: number }) =>
    readImageSync(bytes(table), { raw: { ...raw, ...size } }).warnings.map(({ remedies }) => remedies[0].options);
  assertEquals(remedies("1 2 3\n4 5 6\n", { width: 2, height: 3 }), [{ raw }]);
  assertEquals(remedies("1 2 3\n4 5 6\n", { width: 3, height: 2 }), []);
  assertEquals(remedies("1 2 3 4\n5 6\n", { width: 2, height: 3 }), []);
  assertEquals(remedies("1 2\n3 4\n", { width: 2, height: 2 }), []);
  assertEquals(remedies("1 2 3\n", { width: 1, height: 3 }), []);
});
