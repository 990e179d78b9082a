/** The flags of `convert`. */

import { type OutputFormat, outputNamed, outputNames } from "../../../formats/outputs.ts";
import { LAYOUT_NAMES } from "../../../formats/raw/layouts.ts";
import type { ChangeOptions, FormatOptions } from "../../../convert/options.ts";
import type { LayoutName } from "../../../errors/remedy.ts";
import { DPI_RANGE, isDpi, MAX_MAXVAL } from "../../../image/image.ts";
import { DEFAULT_QUALITY, MAX_QUALITY, MIN_QUALITY } from "../../../formats/jpeg/quality.ts";
import type { Color } from "../../../transform/color.ts";
import type { Arguments, Option, Switch } from "../../arguments/arguments.ts";
import { decimal, oneOf, wholeNumber } from "../../arguments/flag_values.ts";
import { OUT_DIRECTORY, OUT_FILE } from "../../arguments/flags.ts";
import { type ForeignFormat, foreignFormatNamed } from "./foreign_formats.ts";

/** As CSS has them. */
const NAMED_COLORS = new Map(Object.entries({
  white: "#fff",
  black: "#000",
  gray: "#808080",
  red: "#f00",
  green: "#008000",
  blue: "#00f",
}));

export const TO: Option<OutputFormat | ForeignFormat> = {
  name: "to",
  elsewhere: ["format", "type"],
  placeholder: "FORMAT",
  expected: outputNames("or"),
  help: `the output format: ${outputNames("or")}; by default, the extension of OUT decides`,
  // A format that we do not write is refused later, when we can say which command writes it.
  parse: (text) => outputNamed(text.toLowerCase()) ?? foreignFormatNamed(text.toLowerCase()),
};

export const PLAIN: Switch = {
  name: "plain",
  elsewhere: ["ascii", "text"],
  help: "write samples as text (P3, P2 or P1)",
};

export const LAYOUT: Option<LayoutName> = {
  name: "layout",
  placeholder: "NAME",
  ...oneOf(LAYOUT_NAMES),
  help: "write pixels with no header, in any layout that --raw reads, such as rgb565le, monow or yuv420p",
};

export const MAXVAL: Option<number> = {
  name: "maxval",
  elsewhere: ["depth", "bits"],
  ...wholeNumber(1, MAX_MAXVAL),
  help: "rescale samples: 255 for 8 bits, 65535 for 16",
};

export const GAMMA: Option<number> = {
  name: "gamma",
  placeholder: "G",
  expected: "a positive number, such as 2.2",
  help: "raise colours to the power 1/G; a G above 1 makes the picture brighter",
  parse: decimal((gamma) => Number.isFinite(gamma) && Number.isFinite(1 / gamma)),
};

export const THRESHOLD: Option<number> = {
  name: "threshold",
  placeholder: "T",
  expected: "a fraction of maxval from 0 to 1, such as 0.5",
  help: "make a black and white image; this fraction of maxval or more becomes white (default for PBM 0.5)",
  parse: decimal((fraction) => fraction <= 1),
};

export const DITHER: Switch = {
  name: "dither",
  help: "make a black and white image that shows grays as patterns of dots",
};

export const QUALITY: Option<number> = {
  name: "quality",
  ...wholeNumber(MIN_QUALITY, MAX_QUALITY),
  help: `the quality of a JPEG, from ${MIN_QUALITY} to ${MAX_QUALITY} (default ${DEFAULT_QUALITY})`,
};

export const FPS: Option<number> = {
  name: "fps",
  elsewhere: ["delay", "framerate"],
  placeholder: "N",
  expected: "a number of frames in a second, such as 30",
  help: "the frames in a second of a GIF, at most 50 (default 25; a GIF input keeps its own timing)",
  parse: decimal((fps) => fps > 0 && Number.isFinite(fps)),
};

export const DPI: Option<number> = {
  name: "dpi",
  elsewhere: ["density", "resolution"],
  placeholder: "N",
  expected: DPI_RANGE,
  help: "store this number of pixels per inch in a PNG or JPEG; the pixels stay the same",
  parse: decimal(isDpi),
};

export const BACKGROUND: Option<Color> = {
  name: "background",
  placeholder: "COLOR",
  expected: `#rrggbb, #rgb, R,G,B from 0 to 255, or one of ${[...NAMED_COLORS.keys()].join(", ")}`,
  help: "put this colour behind transparent pixels: #rrggbb, R,G,B or a name (default white)",
  parse: parseColor,
};

export const COMMENT: Option<string> = {
  name: "comment",
  placeholder: "TEXT",
  expected: "the text of the comment",
  help: "add a comment; you can give this flag several times",
  parse: (text) => text,
};

export const STRIP: Switch = {
  name: "strip",
  help: "remove the comments of the input; keep no copy of a replaced photo",
};

export const OUT: Option<string> = { ...OUT_FILE, help: "write to FILE; all other file names are then inputs" };

export const FORCE: Switch = {
  name: "force",
  elsewhere: ["overwrite"],
  help: "replace OUT even if it is protected, and keep no copy of it; also accept frame-10 before frame-2",
};

export const OUT_DIR: Option<string> = {
  ...OUT_DIRECTORY,
  help: "convert each input, or each image under an input directory, into DIR",
};

/** The options for the flags that `view` does not have. */
export function ownOptionsOf(args: Arguments): ChangeOptions & FormatOptions {
  return {
    gamma: args.get(GAMMA),
    maxval: args.get(MAXVAL),
    background: args.get(BACKGROUND),
    threshold: args.get(THRESHOLD),
    dither: args.has(DITHER),
    dpi: args.get(DPI),
    comment: args.all(COMMENT),
    strip: args.has(STRIP),
    plain: args.has(PLAIN),
    quality: args.get(QUALITY),
    fps: args.get(FPS),
    layout: args.get(LAYOUT),
  };
}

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
