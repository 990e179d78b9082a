/** Undoes PNG's row filters. */

import { AVERAGE, type Bytes, PAETH, predictPaeth, SUB, UP } from "./filter.ts";

/** Each buffer must reach this far past its row, because a pixel of three bytes is loaded and stored as four. */
export const SPARE_BYTES = 4;

/**
 * Restores, in place, the row at `at`, whose predecessor ends where it starts. `step` is the size of a pixel.
 */
export function unfilterRow(type: number, { bytes, view }: Bytes, at: number, length: number, step: number): void {
  const wide = step === 3 || step === 4;
  if (type === UP) addUp(bytes, view, at, length);
  else if (type === PAETH) (step === 3 ? addPaethToTriples : addPaeth)(bytes, at, length, step);
  else if (type === SUB) wide ? addLeftToPixels(view, at, length, step) : addLeft(bytes, at, length, step);
  else if (type === AVERAGE) wide ? addMeanToPixels(view, at, length, step) : addMean(bytes, at, length, step);
}

/** Four sums of bytes, with no carry between them. */
function addBytes(a: number, b: number): number {
  return (((a & 0x7f7f7f7f) + (b & 0x7f7f7f7f)) | 0) ^ ((a ^ b) & ~0x7f7f7f7f);
}

function addUp(bytes: Uint8Array, view: DataView, at: number, length: number): void {
  let i = at;
  for (; i < at + length % 4; i++) bytes[i] += bytes[i - length];
  for (const end = at + length; i < end; i += 4) {
    view.setInt32(i, addBytes(view.getInt32(i, true), view.getInt32(i - length, true)), true);
  }
}

/** A pixel a step. The next pixel is loaded before the store that may cover its first byte. */
function addLeftToPixels(view: DataView, at: number, length: number, step: number): void {
  let left = 0, own = view.getInt32(at, true);
  for (let i = at, end = at + length; i < end; i += step) {
    left = addBytes(own, left);
    own = view.getInt32(i + step, true);
    view.setInt32(i, left, true);
  }
}

/** The same for Average, the usual filter of a photo. Each `| 0` lets the executable's compiler use 32-bit integers. */
function addMeanToPixels(view: DataView, at: number, length: number, step: number): void {
  const end = (at + length) | 0, above = -length | 0, next = step | 0;
  let left = 0, own = view.getInt32(at, true);
  for (let i = at | 0; i < end; i = (i + next) | 0) {
    const up = view.getInt32((i + above) | 0, true);
    left = addBytes(own, ((left & up) + (((left ^ up) >> 1) & 0x7f7f7f7f)) | 0);
    own = view.getInt32((i + next) | 0, true);
    view.setInt32(i, left, true);
  }
}

function addLeft(bytes: Uint8Array, at: number, length: number, step: number): void {
  for (let i = at + step, end = at + length; i < end; i++) bytes[i] += bytes[i - step];
}

function addMean(bytes: Uint8Array, at: number, length: number, step: number): void {
  for (let i = at; i < at + step; i++) bytes[i] += bytes[i - length] >> 1;
  for (let i = at + step, end = at + length; i < end; i++) bytes[i] += (bytes[i - step] + bytes[i - length]) >> 1;
}

function addPaeth(bytes: Uint8Array, at: number, length: number, step: number): void {
  for (let i = at; i < at + step; i++) bytes[i] += bytes[i - length];
  for (let i = at + step, end = at + length; i < end; i++) {
    bytes[i] += predictPaeth(bytes[i - step], bytes[i - length], bytes[i - length - step]);
  }
}

/** For 8-bit RGB, with the neighbours in locals. */
function addPaethToTriples(bytes: Uint8Array, at: number, length: number): void {
  let red = 0, green = 0, blue = 0, cornerRed = 0, cornerGreen = 0, cornerBlue = 0;
  for (let i = at, above = at - length, end = at + length; i < end; i += 3, above += 3) {
    const upRed = bytes[above], upGreen = bytes[above + 1], upBlue = bytes[above + 2];
    bytes[i] = red = (bytes[i] + predictPaeth(red, upRed, cornerRed)) & 255;
    bytes[i + 1] = green = (bytes[i + 1] + predictPaeth(green, upGreen, cornerGreen)) & 255;
    bytes[i + 2] = blue = (bytes[i + 2] + predictPaeth(blue, upBlue, cornerBlue)) & 255;
    cornerRed = upRed;
    cornerGreen = upGreen;
    cornerBlue = upBlue;
  }
}
