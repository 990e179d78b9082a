/** Guesses at why a raw raster makes no sense, from the bytes around the place where that showed. */

import { latin1 } from "../../bytes/bytes.ts";
import type { Explanation } from "../../errors/place.ts";
import { type DecodedHeader, imageSamples } from "../../image/image.ts";
import { isPbm } from "../formats.ts";
import { REPAIR_HINT } from "./inquiry/findings.ts";

/** How many bytes on each side of a place a guess looks at. Under the input's `HISTORY`. */
export const EVIDENCE_LENGTH = 40;

/** Only what decimal samples are written with, the letters of "nan" and "inf" included. */
export function couldBeDecimalText(bytes: Uint8Array): boolean {
  return /^[\t-\r \d.+\-aefinty()d]*$/i.test(withoutComments(bytes));
}

/** A flat gray picture can consist of digits too, so it takes separate numbers to convince. */
export function looksLikeDecimalText(bytes: Uint8Array, header: DecodedHeader): boolean {
  if (!couldBeDecimalText(bytes)) return false;
  const text = withoutComments(bytes);
  if (isPbm(header.magic)) return /^[\s01]*[01]\s*[01][\s01]*$/.test(text);
  return imageSamples(header) === 1 ? /^\s*\d\d+\s*$/.test(text) : /(\d|nan|inf)\s+-?(\d|nan|inf)/i.test(text);
}

function withoutComments(bytes: Uint8Array): string {
  return latin1(bytes).replace(/#[\t -~]*/g, "");
}

export function decimalTextCause({ magic }: DecodedHeader): Explanation {
  if (magic === "P7") {
    return {
      message: "the raster looks like decimal text, which PAM does not allow",
      help: `write bytes${REPAIR_HINT}`,
    };
  }
  const plainMagic = `P${Number(magic[1]) - 3}`;
  return {
    message: `the raster looks like decimal text, so ${plainMagic} was probably meant`,
    help: `${magic} is for bytes: change it to ${plainMagic}${REPAIR_HINT}`,
  };
}

export const UTF8_CAUSE: Explanation = {
  message: "the raster seems to have gone through UTF-8, which makes two bytes of each one above 127",
  help: `write the samples as bytes, not as characters of a string${REPAIR_HINT}`,
};

/** Adds a likely cause to what was found. Its cure replaces the general one. */
export function because(finding: Explanation, cause: Explanation | undefined): Explanation {
  return cause ? { message: `${finding.message}; ${cause.message}`, help: cause.help } : finding;
}
