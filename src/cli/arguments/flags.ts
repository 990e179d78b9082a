/** The flags that several commands have. */

import * as Result from "effect/Result";
import { isLayoutName, LAYOUT_NAMES, type RawFrames, rawRowLength } from "../../formats/raw/layouts.ts";
import { isTextLayout } from "../../errors/remedy.ts";
import { RIVAL_OPTIONS } from "../../errors/rival_options.ts";
import { MAX_MAXVAL } from "../../image/image.ts";
import type { Limits } from "../../image/limits.ts";
import type { ReadOptions } from "../../image/read_options.ts";
import type { Usage } from "../errors.ts";
import { type Arguments, type Flag, type Option, type Switch, usage } from "./arguments.ts";
import { oneOf, PIXEL_SIZE, realNumber, SIZE, wholeNumber } from "./flag_values.ts";

const NOT_FINITE = new Map([["inf", Infinity], ["-inf", -Infinity], ["nan", NaN]]);

export const HELP: Switch = { name: "help", short: "h", help: "show this help" };
export const QUIET: Switch = { name: "quiet", short: "q", help: "do not print progress, warnings or a summary" };
export const JSON_OUTPUT: Switch = { name: "json", help: "print JSON" };
export const FRAME: Option<number> = {
  name: "frame",
  ...wholeNumber(0),
  help: "use only image N; the first image is 0",
};

export const OUT_FILE: Omit<Option<string>, "help"> = {
  name: "out",
  short: "o",
  elsewhere: ["output"],
  placeholder: "FILE",
  expected: "the name of a file",
  parse: (text) => text || undefined,
};

export const OUT_DIRECTORY: Omit<Option<string>, "help"> = {
  name: "out-dir",
  elsewhere: ["output-dir", "path"],
  placeholder: "DIR",
  expected: "the path of a directory",
  parse: (text) => text || undefined,
};

export const NO_DATA: Omit<Option<number>, "help"> = {
  name: "ignore",
  elsewhere: ["nodata"],
  placeholder: "N",
  expected: "a number, such as 0, -9999 or inf",
  parse: (text) => realNumber(text) ?? NOT_FINITE.get(text.toLowerCase().replace(/^\+|(?<=inf)inity$/g, "")),
};

export const STRICT: Switch = {
  name: "strict",
  help: "accept only what the Netpbm manual allows; other formats are read as usual",
};
export const REPAIR: Switch = { name: "repair", help: "repair the mistakes in a file, and say what was changed" };
export const RAW: Option<RawFrames> = {
  name: "raw",
  elsewhere: ["pix_fmt"],
  placeholder: "WxH[:LAYOUT]",
  expected: `a width and a height from 1 up, such as 640x480, which may be followed by a colon and one of ${
    LAYOUT_NAMES.join(", ")
  }`,
  help: `read pixels that have no header; LAYOUT is one of ${LAYOUT_NAMES.join(", ").replace(",", " (default),")}`,
  parse(text): RawFrames | undefined {
    const [size, layout = "rgb24", ...extra] = text.toLowerCase().split(":");
    const parsed = PIXEL_SIZE.parse(size);
    return parsed && isLayoutName(layout) && extra.length === 0 ? { ...parsed, layout } : undefined;
  },
};
const STRIDE: Option<number> = {
  name: "stride",
  elsewhere: ["pitch", "linesize"],
  ...wholeNumber(1),
  help: "with --raw, the bytes from the start of one row to the start of the next",
};
const TRUE_SIZE: Option<{ width: number; height: number }> = {
  name: "input-size",
  formerly: "size",
  ...PIXEL_SIZE,
  help: "use this size in place of the one in a Netpbm header; it does not resize",
};
const INPUT_MAXVAL: Option<number> = {
  name: "input-maxval",
  ...wholeNumber(1, MAX_MAXVAL),
  help: "use this maxval in place of the one in a Netpbm header, or for rgbtext and graytext",
};
const BYTE_ORDER: Option<"big" | "little"> = {
  name: "byte-order",
  elsewhere: ["endian", "little-endian"],
  placeholder: "ORDER",
  ...oneOf(["big", "little"]),
  help: "the byte order of 16-bit Netpbm input, which is big by default, or of a PFM: big or little",
};
const SBIT: Switch = { name: "sbit", help: "read a PNG with the maxval that its sBIT chunk gives" };
const NO_PROFILE: Switch = {
  name: "no-profile",
  help: "keep the samples of a JPEG or PNG as they are stored, and do not convert its colours to sRGB",
};
const MAX_HEADER: Option<number> = { name: "max-header", ...SIZE, help: "the largest header to accept (default 1M)" };
const MAX_ROW: Option<number> = { name: "max-row", ...SIZE, help: "the largest row to accept (default 256M)" };
const MAX_IMAGE: Option<number> = {
  name: "max-image",
  ...SIZE,
  help: "the largest image to hold in memory (default 1G)",
};

export const LIMIT_FLAGS: readonly Flag[] = [MAX_HEADER, MAX_ROW, MAX_IMAGE];
/** Those that make sense for `check` too. */
export const CHECK_FLAGS: readonly Flag[] = [TRUE_SIZE, INPUT_MAXVAL, BYTE_ORDER, ...LIMIT_FLAGS];
/** The rare ones. `REPAIR` is not among them. */
export const READ_FLAGS: readonly Flag[] = [STRICT, RAW, STRIDE, SBIT, NO_PROFILE, ...CHECK_FLAGS];

/** The pairs that no command takes together. A remedy that has one of a pair says to leave out the other. */
export function rivalFlags(raw: RawFrames | undefined): (readonly [string, string])[] {
  return [
    ["--strict", "--repair"],
    ...RIVAL_OPTIONS.flatMap(([a, b]) => flagsFor(b, raw).map((flag) => [`--${a}`, flag] as const)),
    ["--out", "--out-dir"],
    ["--csv", "--json"],
    ["--out", "--csv"],
  ];
}

function flagsFor(option: string, raw: RawFrames | undefined): string[] {
  if (option === "override") return isTextLayout(raw?.layout) ? ["--input-size"] : ["--input-size", "--input-maxval"];
  return [option === "byteOrder" ? "--byte-order" : `--${option}`];
}

export function limitsOf(args: Arguments): Limits {
  return { header: args.get(MAX_HEADER), row: args.get(MAX_ROW), image: args.get(MAX_IMAGE) };
}

export function readOptionsOf(args: Arguments): Result.Result<ReadOptions, Usage> {
  const frames = args.get(RAW);
  const stride = args.get(STRIDE);
  if (stride && !frames) return usage("--stride is for pixels that have no header", "give their size too: --raw WxH");
  if (stride && isTextLayout(frames?.layout)) return usage("--stride is for binary pixels, and not for text");
  if (stride && frames && stride < rawRowLength(frames)) {
    return usage(
      `--stride is ${stride}, but a row of ${frames.width} ${frames.layout} pixels has ${rawRowLength(frames)} bytes`,
      "give the stride in bytes, not in pixels",
    );
  }
  return Result.succeed({
    mode: args.has(STRICT) ? "strict" : args.has(REPAIR) ? "repair" : "lenient",
    limits: limitsOf(args),
    override: { ...args.get(TRUE_SIZE), maxval: args.get(INPUT_MAXVAL) },
    raw: frames && { ...frames, stride },
    byteOrder: args.get(BYTE_ORDER),
    significantBits: args.has(SBIT),
    profile: !args.has(NO_PROFILE),
  });
}
