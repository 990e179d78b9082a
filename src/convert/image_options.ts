/** The records of the options that choose an image, or change its labels. */

import { checkedWhole } from "../errors/arguments.ts";
import { DPI_RANGE, isDpi } from "../image/image.ts";
import { satisfying, trueOrFalse } from "../options/check.ts";
import { decimal, wholeNumber } from "../options/flag_values.ts";
import { type Option, option } from "../options/option.ts";

/** Use only this image, counted from 0. */
export const frame: Option<number> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkedWhole(name, value, 0),
  flags: [{ name: "frame", elsewhere: ["page"], ...wholeNumber(0), help: "use only image N; the first image is 0" }],
}));

/** Pixels per inch, for a PNG or JPEG. The pixels stay the same. */
export const dpi: Option<number> = /* @__PURE__ */ option(() => ({
  check: satisfying(isDpi, DPI_RANGE),
  needs: "a resolution",
  flags: [{
    name: "dpi",
    elsewhere: ["density", "resolution"],
    placeholder: "N",
    expected: DPI_RANGE,
    help: "store this number of pixels per inch in a PNG or JPEG; the pixels stay the same",
    parse: decimal(isDpi),
  }],
}));

/** One or more comments to add, for Netpbm or PNG. */
export const comment: Option<string | readonly string[]> = /* @__PURE__ */ option(() => ({
  check: satisfying(
    (value) => [value].flat().every((line) => typeof line === "string"),
    "a string, or an array of strings",
  ),
  needs: "a comment",
  flags: [{
    name: "comment",
    repeats: true,
    placeholder: "TEXT",
    expected: "the text of the comment",
    help: "add a comment; you can give this flag several times",
    parse: (text) => text,
  }],
}));

/** Remove the comments of the input. */
export const strip: Option<boolean> = /* @__PURE__ */ option(() => ({
  check: trueOrFalse,
  flags: [{ name: "strip", sets: true, help: "remove the comments of the input; keep no copy of a replaced photo" }],
}));
