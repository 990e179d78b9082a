/**
 * Every format, as plain data. A record cannot import its reader and its writer, not even lazily: a bundler would then put
 * all of them into every bundle. So `family` names them, and `Code` finds them.
 */

import type { Format as NetpbmName } from "../netpbm/formats.ts";
import type { Capacity } from "../transform/capacity.ts";

export type FormatName = NetpbmName | "png" | "jpeg" | "gif" | "pfm" | "csv" | "npy" | "raw";

/** The formats that share a reader and a writer. `readImage` gives this as `format`. */
export type Family = Exclude<FormatName, NetpbmName> | "netpbm";

export interface FileFormat extends Capacity {
  readonly name: FormatName;
  readonly family: Family;
  /** The first is the usual one. */
  readonly extensions: readonly string[];
  readonly mediaType: string;
  /** It tests the first `SIGNATURE_BYTES`, one character each. Netpbm has none, because its start may be damaged. */
  readonly signature?: RegExp;
  /** `check` knows its manual page. */
  readonly audited?: boolean;
  /** Those that it has a place for, among the options that only some formats have. */
  readonly options: readonly string[];
  /** The highest resolution that it stores, if that is less than `dpi` allows. */
  readonly mostDpi?: number;
  /** A file can hold several images, unless it is plain. */
  readonly severalImages?: boolean;
  /** Writing it changes the pixels. */
  readonly isLossy?: boolean;
  /** Its writer keeps all of an image in memory. */
  readonly holdsImage?: boolean;
  /** The bytes that its writer needs for each pixel of the first image and of later ones, if the image takes fewer. */
  readonly workingBytes?: readonly [first: number, later: number];
}

export const SIGNATURE_BYTES = 4;

function netpbm(name: NetpbmName, kind: string, channels: Capacity["channels"], options: string[]): FileFormat {
  return {
    name,
    family: "netpbm",
    extensions: [name],
    mediaType: `image/x-portable-${kind}`,
    audited: true,
    channels,
    samples: "integers",
    severalImages: true,
    options: ["comment", ...options],
  };
}

export const PPM: FileFormat = /* @__PURE__ */ netpbm("ppm", "pixmap", "rgb", ["plain", "maxval"]);

/** It also stands for any Netpbm input. */
export const PNM: FileFormat = /* @__PURE__ */ netpbm("pnm", "anymap", "rgb", [
  "plain",
  "maxval",
  "threshold",
  "dither",
]);

/** PF4 has alpha, and PH and Ph have half floats. */
export const PFM_START: RegExp = /^P(F4|[FfHh])\s/;

export const BARE_PIXELS: FileFormat = {
  name: "raw",
  family: "raw",
  extensions: ["raw"],
  mediaType: "application/octet-stream",
  channels: "any",
  samples: "integers",
  severalImages: true,
  options: ["maxval", "threshold", "dither", "layout"],
};

export const FORMATS: readonly FileFormat[] = [
  PPM,
  /* @__PURE__ */ netpbm("pgm", "graymap", "gray", ["plain", "maxval"]),
  /* @__PURE__ */ netpbm("pbm", "bitmap", "bitmap", ["plain", "threshold", "dither"]),
  /* @__PURE__ */ netpbm("pam", "arbitrarymap", "any", ["maxval", "threshold", "dither"]),
  PNM,
  {
    name: "png",
    family: "png",
    extensions: ["png"],
    mediaType: "image/png",
    signature: /^\x89PNG/,
    channels: "rgba",
    samples: "integers",
    options: ["maxval", "threshold", "dither", "comment", "dpi"],
  },
  {
    name: "jpeg",
    family: "jpeg",
    extensions: ["jpg", "jpeg"],
    mediaType: "image/jpeg",
    signature: /^\xff\xd8\xff/,
    channels: "rgb",
    samples: "bytes",
    isLossy: true,
    holdsImage: true,
    options: ["maxval", "threshold", "dither", "quality", "dpi"],
    mostDpi: 65535,
  },
  {
    name: "gif",
    family: "gif",
    extensions: ["gif"],
    mediaType: "image/gif",
    signature: /^GIF8/,
    channels: "rgba",
    samples: "bytes",
    isLossy: true,
    holdsImage: true,
    workingBytes: [6, 11],
    severalImages: true,
    options: ["maxval", "threshold", "dither", "fps"],
  },
  {
    name: "pfm",
    family: "pfm",
    extensions: ["pfm"],
    mediaType: "image/x-portable-floatmap",
    signature: PFM_START,
    audited: true,
    channels: "rgb",
    samples: "floats",
    holdsImage: true,
    options: [],
  },
  {
    name: "csv",
    family: "csv",
    extensions: ["csv"],
    mediaType: "text/csv",
    channels: "any",
    samples: "any",
    options: ["maxval", "threshold", "dither"],
  },
  {
    name: "npy",
    family: "npy",
    extensions: ["npy"],
    mediaType: "application/x-npy",
    signature: /^\x93NUM/,
    channels: "any",
    samples: "any",
    options: ["maxval", "threshold", "dither"],
  },
  BARE_PIXELS,
];
