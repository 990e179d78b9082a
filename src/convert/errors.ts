import { type DecodeError, InvalidImage, isDecodeError, UnsupportedFormat } from "../errors/errors.ts";
import { BadGif } from "../formats/gif/errors.ts";
import { BadGzip } from "../formats/gzip/decoder.ts";
import { BadJpeg } from "../formats/jpeg/errors.ts";
import { BadPng } from "../formats/png/errors.ts";
import { BadCrop } from "../transform/crop.ts";
import { NoSuchFrame, SeveralImages } from "./frame_errors.ts";

/** All the errors of converting, reading and writing. A later release may add more. */
export type ConvertError =
  | DecodeError
  | BadPng
  | BadJpeg
  | BadGif
  | BadGzip
  | BadCrop
  | NoSuchFrame
  | SeveralImages
  | InvalidImage
  | UnsupportedFormat;

/**
 * Whether something that was thrown is a `ConvertError`. It is for `catch` blocks, where the type is unknown. An
 * `InvalidOption` is not one, because it means a bug in your program and not a fault in the file.
 */
export function isConvertError(thrown: unknown): thrown is ConvertError {
  const others = [
    BadPng,
    BadJpeg,
    BadGif,
    BadGzip,
    BadCrop,
    NoSuchFrame,
    SeveralImages,
    InvalidImage,
    UnsupportedFormat,
  ];
  return isDecodeError(thrown) || others.some((kind) => thrown instanceof kind);
}
