/** The warnings about a PFM that can be read, but may not give the picture that was meant. */

import { swapQuads } from "../bytes/bytes.ts";
import { Nonconforming } from "../errors/errors.ts";
import type { Place } from "../errors/place.ts";
import { byteOrderRemedy, type Remedy } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { type Warning, warningOf } from "../errors/warnings.ts";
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
  const sample = Uint32Array.from({ length: count }, (_, i) => words[Math.floor(i * words.length / count)]).filter(
    Boolean,
  );
  const likely = (): number =>
    new Float32Array(sample.buffer).filter((value) =>
      Math.abs(Math.log10(Math.abs(value))) < 7 || Math.abs(value) === Infinity
    ).length;
  if (likely() >= 0.7 * sample.length) return false;
  swapQuads(new DataView(sample.buffer));
  return likely() >= 0.95 * sample.length;
}

export function otherByteOrder(little: boolean, place: Place): Warning {
  const other = little ? "big" : "little";
  const found = {
    message: `the floats make sense only as ${other}-endian, but the sign of the scale factor says the opposite`,
    help: `write a scale of ${little ? "1.0" : "-1.0"}`,
  };
  return warningOf("Misdescribed", place, withRemedies(found, [byteOrderRemedy(other)]));
}

export function commentInHeader(place: Place): Nonconforming {
  return new Nonconforming({
    ...place,
    rule: "HeaderSyntax",
    message: "the header has a comment, which a PFM does not allow and other readers refuse",
    help: "leave the comment out; ppm convert writes the file without it",
  });
}
