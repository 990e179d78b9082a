/// <reference lib="dom" />

import * as Effect from "effect/Effect";
import { BaseError } from "../../errors/base_error.ts";
import type { EncodeError } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import type { Image } from "../../image/image.ts";
import { encode } from "../../netpbm/encode.ts";
import { isPlain, mediaType } from "../../netpbm/formats.ts";
import { encodePng } from "../../png/encode.ts";
import { toRgba } from "../../transform/rgba.ts";
import { toRgb } from "../../transform/throwing.ts";
import type { SaveFormat, Tone } from "../protocol.ts";
import { developed, netpbmFormatOf, UNCHANGED } from "./content.ts";
import type { Content } from "./frame_reader.ts";

const JPEG_QUALITY = 0.92;
/** libjpeg writes no more than this a side, and a browser then crops without a word. */
const JPEG_LONGEST_SIDE = 65500;

export class CannotSave extends BaseError<Explanation> {
  readonly _tag = "CannotSave";
}

/** PNG and JPEG get the tone that is shown. Netpbm keeps the file's own samples. */
export function save(content: Content, tone: Tone, format: SaveFormat): Effect.Effect<Blob, EncodeError | CannotSave> {
  if (format === "jpeg") return asJpeg(developed(content, tone, 255));
  if (format === "png") {
    // A few levels, bent by a curve, would fall together.
    const shallow = !("image" in content) && content.maxval < 255 && (tone.normalize || tone.srgb);
    const png = encodePng(developed(content, tone, shallow ? 255 : undefined));
    return Effect.map(png, (bytes) => new Blob([bytes], { type: "image/png" }));
  }
  const image = "image" in content ? developed(content, UNCHANGED) : content;
  const options = { format: netpbmFormatOf(image), plain: image.magic !== undefined && isPlain(image.magic) };
  return Effect.map(encode(image, options), (bytes) => new Blob([bytes], { type: mediaType(options.format) }));
}

function asJpeg(image: Image): Effect.Effect<Blob, CannotSave> {
  const { width, height } = image;
  const refusal = (): CannotSave =>
    new CannotSave({ message: `the browser makes no JPEG of ${width}x${height} pixels`, help: "save it as PNG" });
  if (Math.max(width, height) > JPEG_LONGEST_SIDE) return Effect.fail(refusal());
  return Effect.tryPromise({
    try(): Promise<Blob> {
      const canvas = new OffscreenCanvas(width, height);
      canvas.getContext("2d")?.putImageData(new ImageData(toRgba(toRgb(image)).data, width, height), 0, 0);
      return canvas.convertToBlob({ type: "image/jpeg", quality: JPEG_QUALITY });
    },
    catch: refusal,
  });
}
