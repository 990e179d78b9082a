/** The mistakes in headers and in whole pictures, in the order in which they are tried. */

import {
  blanksAfterP7,
  emptyTupleType,
  magicTouchesWidth,
  remarkInPam,
  thousandsInHeader,
  wholeNumberAsDecimal,
  xvThumbnail,
} from "./header_spelling.ts";
import {
  blankLine,
  fourByteSamples,
  fourthSample,
  grayUnderRgb,
  paddedRows,
  rgbUnderGray,
  swappedBytes,
} from "./layout.ts";
import { maxval256, maxvalBeforeSize, maxvalInBitmap, noMaxval, oneByteSamples } from "./maxval.ts";
import type { HeaderMistake, PictureMistake } from "./mistake.ts";
import { decimalCommas, pixelsTouch, punctuation, thousandsInSamples } from "./punctuation.ts";
import { fractionsOfOne } from "./samples.ts";
import { colorEscapes, PROGRESS_MESSAGES } from "./stray_text.ts";
import { decimalText, textMode, throughUtf8 } from "./transport.ts";

export const HEADER_MISTAKES: readonly HeaderMistake[] = [
  magicTouchesWidth,
  thousandsInHeader,
  wholeNumberAsDecimal,
  xvThumbnail,
  blanksAfterP7,
  remarkInPam,
  emptyTupleType,
];

/** Each sees the picture as those before it have mended it: first its bytes, then its words, its shape and its values. */
export const PICTURE_MISTAKES: readonly PictureMistake[] = [
  textMode,
  throughUtf8,
  decimalText,

  colorEscapes,
  thousandsInSamples,
  decimalCommas,
  punctuation,
  ...PROGRESS_MESSAGES,

  noMaxval,
  maxval256,
  maxvalInBitmap,
  blankLine,
  rgbUnderGray,
  fourthSample,
  fourByteSamples,
  swappedBytes,
  paddedRows,

  oneByteSamples,
  maxvalBeforeSize,
  grayUnderRgb,
  pixelsTouch,

  fractionsOfOne,
];
