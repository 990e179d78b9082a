import { bytes } from "../helpers.ts";

/** Adds EXIF data that has only the orientation. Odd ones are big-endian, and even ones little-endian. */
export function withOrientation(file: Uint8Array, orientation: number) {
  const tiff = orientation % 2 === 1
    ? bytes("MM", [0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0])
    : bytes("II", [42, 0, 8, 0, 0, 0, 1, 0, 0x12, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0, 0, 0, 0, 0]);
  return bytes(file.subarray(0, 2), [0xff, 0xe1, 0, 8 + tiff.length], "Exif\0\0", tiff, file.subarray(2));
}
