/** Changes to JPEG files, written from the standards with nothing of ours. */

import { bytes, text } from "../../helpers.ts";

export function segment(marker: number, ...parts: (string | ArrayLike<number>)[]) {
  const body = bytes(...parts);
  return bytes([0xff, marker, (body.length + 2) >> 8, body.length + 2], body);
}

/** Puts segments right after the start marker. */
export function withSegments(file: Uint8Array, ...segments: Uint8Array[]) {
  return bytes(file.subarray(0, 2), ...segments, file.subarray(2));
}

/** Where each marker of this kind is. */
export function offsetsOf(file: Uint8Array, marker: number) {
  return [...file.keys()].filter((at) => file[at] === 0xff && file[at + 1] === marker);
}

/** Where the data of the first scan starts. */
export function dataOffset(file: Uint8Array) {
  const [scan] = offsetsOf(file, 0xda);
  return scan + 2 + file[scan + 3];
}

export function withoutSegments(file: Uint8Array, marker: number): Uint8Array {
  const at = text(file).indexOf(String.fromCharCode(0xff, marker));
  if (at < 0) return file;
  return withoutSegments(
    bytes(file.subarray(0, at), file.subarray(at + 2 + 256 * file[at + 2] + file[at + 3])),
    marker,
  );
}

export function overwritten(file: Uint8Array, at: number, values: number[]) {
  return bytes(file.subarray(0, at), values, file.subarray(at + values.length));
}

/** EXIF data that has only the orientation. Odd ones are big-endian, and even ones little-endian. */
export function exifOf(orientation: number) {
  return orientation % 2 === 1
    ? bytes("MM", [0, 42, 0, 0, 0, 8, 0, 1, 1, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0])
    : bytes("II", [42, 0, 8, 0, 0, 0, 1, 0, 0x12, 1, 3, 0, 1, 0, 0, 0, orientation, 0, 0, 0, 0, 0, 0, 0]);
}

export function withOrientation(file: Uint8Array, orientation: number) {
  return withSegments(file, segment(0xe1, "Exif\0\0", exifOf(orientation)));
}

const ONE_TAG = bytes("MM", [0, 42, 0, 0, 0, 8, 0, 1]);

/** EXIF data that names the maker of a camera. */
export const CAMERA = segment(0xe1, "Exif\0\0", ONE_TAG, [1, 0x0f, 0, 2, 0, 0, 0, 4], "Cam\0", [0, 0, 0, 0]);

/** The Multi-Picture Format's count of two pictures. */
export const PICTURE_LIST = segment(0xe2, "MPF\0", ONE_TAG, [0xb0, 1, 0, 4, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0]);

export const MOTION_PHOTO = segment(
  0xe1,
  "http://ns.adobe.com/xap/1.0/\0",
  '<rdf:Description GCamera:MotionPhoto="1"/>',
);

export const VIDEO = bytes([0, 0, 0, 24], "ftypmp42", [0, 0, 0, 0], "isommp42", [0, 0, 0, 12], "mdat\xff\xd8\xff\xe0");
