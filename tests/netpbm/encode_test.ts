import { decodeSync, encode, encodeAll, encodeSync } from "../../mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, failure, image, text } from "../helpers.ts";

const bitmap = image(2, 1, 1, [0, 1]);
const color = image(1, 3, 255, [1, 2, 3]);

Deno.test("encode widens without loss", () => {
  assertEquals(text(encodeSync(bitmap)), "P4\n2 1\n\x80");
  assertEquals(text(encodeSync(bitmap, { plain: true })), "P1\n2 1\n10\n");
  assertEquals(text(encodeSync(bitmap, { format: "pgm" })), "P5\n2 1\n1\n\0\x01");
  assertEquals(text(encodeSync(bitmap, { format: "ppm", plain: true })), "P3\n2 1\n1\n0 0 0 1 1 1\n");
  assertEquals(
    text(encodeSync(bitmap, { format: "pam" })),
    "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 1\nMAXVAL 1\nTUPLTYPE BLACKANDWHITE\nENDHDR\n\0\x01",
  );
});

Deno.test("encode keeps to the format that an image was read from", () => {
  for (const file of ["P5\n1 1\n1\n\x01", "P7\n# c\nWIDTH 1\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nENDHDR\nabc"]) {
    assertEquals(text(encodeSync(decodeSync(bytes(file)))), file);
  }
});

Deno.test("encode refuses to lose anything", () => {
  const refusals = [
    encode(color, { format: "pgm" }),
    encode(image(1, 1, 2, [1]), { format: "pbm" }),
    encode(image(1, 4, 255, [1, 2, 3, 4]), { format: "ppm" }),
    encode(image(1, 4, 255, [1, 2, 3, 4], { tupleType: "CMYK" }), { format: "pnm" }),
    encode(color, { format: "pam", plain: true }),
    encodeAll([color, color], { plain: true }),
  ];
  for (const refusal of refusals) assertEquals(failure(refusal)._tag, "UnsupportedFormat");
});

Deno.test("encode refuses an inconsistent image, and says how", () => {
  const faults = [
    [{ width: 0 }, /width is 0/],
    [{ height: 1.5 }, /height is 1.5/],
    [{ maxval: 65536 }, /maxval is 65536/],
    [{ width: 2 }, /3 samples.*needs 6/],
    [{ maxval: 2 }, /sample 3 exceeds maxval 2 \(pixel 0,0, blue\)/],
    [{ maxval: 256 }, /needs a Uint16Array/],
  ] as const;
  for (const [change, words] of faults) {
    const error = failure(encode({ ...color, ...change }));
    assertEquals(error._tag, "InvalidImage");
    assertMatch(error.message, words);
  }
  assertEquals(failure(encodeAll([]))._tag, "InvalidImage");
});

Deno.test("a comment with line breaks becomes several comment lines", () => {
  assertEquals(
    text(encodeSync({ ...color, comments: ["a\n9 9\r\nb\rc", ""] })),
    "P6\n# a\n# 9 9\n# b\n# c\n#\n1 1\n255\n\x01\x02\x03",
  );
});
