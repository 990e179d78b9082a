/** The records of the options that say how to read the input. Each applies to the formats that have it. */

import { checkedWhole, checkOneOf } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import { type Mode, MODES } from "../errors/mode.ts";
import { MAX_MAXVAL } from "../image/image.ts";
import type { Override } from "../image/override.ts";
import { checkFields, trueOrFalse } from "../options/check.ts";
import { asField, oneOf, PIXEL_SIZE, wholeNumber } from "../options/flag_values.ts";
import { type Option, option } from "../options/option.ts";
import { framesOf, isLayoutName, isTextLayout, LAYOUT_NAMES, type RawOptions, rawRowLength } from "./raw/layouts.ts";

/** Read pixels that have no header. */
export const raw: Option<RawOptions> = /* @__PURE__ */ option(() => ({
  check(value, name): void {
    checkFields(name, value, ["width", "height", "layout", "stride"]);
    const frames = framesOf(value);
    checkedWhole("raw.width", frames.width, 1);
    checkedWhole("raw.height", frames.height, 1);
    checkOneOf("raw.layout", frames.layout, LAYOUT_NAMES);
    if (frames.stride === undefined) return;
    if (isTextLayout(frames.layout)) {
      throw new InvalidOption({ option: "raw.stride", message: "raw.stride is for binary pixels, and not for text" });
    }
    checkedWhole("raw.stride", frames.stride, rawRowLength(frames));
  },
  elsewhere: { stride: "{ raw: { stride } }" },
  flags: [{
    name: "raw",
    elsewhere: ["pix_fmt"],
    placeholder: "WxH[:LAYOUT]",
    expected: `a width and a height from 1 up, such as 640x480, which may be followed by a colon and one of ${
      LAYOUT_NAMES.join(", ")
    }`,
    help: `read pixels that have no header; LAYOUT is one of ${LAYOUT_NAMES.join(", ").replace(",", " (default),")}`,
    parse(text): RawOptions | undefined {
      const [size, layout = "rgb24", ...extra] = text.toLowerCase().split(":");
      const parsed = PIXEL_SIZE.parse(size);
      return parsed && isLayoutName(layout) && extra.length === 0 ? { ...parsed, layout } : undefined;
    },
    print: (value) => `${value.width}x${value.height}:${framesOf(value).layout}`,
  }, {
    name: "stride",
    elsewhere: ["pitch", "linesize"],
    ...asField("stride", wholeNumber(1)),
    help: "with --raw, the bytes from the start of one row to the start of the next",
    print: ({ stride }) => stride,
    faultIn({ width, height, layout, stride = 0 }): { message: string; help?: string } | undefined {
      if (!width || !height || !layout) {
        return { message: "--stride is for pixels that have no header", help: "give their size too: --raw WxH" };
      }
      if (isTextLayout(layout)) return { message: "--stride is for binary pixels, and not for text" };
      const row = rawRowLength({ width, height, layout });
      if (stride >= row) return undefined;
      const message = `--stride is ${stride}, but a row of ${width} ${layout} pixels has ${row} bytes`;
      return { message, help: "give the stride in bytes, not in pixels" };
    },
  }],
}));

/** Use these values in place of those in each Netpbm header. */
export const override: Option<Override> = /* @__PURE__ */ option(() => ({
  check(value, name): void {
    checkFields(name, value, ["width", "height", "maxval"]);
    for (const [field, number] of Object.entries(value)) {
      if (number !== undefined) {
        checkedWhole(`${name}.${field}`, number, 1, field === "maxval" ? MAX_MAXVAL : undefined);
      }
    }
  },
  elsewhere: { inputsize: "{ override: { width, height } }", inputmaxval: "{ override: { maxval } }" },
  flags: [{
    name: "input-size",
    elsewhere: ["size"],
    ...PIXEL_SIZE,
    help: "use this size in place of the one in a Netpbm header; it does not resize",
    print: ({ width, height }) => width && `${width}x${height}`,
  }, {
    name: "input-maxval",
    ...asField("maxval", wholeNumber(1, MAX_MAXVAL)),
    help: "use this maxval in place of the one in a Netpbm header, or for rgbtext and graytext",
    print: ({ maxval }) => maxval,
  }],
}));

/**
 * The byte order of 16-bit Netpbm samples, which is `big` by default, or of a PFM whose scale factor has the wrong sign.
 * Some cameras and programs write `little`.
 */
export const byteOrder: Option<"big" | "little"> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkOneOf(name, value, ["big", "little"]),
  flags: [{
    name: "byte-order",
    elsewhere: ["endian", "little-endian"],
    placeholder: "ORDER",
    ...oneOf(["big", "little"] as const),
    help: "the byte order of 16-bit Netpbm input, which is big by default, or of a PFM: big or little",
  }],
}));

/** How to treat mistakes in a file. It is `lenient` by default. `strict` differs from that only for Netpbm. */
export const mode: Option<Mode> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkOneOf(name, value, MODES),
  elsewhere: { repair: '{ mode: "repair" }', strict: '{ mode: "strict" }' },
  flags: [
    { name: "repair", sets: "repair", help: "repair the mistakes in a file, and say what was changed" },
    {
      name: "strict",
      sets: "strict",
      help: "accept only what the Netpbm manual allows; other formats are read as usual",
    },
  ],
}));

/** Give a PNG the maxval that its sBIT chunk states, such as 1023 for 10 bits stored in 16. */
export const significantBits: Option<boolean> = /* @__PURE__ */ option(() => ({
  check: trueOrFalse,
  flags: [{ name: "sbit", sets: true, help: "read a PNG with the maxval that its sBIT chunk gives" }],
}));

/** `false` keeps the samples of a JPEG or PNG as they are stored. By default, other primaries are converted to sRGB. */
export const profile: Option<boolean> = /* @__PURE__ */ option(() => ({
  check: trueOrFalse,
  elsewhere: { noprofile: "{ profile: false }", ignoreIcc: "{ profile: false }" },
  flags: [{
    name: "no-profile",
    sets: false,
    help: "keep the samples of a JPEG or PNG as they are stored, and do not convert its colours to sRGB",
  }],
}));
