/** The flags of `convert`. */

import { MAX_MAXVAL } from "../../../image/image.ts";
import type { Color } from "../../../transform/color.ts";
import { isTransfer, type Transfer } from "../../../transform/tone.ts";
import type { Option, Switch } from "../../arguments/arguments.ts";
import { decimal, oneOf, wholeNumber } from "../../arguments/flag_values.ts";
import { OUT_FILE } from "../../arguments/flags.ts";
import { type Target, TARGETS } from "../../images/destination.ts";

/** As CSS has them. */
const NAMED_COLORS = new Map(Object.entries({
  white: "#fff",
  black: "#000",
  gray: "#808080",
  red: "#f00",
  green: "#008000",
  blue: "#00f",
}));

export const TO: Option<Target> = {
  name: "to",
  elsewhere: ["format", "type"],
  placeholder: "FORMAT",
  ...oneOf(TARGETS),
  help: "ppm, pgm, pbm, pam, pnm, png or raw (no header); by default from OUT's extension",
};

export const PLAIN: Switch = {
  name: "plain",
  elsewhere: ["ascii", "text"],
  help: "write samples as text (P3, P2 or P1)",
};

export const MAXVAL: Option<number> = {
  name: "maxval",
  elsewhere: ["depth", "bits"],
  ...wholeNumber(1, MAX_MAXVAL),
  help: "rescale samples: 255 for 8 bits, 65535 for 16",
};

export const TRANSFER: Option<readonly [Transfer, Transfer]> = {
  name: "transfer",
  placeholder: "FROM:TO",
  expected: "two of bt709, srgb and linear, such as linear:srgb",
  help: "change the transfer function, among bt709, srgb and linear",
  parse(text): readonly [Transfer, Transfer] | undefined {
    const [from, to, ...more] = text.toLowerCase().split(":");
    return isTransfer(from) && isTransfer(to) && more.length === 0 ? [from, to] : undefined;
  },
};

export const GAMMA: Option<number> = {
  name: "gamma",
  placeholder: "G",
  expected: "a positive number, such as 2.2",
  help: "raise colours to the power 1/G; above 1 lightens",
  parse: decimal((gamma) => Number.isFinite(gamma) && Number.isFinite(1 / gamma)),
};

export const THRESHOLD: Option<number> = {
  name: "threshold",
  placeholder: "T",
  expected: "a fraction of maxval from 0 to 1, such as 0.5",
  help: "make a bitmap, white from this fraction of maxval up (0.5 for PBM)",
  parse: decimal((fraction) => fraction <= 1),
};

export const BACKGROUND: Option<Color> = {
  name: "background",
  placeholder: "COLOR",
  expected: `#rrggbb, #rgb, R,G,B from 0 to 255, or one of ${[...NAMED_COLORS.keys()].join(", ")}`,
  help: "composite alpha over this: #rrggbb, R,G,B or a name (white)",
  parse: parseColor,
};

export const COMMENT: Option<string> = {
  name: "comment",
  placeholder: "TEXT",
  expected: "the text of the comment",
  help: "add a comment; may be repeated",
  parse: (text) => text,
};

export const STRIP: Switch = { name: "strip", help: "drop the comments of the input" };

export const RAW: Option<{ width: number; height: number }> = {
  name: "raw",
  placeholder: "WxH",
  expected: "a width and a height from 1 up, such as 640x480",
  help: "the input is frames of 8-bit RGB of this size, with no header",
  parse(text): { width: number; height: number } | undefined {
    const [width, height, ...more] = text.toLowerCase().split("x").map(wholeNumber(1).parse);
    return width && height && more.length === 0 ? { width, height } : undefined;
  },
};

export const OUT: Option<string> = { ...OUT_FILE, help: "write to FILE, so that every operand is an input" };

export const FORCE: Switch = {
  name: "force",
  elsewhere: ["overwrite"],
  help: "replace OUT even if it looks like one of the inputs",
};

export const OUT_DIR: Option<string> = {
  name: "out-dir",
  elsewhere: ["output-dir", "path"],
  placeholder: "DIR",
  expected: "the path of a directory",
  help: "convert each input to a file of its own in DIR",
  parse: (text) => text || undefined,
};

function parseColor(text: string): Color | undefined {
  const name = text.toLowerCase();
  const hex = (NAMED_COLORS.get(name) ?? name).replace(/^#(\w)(\w)(\w)$/, "$1$1$2$2$3$3");
  // The `#` may be left out, because a shell takes it for a comment.
  const pairs = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/.exec(hex)?.slice(1);
  const levels = pairs?.map((pair) => parseInt(pair, 16)) ?? text.split(/, ?/).map(wholeNumber(0, 255).parse);
  const [red, green, blue, ...more] = levels;
  return red === undefined || green === undefined || blue === undefined || more.length > 0
    ? undefined
    : [red, green, blue];
}
