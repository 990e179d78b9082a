/** The records of the options for the details of an output format. */

import { checkedWhole, checkOneOf } from "../errors/arguments.ts";
import { satisfying, trueOrFalse } from "../options/check.ts";
import { decimal, oneOf, wholeNumber } from "../options/flag_values.ts";
import { type Option, option } from "../options/option.ts";
import { DEFAULT_QUALITY } from "./jpeg/quality.ts";
import { LAYOUT_NAMES, type LayoutName } from "./raw/layouts.ts";

/** Write the samples of a PPM, PGM or PBM as text. Such a file holds one image. */
export const plain: Option<boolean> = /* @__PURE__ */ option(() => ({
  check: trueOrFalse,
  needs: "a plain form",
  flags: [{ name: "plain", sets: true, elsewhere: ["ascii", "text"], help: "write samples as text (P3, P2 or P1)" }],
}));

/** How `raw` output stores a pixel, such as `rgb565le`. It may be any layout that can be read. */
export const layout: Option<LayoutName> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkOneOf(name, value, LAYOUT_NAMES),
  needs: "a choice of layout",
  elsewhere: { pixfmt: '"layout"' },
  flags: [{
    name: "layout",
    placeholder: "NAME",
    ...oneOf(LAYOUT_NAMES),
    help: "write pixels with no header, in any layout that --raw reads, such as rgb565le, monow or yuv420p",
  }],
}));

/** The quality of a JPEG, from 1 to 100. The default is 90. */
export const quality: Option<number> = /* @__PURE__ */ option(() => ({
  check: (value, name) => checkedWhole(name, value, 1, 100),
  needs: "a choice of quality",
  flags: [{
    name: "quality",
    ...wholeNumber(1, 100),
    help: `the quality of a JPEG, from 1 to 100 (default ${DEFAULT_QUALITY})`,
  }],
}));

/** Frames in a second of a GIF, at most 50. Without it, a frame keeps its `delay`, or else is shown for 40 ms. */
export const fps: Option<number> = /* @__PURE__ */ option(() => {
  // A GIF counts in hundredths of a second, and browsers show a frame of less than two of them for ten.
  const isRate = (value: number): boolean => value >= 0.01 && value <= 50;
  const expected = "a number from 0.01 to 50, because browsers slow down a GIF that is faster";
  return {
    check: satisfying(isRate, expected),
    needs: "an animation",
    flags: [{
      name: "fps",
      elsewhere: ["delay", "framerate"],
      placeholder: "N",
      expected,
      help: "the frames in a second of a GIF, at most 50 (default 25; a GIF input keeps its own timing)",
      parse: decimal(isRate),
    }],
  };
});
