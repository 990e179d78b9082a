import { isLayoutName } from "../../any_format/raw_layouts.ts";
import type { Finding } from "../../errors/diagnostic.ts";
import { BadMagic, BYTE_ORDER_HINT, OVERRIDE_HINT } from "../../errors/errors.ts";
import { GUESSES, type Warning } from "../../errors/warnings.ts";
import { NO_HEADER } from "../../netpbm/mistakes/foreign_formats.ts";
import type { Note } from "../protocol.ts";

/** Errors and warnings as the page shows them. */

/** The library's help for these names options and functions, which the page does not have. */
const HELP_IN_PAGE: Readonly<Record<string, string>> = {
  LimitExceeded: "check the size in the header; if it is right, use ppm convert, which reads a file of any size",
  UnsupportedFormat: "take out one channel or three, for example with Netpbm's pamchannel",
};

const SUGGESTED_FLAG = /(pass|try) --(input-size|input-maxval|raw) [\w:]+( --repair)?|read with the byte order \w+/;

export function errorNote(error: Finding): Note {
  const message = error.message.replace(/ \(raise it with .*\)$/, "");
  const help = error.help === NO_HEADER ? "if these are pixels without a header, use “Find the size”" : error.help;
  const hasNoPixels = error instanceof BadMagic && (error.detected !== undefined || error.found === "");
  return { ...noteOf("error", { ...error, message, help: HELP_IN_PAGE[error._tag] ?? help }), hasNoPixels };
}

export function warningNote(warning: Warning): Note {
  return noteOf(GUESSES.some((tag) => tag === warning._tag) ? "repair" : "warning", warning);
}

/** Floats outside 0 to 1 are not a mistake in the file. */
export function wideRangeNote({ message }: Finding): Note {
  return { severity: "warning", tag: "WideRange", message, help: "lower the exposure or turn on Normalize" };
}

function noteOf(severity: Note["severity"], { _tag, message, help, offset, line, pixel, excerpt }: Finding): Note {
  return {
    severity,
    tag: _tag,
    offset,
    line,
    pixel,
    excerpt,
    message: message.replace(/^repaired: /, ""),
    help: help?.replaceAll(OVERRIDE_HINT, "").replace(SUGGESTED_FLAG, "use the button below"),
    suggestion: help === undefined ? undefined : suggestionIn(help),
  };
}

/** The page has a button where the help tells a user of the command to pass a flag. */
function suggestionIn(help: string): Note["suggestion"] {
  const [, width, height] = /--input-size (\d+)x(\d+)/.exec(help)?.map(Number) ?? [];
  if (width) return { label: `Read as ${width} × ${height}`, options: { override: { width, height } } };
  const [, across, down, layout = ""] = /--raw (\d+)x(\d+):(\w+)/.exec(help) ?? [];
  if (isLayoutName(layout)) {
    const raw = { width: Number(across), height: Number(down), layout };
    return { label: `Read as ${across} × ${down}, ${layout}`, options: { raw } };
  }
  const [, maxval] = /--input-maxval (\d+)/.exec(help)?.map(Number) ?? [];
  if (maxval) return { label: `Read with maxval ${maxval}`, options: { override: { maxval } } };
  const order = BYTE_ORDER_HINT.exec(help)?.[1];
  return order
    ? { label: "Read with the bytes swapped", options: { byteOrder: order === "big" ? "big" : "little" } }
    : undefined;
}
