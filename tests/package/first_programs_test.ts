/** What people write first with the library. These are type-checked too. */

import { decodeSync, encodeSync, isDecodeError } from "../../mod.ts";
import { readImageSync } from "../../src/convert/mod.ts";
import { decodeGifSync, encodeGifSync } from "../../src/formats/gif/mod.ts";
import { image } from "../../src/netpbm/grammar/mod.ts";
import { end, literal, manyTill, parse, parseSync, succeed } from "../../src/parser/mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { decodePngSync, encodePng, encodePngSync } from "../../src/formats/png/mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure, thrown } from "../helpers.ts";

Deno.test("what readImageSync gives can be encoded, floats too", () => {
  const floats = { width: 5, height: 1, channels: 1, data: Float32Array.of(0.2, 1, 7, -1, NaN) };
  const any = readImageSync(encodePfmSync(floats));
  const gray = [51, 255, 255, 0, 0];
  assertEquals([...decodePngSync(encodePngSync(any)).data], gray);
  assertEquals([...decodeSync(encodeSync(any)).data], gray);
  assertEquals(decodeGifSync(encodeGifSync(any))[0].data[0], 51);
  assertEquals(failure(encodePng({ ...floats, width: 6 }))._tag, "InvalidImage");
});

Deno.test("isDecodeError knows the errors of decoding, and no others", () => {
  const error: unknown = thrown(() => decodeSync(bytes("P3 2 1 255 1 2")));
  assertEquals(isDecodeError(error) && error._tag === "TruncatedRaster" && error.actual, 2);
  const faulty = {
    BadMagic: "XX 1 1 9 1 ",
    BadHeader: "P2 x 1 9 1 ",
    MaxvalOutOfRange: "P2 1 1 70000 1 ",
    SampleOutOfRange: "P2 1 1 9 10 ",
    InvalidSample: "P2 1 1 9 x ",
    LimitExceeded: "P5 2000000000 1 255 a",
    Nonconforming: "P2 1 1 9 1 junk",
  };
  const caught = Object.values(faulty).map((file): unknown =>
    thrown(() => decodeSync(bytes(file), { mode: "strict" }))
  );
  assertEquals(caught.filter(isDecodeError).map(({ _tag }) => _tag), Object.keys(faulty));
  const others = [
    new Error("x"),
    { _tag: "BadMagic" },
    null,
    thrown(() => decodeSync(bytes(""), { override: { width: 0 } })),
  ];
  assertEquals(others.filter(isDecodeError), []);
});

Deno.test("manyTill reads all the images of a file, and fails at a damaged one", () => {
  const [all, frame] = [manyTill(image, end), "P5 2 1 255\nab"];
  assertEquals([0, 1, 3].map((count) => parseSync(all, bytes(frame.repeat(count))).length), [0, 1, 3]);
  assertEquals(parseSync(all, bytes("P2 1 1 9\n7\n")).length, 1);
  assertEquals(failure(parse(all, bytes(frame, frame.slice(0, -1))))._tag, "TruncatedRaster");
  assertEquals(failure(parse(manyTill(succeed(1), literal(";")), bytes("x")))._tag, "Unexpected");
});
