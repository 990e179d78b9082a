/** ICC profiles of version 2, with the numbers that the standards of their colour spaces give. */

import { bytes } from "./helpers.ts";

const uint32 = (value: number) => [value >>> 24, value >>> 16, value >>> 8, value];
const fixed = (values: number[]) => values.flatMap((value) => uint32(Math.round(value * 0x10000)));

export const SRGB_PRIMARIES = [[0.4361, 0.2225, 0.0139], [0.3851, 0.7169, 0.0971], [0.1431, 0.0606, 0.7141]];
export const P3_PRIMARIES = [[0.5151, 0.2412, -0.0011], [0.292, 0.6922, 0.0419], [0.1571, 0.0666, 0.7841]];

export const SRGB_CURVE = bytes("para", uint32(0), [0, 3, 0, 0], fixed([2.4, 0.9479, 0.0521, 0.0774, 0.04045]));

export function gammaCurve(gamma: number) {
  return bytes("curv", uint32(0), uint32(1), [Math.floor(gamma), gamma % 1 * 256, 0, 0]);
}

export function profile(name: string, primaries: number[][], curve: Uint8Array) {
  const tags: [string, Uint8Array][] = [
    ["desc", bytes("desc", uint32(0), uint32(name.length + 1), name, [0])],
    ...[..."rgb"].flatMap((letter, i): [string, Uint8Array][] => [
      [`${letter}XYZ`, bytes("XYZ ", uint32(0), fixed(primaries[i]))],
      [`${letter}TRC`, curve],
    ]),
  ];
  let end = 132 + 12 * tags.length;
  const table = tags.map(([tag, { length }]) => bytes(tag, uint32((end += length) - length), uint32(length)));
  const header = bytes(uint32(end), uint32(0), [2, 0, 0, 0], "mntrRGB XYZ ", new Uint8Array(12), "acsp");
  return bytes(header, new Uint8Array(88), uint32(tags.length), ...table, ...tags.map(([, body]) => body));
}

export const DISPLAY_P3 = profile("Display P3", P3_PRIMARIES, SRGB_CURVE);
