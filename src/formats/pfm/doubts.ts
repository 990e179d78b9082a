/** The warnings about a PFM that can be read, but may not give the picture that was meant. */

import { swapQuads } from "../../bytes/bytes.ts";
import { Nonconforming } from "../../errors/errors.ts";
import type { Explanation, Place } from "../../errors/place.ts";
import { byteOrderRemedy, type Remedy } from "../../errors/remedy.ts";
import { withRemedies } from "../../errors/remedy_help.ts";
import { type Warning, warningOf } from "../../errors/warnings.ts";
import type { PfmHeader } from "./grammar.ts";

/** Programs disagree on what these headers mean. */
export function doubts({ scale, splitSize }: PfmHeader, place: Place): Warning[] {
  const warnings: Warning[] = [];
  const factor = Math.abs(scale);
  if (factor !== 1) {
    const found = {
      message: `the scale factor is ${factor}, and was not applied; Netpbm divides by it, and ImageMagick multiplies`,
      help: "write a scale of -1.0",
    };
    const remedies: Remedy[] = [
      { purpose: "divide by it", options: { range: [0, factor] } },
      { purpose: "multiply by it", options: { range: [0, Number((1 / factor).toPrecision(7))] } },
    ];
    warnings.push(warningOf("ScaleFactor", place, withRemedies(found, remedies)));
  }
  if (splitSize) {
    const found = {
      message:
        "the width and height are on separate lines, as Photoshop writes them; Photoshop stores the top row first",
      help: "the picture may be upside down",
    };
    warnings.push(
      warningOf("RowOrder", place, withRemedies(found, [{ purpose: "turn it over", options: { flip: true } }])),
    );
  }
  return warnings;
}

const SAMPLED = 256;

/** In the wrong byte order, most floats are absurdly small or large. */
export function isSwapped(data: Float32Array): boolean {
  const words = new Uint32Array(data.buffer, data.byteOffset, data.length);
  const count = Math.min(words.length, SAMPLED);
  const different = new Set(Array.from({ length: count }, (_, i) => words[Math.floor(i * words.length / count)]));
  const sample = Uint32Array.from(different).filter(Boolean);
  const floats = new Float32Array(sample.buffer);
  const likely = (): number =>
    floats.filter((value) => Math.abs(Math.log10(Math.abs(value))) < 7 || Math.abs(value) === Infinity).length;
  // One value may make sense in the other order by chance, as 1e30 does. But a swapped round number is nearly 0.
  const hasEvidence = sample.length > 1 || floats.some((value) => Math.abs(value) < 1e-37);
  if (!hasEvidence || likely() >= 0.7 * sample.length) return false;
  swapQuads(new DataView(sample.buffer));
  return likely() >= 0.95 * sample.length;
}

export function otherByteOrder(little: boolean): Explanation {
  const other = little ? "big" : "little";
  const found = {
    message: `the floats make sense only as ${other}-endian, but the sign of the scale factor says the opposite`,
    help: `write a scale of ${little ? "1.0" : "-1.0"}`,
  };
  return withRemedies(found, [byteOrderRemedy(other)]);
}

/** No mistake that `otherLayout` knows makes a raster more than this many times as long. */
export const MOST_GROWTH = 4;

/** For a raster with `length` bytes, if that many fit another header exactly. One row more leaves the picture as it is. */
export function otherLayout({ width, height, channels, size }: PfmHeader, length: number): Explanation | undefined {
  const pixels = length / size / channels;
  const samples = length / size / width / height;
  const help = "check that the header matches what was written";
  const found = (cause: string): Explanation => ({
    message: `the raster is longer than the header says; ${cause}`,
    help,
  });
  if (pixels === width * (height + 1)) return undefined;
  if (Number.isInteger(samples)) {
    return found(`it has ${size * samples} bytes for each pixel, and not ${size * channels}`);
  }
  if (pixels % width === 0) return found(`the floats fit ${width}x${pixels / width} pixels`);
  if (pixels % height === 0) return found(`the floats fit ${pixels / height}x${height} pixels`);
  return pixels === (width + 1) * (height + 1) ? found(`the floats fit ${width + 1}x${height + 1} pixels`) : undefined;
}

export function commentInHeader(place: Place): Nonconforming {
  return new Nonconforming({
    ...place,
    rule: "HeaderSyntax",
    message: "the header has a comment, which a PFM does not allow and other readers refuse",
    help: "leave the comment out; ppm convert writes the file without it",
  });
}
