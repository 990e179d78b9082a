import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeAll, type DecodeOptions, decodeRows } from "../../mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, utf16 } from "../helpers.ts";

function assertFails(input: string | Uint8Array, fields: object, options?: DecodeOptions) {
  const error = failure(decodeAll(typeof input === "string" ? bytes(input) : input, options));
  assertEquals(Object.fromEntries(Object.entries(error).filter(([name]) => name in fields)), fields);
  return error;
}

Deno.test("BadMagic names the format that it found", () => {
  const starts = {
    PNG: "\x89PNG\r\n\x1a\n",
    JPEG: "\xff\xd8\xff\xe0",
    GIF: "GIF89a",
    BMP: "BM6\0",
    TIFF: "II*\0",
    WebP: "RIFF\0\0\0\0WEBP",
    PFM: "PF\n1 1\n",
    gzip: "\x1f\x8b\x08",
    HTML: "\n<!DOCTYPE html>",
  };
  for (const [detected, start] of Object.entries(starts)) {
    assert(assertFails(start, { _tag: "BadMagic", detected }).message.includes(detected));
  }
});

Deno.test("header errors name the field and the place", () => {
  assertFails("P6\n4 x\n255\n", { _tag: "BadHeader", field: "height", found: "x", offset: 5, line: 2, column: 3 });
  assertFails("P6\n4 4\n", { _tag: "BadHeader", field: "maxval", found: "", offset: 7 });
  assertFails(`P6 ${"9".repeat(400)} 1 255\n`, { _tag: "BadHeader", field: "width" });
  assertFails("P6\n4 4\n65536\n", { _tag: "MaxvalOutOfRange", maxval: 65536, offset: 7, line: 3, column: 1 });
  assertFails("P7\nWIDTH 1\nHEIGHT 1\nMAXVAL 9\nENDHDR\n", { _tag: "BadHeader", field: "depth", line: 5 });
});

Deno.test("raster errors carry the pixel, the image and whether repair would help", () => {
  const pixel = { x: 0, y: 1, channel: 2 };
  assertFails("P3 1 2 9\n1 2 3\n4 5 10\n", {
    _tag: "SampleOutOfRange",
    value: 10,
    pixel,
    line: 3,
    column: 5,
    repairable: true,
  });
  assertFails("P3 1 2 9\n1 2 3\n4 5 six\n", { _tag: "InvalidSample", token: "six", pixel, repairable: false });
  assertFails("P5 1 1 255\nAP6 1 2 255\n12345", {
    _tag: "TruncatedRaster",
    expected: 6,
    actual: 5,
    pixel,
    imageIndex: 1,
    offset: 28,
  });
});

Deno.test("offsets count the bytes of the file as given, not of its transcoding", () => {
  assertFails(utf16("\ufeffP2\r\n1 1 9\r\n10\r\n"), { offset: 24, line: 3, column: 1 });
  assertFails("\xef\xbb\xbfP2 1 1 9 10\n", { offset: 12, line: 1, column: 10 });
});

Deno.test("lines are still right after many chunks, and the excerpt of a long line is clipped", () => {
  const file = bytes(`P2 1 400001 9\n${"1\n".repeat(300_000)}${"1 ".repeat(100_000)}77 ${"1 ".repeat(99)}`);
  const { line, column, excerpt } = failure(Stream.runDrain(decodeRows(chunked(file, 65_537))));
  assertEquals([line, column], [300_002, 200_001]);
  assertMatch(excerpt!.text, /^\.\.\.(1 ){16}77( 1){16}\.\.\.$/);
});

Deno.test("strict mode names the rule that lenient mode lets pass", () => {
  const files = {
    TextEncoding: "\xef\xbb\xbfP2 1 1 9 1\n",
    LeadingText: "\nP2 1 1 9 1\n",
    LowerCaseMagic: "p2 1 1 9 1\n",
    AmbiguousHeader: "P5 1 1 255\r\nA",
    PamSyntax: "P7 \nWIDTH 1\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\nA",
    RasterComment: "P2 2 1 9 1 # c\n2\n",
    SignedSample: "P2 1 1 9 +1\n",
    NoFinalNewline: "P2 1 1 9 1",
    Padding: "P5 1 1 255\nA\n",
    SeveralPlainImages: "P2 1 1 9 1\nP2 1 1 9 1\n",
    TrailingData: "P5 1 1 255\nAB",
  };
  for (const [rule, file] of Object.entries(files)) {
    assertFails(file, { _tag: "Nonconforming", rule }, { mode: "strict" });
    assert(Effect.runSync(decodeAll(bytes(file))).length > 0);
  }
});

Deno.test("each limit is exact, and its error says how to raise it", () => {
  const file = "P5 4 3 255\n123456789012";
  for (const [limit, needed] of [["header", 11], ["row", 4], ["image", 12]] as const) {
    assertEquals(Effect.runSync(decodeAll(bytes(file), { limits: { [limit]: needed } })).length, 1);
    const error = assertFails(file, { _tag: "LimitExceeded", limit }, { limits: { [limit]: needed - 1 } });
    // Nobody knows how long a header is before it ends, so no limit is sure to be enough.
    if (limit === "header") assertMatch(error.help, /limits\.header/);
    else assertEquals(Effect.runSync(decodeAll(bytes(file), error.remedies[0].options)).length, 1);
  }
});

Deno.test("a tiny file that claims a huge image fails in every mode", () => {
  for (const mode of ["strict", "lenient", "repair"] as const) {
    for (const file of ["P6 60000 60000 255\nx", "P3 60000 60000 255 1", "P6 60000 60000 255\r\nx"]) {
      assertFails(file, { _tag: "LimitExceeded", limit: "image" }, { mode });
      const { _tag } = failure(Stream.runDrain(decodeRows(chunked(bytes(file), 5), { mode })));
      assertMatch(_tag, mode === "repair" ? /LimitExceeded/ : /TruncatedRaster|LimitExceeded/);
    }
  }
});

Deno.test("an endless comment ends at the header limit, wherever it is", async () => {
  for (const start of ["#", "P6 #", "P6 1#", "P7\n#", "P3 1 1 9 1 #", "P2 1 1 9 1\n#", "P5 1 1 255\nA#"]) {
    const endless = Stream.concat(Stream.make(bytes(start)), Stream.forever(Stream.make(bytes("c".repeat(4096)))));
    const error = await Effect.runPromise(Effect.flip(Stream.runDrain(decodeRows(endless))));
    assertEquals(error._tag, "LimitExceeded", start);
  }
});
