/** Damaged PNG and gzip. Each test runs against both inflaters. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as nodeZlib from "node:zlib";
import { gunzip } from "../../../src/formats/gzip/decoder.ts";
import { drain, fromIterable, type Source } from "../../../src/bytes/source.ts";
import type { Mode } from "../../../src/errors/mode.ts";
import type { Zlib } from "../../../src/formats/zlib/zlib.ts";
import { nativeZlib } from "../../../src/formats/zlib/native.ts";
import { portableZlib } from "../../../src/formats/zlib/portable.ts";
import { decodePngEvents } from "../../../src/formats/png/decoder.ts";
import { decodePngSync, encodePngSync } from "../../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, noise, split, text, thrown } from "../../helpers.ts";
import { header, png } from "./files.ts";

/** What came out, and the tags of the warnings or the message of the error. */
async function outcome<A, E>(source: Source<A, E>, warnings: string[], take: (value: A) => Uint8Array | undefined) {
  const pieces: Uint8Array[] = [];
  const read = drain(source, (value) => Effect.sync(() => void pieces.push(bytes(take(value) ?? []))));
  const result = await Effect.runPromise(Effect.result(read));
  return Result.isFailure(result) ? (result.failure as Error).message : [text(bytes(...pieces)), ...warnings];
}

const flipped = (data: Uint8Array, at: number) => data.with(at, data.at(at)! ^ 1);
const rows = (content: string) => nodeZlib.deflateSync(bytes(content.replace(/../g, "\0$&")), { level: 0 });
const withData = (data: Uint8Array) => png(header(2, 2), ["IDAT", data], ["IEND", []]);
const valid = withData(rows("abcd"));
const packed = nodeZlib.gzipSync("abcd", { level: 0 });

/** The file, the outcome by default, and the outcome of repair if that differs. */
const PNGS: Record<string, [Uint8Array, string[] | RegExp, string[]?]> = {
  "no IEND": [valid.subarray(0, -12), ["abcd", "PngEnd"]],
  "a bad IEND": [flipped(valid, -1), ["abcd", "PngEnd"]],
  "an extra row": [withData(rows("abcdef")), ["abcd", "TrailingData"]],
  "spare bytes": [withData(bytes(rows("abcd"), "xyz")), ["abcd", "TrailingData"]],
  "a bad CRC": [flipped(valid, -13), /checksum of its IDAT/, ["abcd", "BadChecksum"]],
  "a bad Adler sum": [withData(flipped(rows("abcd"), -1)), /Adler/, ["abcd", "BadChecksum"]],
  "its last row cut": [valid.subarray(0, -21), /ends inside its IDAT/, ["ab\0\0", "PaddedRaster"]],
  "too few rows": [withData(rows("ab")), /ends early/, ["ab\0\0", "PaddedRaster"]],
};
const GZIPS: typeof PNGS = {
  "two members": [bytes(packed, packed), ["abcdabcd"]],
  "a name": [bytes(packed.with(3, 8).subarray(0, 10), "a.ppm\0", packed.subarray(10)), ["abcd"]],
  "zeros after it": [bytes(packed, [0, 0, 0]), ["abcd"]],
  "a line end after it": [bytes(packed, "\n"), ["abcd", "TrailingData"]],
  "a bad CRC": [flipped(packed, -5), /incorrect data check/, ["abcd", "BadChecksum"]],
  "a bad length": [flipped(packed, -4), /incorrect length check/, ["abcd", "BadChecksum"]],
  "its end cut": [packed.subarray(0, -10), /cut short/, ["ab", "PaddedRaster"]],
};

const READERS = {
  PNG: [PNGS, (input: Source<Uint8Array>, zlib: Zlib, mode: Mode) => {
    const warnings: string[] = [];
    return outcome(decodePngEvents(input, { mode }, zlib), warnings, (event) => {
      if (event._tag === "Warning") warnings.push(event.warning._tag);
      return event._tag === "Rows" ? Uint8Array.from(event.data) : undefined;
    });
  }],
  gzip: [GZIPS, (input: Source<Uint8Array>, zlib: Zlib, mode: Mode) => {
    const warnings: string[] = [];
    return outcome(
      gunzip(input, zlib, mode, ({ _tag }) => warnings.push(_tag)),
      warnings,
      (piece) => piece,
    );
  }],
} as const;

for (const [format, [cases, read]] of Object.entries(READERS)) {
  for (const [name, [file, expected, repaired = expected]] of Object.entries(cases)) {
    Deno.test(`a ${format} with ${name} has the same outcome with both inflaters`, async () => {
      for (const size of [1, 7, 1000]) {
        const input = () => fromIterable(split(file, [size]));
        for (const zlib of [nativeZlib(nodeZlib), portableZlib]) {
          const actual = await read(input(), zlib, "lenient");
          if (expected instanceof RegExp) assertMatch(`${actual}`, expected);
          else assertEquals(actual, expected);
        }
        assertEquals(await read(input(), portableZlib, "repair"), repaired);
      }
    });
  }
}

Deno.test("running out of memory is not a BadPng", () => {
  const inflateSync = () => {
    throw new RangeError("Array buffer allocation failed");
  };
  const events = decodePngEvents(valid, {}, nativeZlib({ ...nodeZlib, inflateSync }));
  assert(thrown(() => Effect.runSync(events)) instanceof RangeError);
});

Deno.test("dpi is written as pixels per metre, and read back", () => {
  const file = encodePngSync({ ...noise(2, 2, 1, 255), dpi: 300 });
  assert(text(file).includes(text(bytes("pHYs", [0, 0, 0x2e, 0x23, 0, 0, 0x2e, 0x23, 1]))));
  assertEquals(decodePngSync(file).dpi, 300);
});

Deno.test("pixels that are not square have no one dpi", () => {
  const resolution = [0, 0, 0x2e, 0x23, 0, 0, 0x0f, 0x61, 1];
  const file = png(header(1, 1), ["pHYs", resolution], ["IDAT", nodeZlib.deflateSync(bytes([0, 7]))], ["IEND", []]);
  assertEquals(decodePngSync(file).dpi, undefined);
});
