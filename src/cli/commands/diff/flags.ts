/** The flags of `diff`. */
import { frame } from "../../../convert/image_options.ts";
import { type Allowance, isAllowance } from "../../../measure/comparison/verdict.ts";
import { decimal, wholeNumber } from "../../../options/flag_values.ts";
import type { Option, Switch, ValueFlag } from "../../../options/option.ts";
import { OUT_DIRECTORY, OUT_FILE, withHelp } from "../../arguments/flags.ts";

export const TOLERANCE: ValueFlag<number> = {
  name: "tolerance",
  placeholder: "N",
  expected: "a number from 0 up",
  help: "count two samples as equal if they differ by at most N, measured with the larger maxval (default 0)",
  parse: decimal(Number.isFinite),
};

export const ALLOW: ValueFlag<Allowance> = {
  name: "allow",
  placeholder: "N",
  expected: "a number of pixels such as 10, or a percentage such as 0.5%",
  help: "pass even if this many pixels differ; 0.5% means that part of all pixels",
  parse: (text) => text.endsWith("%") && isAllowance(text) ? text : wholeNumber(0).parse(text),
};

export const MIN_PSNR: ValueFlag<number> = {
  name: "min-psnr",
  elsewhere: ["psnr"],
  placeholder: "DB",
  expected: "a number of decibels, such as 30",
  help: "pass if every channel has at least this PSNR; 30 allows the noise of most renders",
  parse: decimal(Number.isFinite),
};

export const ONE_FRAME: Option<number> = withHelp(
  frame,
  "compare only image N of each file that holds several; the first image is 0",
);

export const CSV: Switch = { name: "csv", help: "print a table for a spreadsheet" };

export const MARKS: ValueFlag<string> = {
  ...OUT_FILE,
  help: "write a pale copy of the reference with the differing pixels in red; with --min-psnr, noise is left out",
};

export const MARKS_DIR: ValueFlag<string> = {
  ...OUT_DIRECTORY,
  help: "write such a picture into DIR for each file that fails",
};
