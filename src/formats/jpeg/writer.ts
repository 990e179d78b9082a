/** JPEG as an output format. It is baseline, because small decoders cannot read progressive files. */

import { encodeJpeg } from "@jimp/jpeg-js";
import * as Result from "effect/Result";
import { asBytes } from "../../bytes/bytes.ts";
import { refuse, type UnsupportedFormat } from "../../errors/errors.ts";
import { requireLayout } from "../../image/channels.ts";
import { type FileWriter, tooLargeFor } from "../../image/encoder.ts";
import type { Header, Values } from "../../image/image.ts";
import { scaleMap } from "../../image/samples.ts";
import type { FormatOptions } from "../code.ts";
import { writeDensity } from "./density.ts";
import { DEFAULT_QUALITY } from "./quality.ts";

/** The format allows 65535, but libjpeg and so most programs read no more than this. */
const LONGEST_SIDE = 65500;
/** Above this, quality 90 still halves the resolution of colour, as cameras do: no screen shows it, and it saves time. */
const SMALL_PIXELS = 4e6;

export function jpegWriter({ quality = DEFAULT_QUALITY }: FormatOptions): FileWriter {
  const begin: FileWriter["begin"] = (header) =>
    Result.flatMap(requireLayout(header), ({ alpha }) => {
      if (alpha) {
        return refuse("the image has alpha, which JPEG cannot hold", "use PNG, or remove the alpha with toRgb");
      }
      if (Math.max(header.width, header.height) > LONGEST_SIDE) return tooLargeFor("JPEG", header, LONGEST_SIDE);
      return Result.succeed({ encode: (data: Values) => encoded(header, data, quality) });
    });
  return { begin };
}

function encoded(header: Header, samples: Values, quality: number): Result.Result<Uint8Array, UnsupportedFormat> {
  const { width, height, maxval } = header;
  const data = maxval === 255 ? asBytes(samples) : new Uint8Array(samples.length);
  if (maxval !== 255) scaleMap(maxval, 255)(samples, data);
  const keepsColor = quality > 90 || (quality === 90 && width * height <= SMALL_PIXELS);
  const chromaSubsampling = keepsColor ? "4:4:4" : "4:2:0";
  const file = Result.try(() => encodeJpeg({ width, height, data }, { quality, chromaSubsampling }));
  if (Result.isFailure(file)) {
    return refuse(`the JPEG encoder failed on this ${width}x${height} picture: ${file.failure}`, "write a PNG");
  }
  writeDensity(file.success, header);
  return Result.succeed(file.success);
}
