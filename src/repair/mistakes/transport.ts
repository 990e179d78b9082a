/** A raw raster that was taken for text, by its writer or on its way here. */

import { CR, isDigit, isSpace, latin1 } from "../../bytes/bytes.ts";
import { readAsText } from "../../errors/damage.ts";
import type { Explanation } from "../../errors/place.ts";
import { rawMagic } from "../../netpbm/formats.ts";
import { replacementsIn, restore } from "../escapes.ts";
import { OPENING_EVIDENCE } from "../evidence/opening.ts";
import { type Reading, storedBytes, withHeader } from "../reading.ts";
import type { FindCause } from "./cause.ts";
import { rawBytes, stripsUnder, wordCounts } from "./measures.ts";

export const textMode: FindCause = (image, reading) =>
  reading.plain || !reading.afterCrlf || reading.escapes?.crlf || !rawBytes(image, reading).bytes.includes(CR)
    ? undefined
    : { tag: "AmbiguousHeader", rule: "AmbiguousHeader", ...TEXT_MODE, reading: inTextMode(reading) };

export const TEXT_MODE: Explanation = {
  message: "the file was written in Windows text mode, which changes each LF byte in the raster to CR LF",
  help: 'open the file in binary mode: "wb" in C and Python, std::ios::binary in C++',
};

export function inTextMode(reading: Reading): Reading {
  return { ...reading, escapes: { ...reading.escapes, crlf: true } };
}

/** Pixels can have the three bytes of U+FFFD by chance, but then the bytes around them are not UTF-8. */
const LEAST_REPLACEMENTS = 4;

export const replacedBytes: FindCause = (image, reading) => {
  if (reading.plain) return undefined;
  const counts = stripsUnder(image, reading).map(({ values }) => replacementsIn(new Uint8Array(values)));
  return counts.some((count) => count >= LEAST_REPLACEMENTS) ? { ...readAsText("the file"), certain: true } : undefined;
};

export const throughUtf8: FindCause = ({ earlier: { utf8 }, rest, skipped }, reading) => {
  if (reading.plain || !utf8.possible) return undefined;
  const escapes = { ...reading.escapes, utf8: true };
  const wanted = storedBytes(reading) - skipped + utf8.pairs;
  const { impossible, utf8Pairs } = restore(rest.subarray(Number(utf8.inPair)), escapes, wanted);
  return impossible || utf8.pairs + utf8Pairs === 0 ? undefined : {
    tag: "Utf8Raster",
    certain: true,
    message: "the raster seems to have gone through UTF-8, which changes each byte above 127 into two bytes",
    help: "write the samples as bytes, not as characters of a string",
    reading: { ...reading, escapes },
  };
};

export const decimalText: FindCause = (image, reading) => {
  if (image.reading.plain || !image.text) return undefined;
  const { magic } = reading.header;
  const asText = { ...reading, plain: true, escapes: undefined };
  const meant = `P${Number(magic[1]) - 3}`;
  return {
    tag: "TextRaster",
    certain: wordCounts(image, asText).strays.length === 0,
    message: `the raster looks like decimal text, ${
      magic === "P7" ? "which PAM does not allow" : `so ${meant} was probably meant`
    }`,
    help: magic === "P7" ? "write bytes" : `${magic} is for bytes: change it to ${meant}`,
    reading: asText,
  };
};

export const binaryRaster: FindCause = (image, reading) => {
  if (!image.reading.plain || image.rest.length === 0) return undefined;
  const stated = reading.header.magic;
  const magic = rawMagic(reading.header.magic);
  const head = image.rest.subarray(0, OPENING_EVIDENCE);
  return {
    tag: "BinaryRaster",
    certain: head.length >= 16 && 3 * head.filter((byte) => isDigit(byte) || isSpace(byte)).length < head.length &&
      head.some((byte) => byte !== 0),
    message: `the raster holds bytes and not decimal text, so ${magic} was probably meant`,
    help: `${stated} is for text: change it to ${magic}`,
    reading: { ...withHeader(reading, { magic }), plain: false },
  };
};

/** Whether the start of a plain raster has bytes that no text has. */
export function opensAsBytes(opening: string): boolean {
  return /[^\t-\r -~]/.test(opening.replaceAll("\x1b", ""));
}

/** `raster` is all that follows a header that ends in CR LF, and it fits in no way. */
export function powerShellPipe(raster: Uint8Array): Explanation | undefined {
  // Before version 6 each byte above 127 becomes a question mark, and then the three bytes of U+FFFD.
  const counts = new Uint32Array(256);
  for (let i = 0; i < raster.length; i++) counts[raster[i]]++;
  const high = counts.subarray(128).reduce((sum, count) => sum + count);
  const replaced = high === 0 ? counts[0x3f] : Math.min(counts[0xef], counts[0xbf], counts[0xbd]);
  const standsOut = high === 0 ? replaced > 4 * (counts[0x3e] + counts[0x40] + 1) : 6 * replaced > high;
  if (latin1(raster.subarray(-2)) !== "\r\n" || !standsOut || 16 * replaced <= raster.length) return undefined;
  return {
    message: "the raster went through a PowerShell pipe, which replaced each byte above 127, so the samples are lost",
    help: 'before PowerShell 7.4, run the pipe in cmd /c "...", let your program write a file, or write P3',
  };
}
