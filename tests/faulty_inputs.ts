/** Every faulty or odd input that the tests have, with the options to read it by. */

import { gzipSync } from "node:zlib";
import { encodeSync, toRgba } from "../mod.ts";
import { encodeGifSync } from "../src/formats/gif/mod.ts";
import { encodePngSync } from "../src/formats/png/mod.ts";
import { CASE_FOLDERS, casesIn } from "./cases.ts";
import { bytes, fixture, text } from "./helpers.ts";
import { scene } from "./scenes.ts";

export interface FaultyInput {
  readonly name: string;
  readonly file: Uint8Array;
  readonly flags: string[];
}

const picture = scene(1, 56, 32);
const floats = (...samples: number[]) => new Uint8Array(Float32Array.from(samples).buffer);

/** A picture with each size in its header, cut at several places. */
function wrongSizes(): [string, Uint8Array][] {
  return [false, true].flatMap((plain) =>
    ["56 32", "56 20", "56 40", "32 56", "112 64", "28 16"].flatMap((size) =>
      [0, 1, 100, 2000].map((cut): [string, Uint8Array] => {
        const file = text(encodeSync(picture, { plain })).replace("56 32", size);
        return [`${plain ? "P3" : "P6"} as ${size}, less ${cut}`, bytes(file.slice(0, file.length - cut))];
      })
    )
  );
}

const MADE: [string, Uint8Array, string?][] = [
  ...wrongSizes(),
  ["a cut PNG", encodePngSync(picture).subarray(0, -200)],
  ["a cut GIF", encodeGifSync(picture).subarray(0, -200)],
  ["a cut gzip", gzipSync(encodeSync(picture)).subarray(0, -20)],
  ["a cut second frame", bytes(encodeSync(picture), encodeSync(picture).subarray(0, -500))],
  ["a PFM with the scale 4", bytes("Pf\n2 1\n-4\n", floats(0, 2))],
  ["a PFM from Photoshop", bytes("Pf\n1\n2\n-1\n", floats(0, 1))],
  ["a PFM of bytes", bytes("Pf\n2 1\n-1\n", floats(51, 200))],
  ["a PFM with three channels under Pf", bytes("Pf\n2 1\n-1\n", floats(0, 0.25, 0.5, 0.5, 0.75, 1))],
  ["bare pixels", bytes(picture.data)],
  ["another layout", bytes(picture.data), "--raw 56x32:rgba"],
  ["padded rows", bytes("\x01\x02.\x03\x04.\x05\x06."), "--raw 2x3:gray"],
  ["an alpha of 0", bytes(toRgba(picture).data.map((byte, i) => i % 4 < 3 ? byte : 0)), "--raw 56x32:bgra"],
  ["a table with titles", bytes("a,b,c,d\n1,2,3,4\n5,6,7,8\n")],
  ["titles, with the size", bytes("a,b,c,d\n1,2,3,4\n5,6,7,8\n"), "--raw 4x2:graytext"],
  ["a table of fractions", bytes("0;0,25;1;1\n0,5;0,75;1;0\n")],
  ["fractions, with the size", bytes("0;0,25;1;1\n0,5;0,75;1;0\n"), "--raw 4x2:graytext"],
  ["a table with its sides exchanged", bytes("1,2,3,4\n5,6,7,8\n"), "--raw 2x4:graytext"],
  ["a table that is too long", bytes("1,2,3,4\n5,6,7,8\n"), "--raw 3x2:graytext"],
  ["a table that is too short", bytes("1,2,3,4\n5,6,7,8\n"), "--raw 4x3:graytext"],
  ["a low limit", encodeSync(picture), "--max-row 100"],
];

export const FAULTY_INPUTS: FaultyInput[] = [
  ...CASE_FOLDERS.flatMap(casesIn).map((
    [name, { flags = [] }],
  ) => ({ name, file: fixture(name), flags })),
  ...MADE.map(([name, file, flags]) => ({ name, file, flags: flags?.split(" ") ?? [] })),
];
