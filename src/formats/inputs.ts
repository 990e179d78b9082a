/** The formats that can be read, as plain data. It reaches no decoder, so that a bundle has only those that it uses. */

import { latin1 } from "../bytes/bytes.ts";
import { listOf } from "../bytes/text.ts";
import { PFM_START } from "./pfm/signature.ts";

export interface FormatName {
  readonly name: string;
  readonly mediaType: string;
}

/** A format other than Netpbm. What has none of their signatures is read as Netpbm, whose start may be damaged. */
export interface InputFormat extends FormatName {
  /** It tests the first `SIGNATURE_BYTES`, one character each. */
  readonly signature: RegExp;
  readonly extensions: readonly string[];
  /** `check` knows its manual page. */
  readonly audited?: boolean;
  /** It is not looked for in a directory, because people keep a.jpg beside a.ppm, and the two would collide. */
  readonly onlyByName?: boolean;
}

export const SIGNATURE_BYTES = 4;

export const NETPBM: FormatName = { name: "netpbm", mediaType: "image/x-portable-anymap" };
export const RAW: FormatName = { name: "raw", mediaType: "application/octet-stream" };

export const PNG: InputFormat = { name: "png", mediaType: "image/png", signature: /^\x89PNG/, extensions: ["png"] };

export const PFM: InputFormat = {
  name: "pfm",
  mediaType: "image/x-portable-floatmap",
  signature: PFM_START,
  extensions: ["pfm"],
  audited: true,
};

export const JPEG: InputFormat = {
  name: "jpeg",
  mediaType: "image/jpeg",
  signature: /^\xff\xd8\xff/,
  extensions: ["jpg", "jpeg"],
  onlyByName: true,
};

export const GIF: InputFormat = {
  name: "gif",
  mediaType: "image/gif",
  signature: /^GIF8/,
  extensions: ["gif"],
  onlyByName: true,
};

export const NPY: InputFormat = {
  name: "npy",
  mediaType: "application/x-npy",
  signature: /^\x93NUM/,
  extensions: ["npy"],
  onlyByName: true,
};

export const INPUTS: readonly InputFormat[] = [PFM, PNG, JPEG, GIF, NPY];

const NETPBM_EXTENSIONS = ["ppm", "pgm", "pbm", "pam", "pnm"];

function extensionIn(name: string): string {
  return /[^\\/]\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
}

/** `isImageName` without arrays, which may hold any data. So nobody looks for a picture in one that was not named. */
export function isPictureName(name: string): boolean {
  return isImageName(name) && !NPY.extensions.includes(extensionIn(name));
}

/** Whether a name ends in the extension of an image, with or without `.gz`. */
export function isImageName(name: string, { inDirectory = false } = {}): boolean {
  const extension = extensionIn(name);
  return NETPBM_EXTENSIONS.includes(extension) ||
    INPUTS.some(({ extensions, onlyByName }) => extensions.includes(extension) && !(inDirectory && onlyByName));
}

/** "PPM, PGM, ... or PNG", for messages. */
export function inputNames(word: "and" | "or"): string {
  return listOf(
    ["ppm", "pgm", "pbm", "pam", ...INPUTS.map(({ name }) => name)].map((name) => name.toUpperCase()),
    word,
  );
}

export function formatByStart<Format extends InputFormat>(
  formats: readonly Format[],
  start: Uint8Array,
): Format | undefined {
  const text = latin1(start.subarray(0, SIGNATURE_BYTES));
  return formats.find(({ signature }) => signature.test(text));
}
