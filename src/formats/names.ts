/** From names and signatures to formats, and back. */

import { latin1 } from "../bytes/bytes.ts";
import { listOf } from "../bytes/text.ts";
import { InvalidOption } from "../errors/errors.ts";
import type { Magic } from "../image/image.ts";
import { formatOf, isMagic } from "../netpbm/formats.ts";
import { type Family, type FileFormat, type FormatName, FORMATS, PNM, SIGNATURE_BYTES } from "./formats.ts";

/** By its name, or by one of its extensions. */
export function formatNamed(name: string): FileFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions.includes(name));
}

export function formatByStart(start: Uint8Array): FileFormat | undefined {
  const text = latin1(start.subarray(0, SIGNATURE_BYTES));
  return FORMATS.find(({ signature }) => signature?.test(text));
}

/** Whether such a file says how to read it. */
export function hasHeader({ family, signature }: FileFormat): boolean {
  return family === "netpbm" || signature !== undefined;
}

/** The format with a header that the extension of a file names, with or without `.gz`. */
export function formatOfImageName(name: string): FileFormat | undefined {
  const format = formatNamed(/[^\\/]\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "");
  return format && hasHeader(format) ? format : undefined;
}

export function isImageName(name: string): boolean {
  return formatOfImageName(name) !== undefined;
}

/** "PPM, PGM, ... or NPY", for messages. */
export function inputNames(word: "and" | "or"): string {
  const inputs = FORMATS.filter((format) => hasHeader(format) && format !== PNM);
  return listOf(inputs.map(({ name }) => name.toUpperCase()), word);
}

export function outputNames(word: "and" | "or", test: (format: FileFormat) => boolean = () => true): string {
  return listOf(FORMATS.filter(test).map(({ name }) => name), word);
}

/** A value of the option `to`, a magic number, or the `format` of an image that was read. */
type AnyName = FormatName | Family | Magic | (string & Record<never, never>);

/**
 * Returns the usual media type of a format or a magic number. Those of Netpbm are not registered with IANA.
 *
 * @example
 * ```ts
 * import { mediaType } from "@pixmap/ppm";
 * import assert from "node:assert/strict";
 *
 * assert.equal(mediaType("P6"), "image/x-portable-pixmap");
 * assert.equal(mediaType("jpeg"), "image/jpeg");
 * ```
 */
export function mediaType(format: AnyName): string {
  return checkedFormat(format).mediaType;
}

/** Returns the usual file extension of a format or a magic number, with its dot: `.ppm` for `P3` and `P6`. */
export function extension(format: AnyName): string {
  return `.${checkedFormat(format).extensions[0]}`;
}

function checkedFormat(value: AnyName): FileFormat {
  const format = value === "netpbm" ? PNM : formatNamed(isMagic(value) ? formatOf(value) : value);
  if (format) return format;
  const expected = `netpbm, ${outputNames("or")}, or a magic number from P1 to P7`;
  throw new InvalidOption({ option: "format", value, expected });
}
