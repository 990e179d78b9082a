/** Errors and warnings as the page shows them. */

import type { Finding } from "../../errors/diagnostic.ts";
import { GUESSES, type Warning } from "../../errors/warnings.ts";
import type { Note } from "../protocol.ts";

/** The library's cures for these are options and functions, which the page does not have. */
const CURES: Readonly<Record<string, string>> = {
  LimitExceeded: "check the header; if it is right, use the ppm command, which can stream a file of any size",
  UnsupportedFormat: "take out one channel or three, as Netpbm's pamchannel does",
};

export function errorNote(error: Finding): Note {
  const message = error.message.replace(/ \(raise it with .*\)$/, "");
  return { ...noteOf("error", error), message, help: CURES[error._tag] ?? error.help };
}

export function warningNote(warning: Warning): Note {
  return noteOf(GUESSES.some((tag) => tag === warning._tag) ? "repair" : "warning", warning);
}

/** Floats beyond 0 to 1 are no fault of the file's. */
export function outOfRangeNote({ message }: Warning): Note {
  return { severity: "warning", tag: "WideRange", message, help: "turn on Normalize to see them all" };
}

function noteOf(severity: Note["severity"], { _tag, message, help, offset, line, pixel, excerpt }: Finding): Note {
  return { severity, tag: _tag, message: message.replace(/^mended: /, ""), help, offset, line, pixel, excerpt };
}
