/** JPEG as an output format. It uses libjpeg-turbo, because mozjpeg took twice as long. */

import * as Result from "effect/Result";
import { viewOf } from "../bytes/bytes.ts";
import { checkedWhole } from "../errors/arguments.ts";
import { refuse } from "../errors/errors.ts";
import { requireLayout } from "../image/channels.ts";
import { type FileWriter, tooLargeFor, wholeImageWriter } from "../image/encoder.ts";
import { type Header, imageSamples, rowSamples, type Size, type Values } from "../image/image.ts";
import { scaleMap } from "../image/samples.ts";
import { library } from "./emscripten.ts";
import { readMarkers } from "./markers.ts";
import { encoderWasm } from "./wasm_files.ts";
import start from "@cornerstonejs/codec-libjpeg-turbo-8bit/wasmjs";

/** Options of `encodeJpeg`. */
export interface JpegEncodeOptions {
  /** From 1 to 100. The default is 90. */
  readonly quality?: number;
}

/** What we use of the package. Each buffer is a view of the library's memory. */
interface TurboEncoder {
  getDecodedBuffer(frame: Size & { bitsPerSample: number; componentCount: number; isSigned: false }): Uint8Array;
  setQuality(quality: number): void;
  setProgressive(progressive: 1): void;
  setSubSampling(kind: number): void;
  encode(): void;
  getEncodedBuffer(): Uint8Array;
  delete(): void;
}

const turbo = /* @__PURE__ */ library<{ JPEGEncoder: new () => TurboEncoder }>(start, encoderWasm);

const SAMPLING = { fullColor: 0, halfColor: 2 };
const LONGEST_SIDE = 65500;
/** The library has 2 GiB, and needs up to six bytes for each sample. */
const MOST_SAMPLES = 3e8;
/** Above this, quality 90 still halves the resolution of colour, as cameras do: no screen shows it, and it halves the time. */
const SMALL_PIXELS = 4e6;

export function jpegWriter({ quality = 90 }: JpegEncodeOptions): FileWriter {
  checkedWhole("quality", quality, 1, 100);
  const begin: FileWriter["begin"] = (header) =>
    Result.flatMap(requireLayout(header), ({ alpha }) => {
      if (alpha) {
        return refuse("the image has alpha, which JPEG cannot hold", "use PNG, or remove the alpha with toRgb");
      }
      if (Math.max(header.width, header.height) > LONGEST_SIDE) return tooLargeFor("JPEG", header, LONGEST_SIDE);
      if (imageSamples(header) > MOST_SAMPLES) {
        return refuse(
          `a ${header.width}x${header.height} picture is too large for the JPEG encoder`,
          "write PNG, or make it smaller with --resize",
        );
      }
      return Result.succeed(wholeImageWriter(header, (data) => [encoded(header, data, quality)]));
    });
  return { begin };
}

/**
 * The package fails if the file is larger than its buffer for the samples, as that of a tiny or noisy picture is. So it
 * gets whole blocks of 8 x 8, which is what libjpeg would make anyway, and is told that a sample takes more bytes.
 */
function encoded(header: Header, data: Values, quality: number): Uint8Array {
  const { channels } = header;
  const [width, height] = [header.width, header.height].map((length) => 8 * Math.ceil(length / 8));
  const room = Math.min((quality > 90 ? 2 : 1) + Math.floor(2 ** 16 / (width * height * channels)), 31);
  const { result } = turbo(({ JPEGEncoder }) => {
    const encoder = JPEGEncoder && new JPEGEncoder();
    if (!encoder) throw new Error("the JPEG encoder did not start");
    const frame = { width, height, bitsPerSample: 8 * room, componentCount: channels, isSigned: false } as const;
    copyPadded(header, data, { width, height }, encoder.getDecodedBuffer(frame));
    encoder.setQuality(quality);
    // Only a progressive file gets its own Huffman tables from this package, which makes it 8% smaller.
    encoder.setProgressive(1);
    const keepsColor = quality > 90 || (quality === 90 && width * height <= SMALL_PIXELS);
    encoder.setSubSampling(keepsColor ? SAMPLING.fullColor : SAMPLING.halfColor);
    encoder.encode();
    const file = new Uint8Array(encoder.getEncodedBuffer());
    encoder.delete();
    return file;
  });
  // The picture has been checked, so only a lack of memory is left.
  const file = Result.getOrThrowWith(
    result,
    (cause) => new RangeError("the JPEG encoder ran out of memory", { cause }),
  );
  const sizeAt = (readMarkers(file).frame?.offset ?? 0) + 5;
  viewOf(file).setUint32(sizeAt, header.height * 2 ** 16 + header.width);
  return file;
}

/** Scales to 8 bits, and repeats the last column and the last row. */
function copyPadded(header: Header, data: Values, { width, height }: Size, target: Uint8Array): void {
  const [{ channels, maxval }, length] = [header, rowSamples(header)];
  const scale = maxval === 255 ? undefined : scaleMap(maxval, 255);
  for (let y = 0; y < height; y++) {
    const [from, row] = [Math.min(y, header.height - 1) * length, target.subarray(y * width * channels)];
    if (scale) scale(data.subarray(from, from + length), row.subarray(0, length));
    else row.set(data.subarray(from, from + length));
    for (let i = length; i < width * channels; i++) row[i] = row[i - channels];
  }
}
