/** Errors and warnings as the page shows them. */

import type { Finding } from "../../errors/diagnostic.ts";
import { BadMagic } from "../../errors/errors.ts";
import { adviceOf } from "../../errors/remedy_help.ts";
import { isGuess, type Warning } from "../../errors/warnings.ts";
import type { Note } from "../protocol.ts";

export function errorNote(error: Finding): Note {
  const note = noteOf("error", error);
  if (error._tag === "LimitExceeded") {
    return {
      ...note,
      help: "check the size in the header; if it is right, use ppm convert, which reads a file of any size",
    };
  }
  if (!(error instanceof BadMagic)) return note;
  if (error.mayBePixels && error.remedies.length === 0) {
    return { ...note, help: "if these are pixels without a header, use “Find the size”" };
  }
  return { ...note, hasNoPixels: error.detected !== undefined || error.found === "" };
}

/** For a picture whose channels the screen has no place for. */
export function unshownNote(error: Finding): Note {
  return { ...errorNote(error), help: "take out one channel or three, for example with Netpbm's pamchannel" };
}

export function warningNote(warning: Warning): Note {
  return noteOf(isGuess(warning) ? "repair" : "warning", warning);
}

/** Floats outside 0 to 1 are not a mistake in the file. */
export function wideRangeNote({ message }: Finding): Note {
  return { severity: "warning", tag: "WideRange", message, help: "lower the exposure or turn on Normalize" };
}

function noteOf(severity: Note["severity"], finding: Finding & Pick<Note, "unread">): Note {
  const { _tag: tag, message, offset, line, pixel, excerpt, remedies, unread } = finding;
  return {
    severity,
    tag,
    message,
    help: adviceOf(finding) || undefined,
    offset,
    line,
    pixel,
    excerpt,
    remedies,
    unread,
  };
}
