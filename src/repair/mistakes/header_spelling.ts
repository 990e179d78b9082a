/** Headers that the manual does not allow, and whose cause can be seen in the header alone. */

import { HASH, LF, ZERO } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import type { Magic } from "../../image/image.ts";
import { isPlain } from "../../netpbm/formats.ts";
import { EXAMPLE_HEADER, type HeaderProblem } from "../../netpbm/grammar/header_errors.ts";
import type { Cause } from "./cause.ts";
import { isConflictMark, MERGE_CONFLICT } from "./stray_text.ts";

/** A way to widen the header grammar. recovery/tolerant_header.ts has the parser of each. */
export type Tolerance =
  | "noSpaceAfterMagic"
  | "pointAndZeros"
  | "restOfP7Line"
  | "pamRemarks"
  | "emptyTupleType"
  | "commas"
  | "thousands"
  | "afterMaxval";

export interface HeaderCause extends Cause {
  /** Absent if the cause can only be named. */
  readonly tolerance?: Tolerance;
}

const SYNTAX = { tag: "HeaderSyntax", rule: "HeaderSyntax" } as const;
const PAM_SYNTAX = { rule: "PamSyntax", help: "ppm convert rewrites the header as pam(5) has it" } as const;

const GROUPED = /^[1-9]\d{0,2}([.,'\u00a0\u202f]\d{3})+$/;
const THOUSANDS: Cause = {
  message: "it has a thousands separator",
  help: 'print numbers in the "C" or invariant locale, which does not group digits',
};

/** Another way to read a faulty header, which counts only if the raster agrees with it. */
export interface HeaderGuess {
  /** Absent if the causes come from the raster. */
  readonly cause?: Cause;
  readonly tolerance?: Tolerance;
  /** The header ends after two numbers. */
  readonly twoNumbers?: boolean;
}

export function headerGuesses({ field, expected, word }: HeaderProblem, magic: Magic): HeaderGuess[] {
  if (expected !== "range" || magic === "P7") return [];
  const guesses: HeaderGuess[] = [];
  if (field !== "maxval" && word.includes(",")) {
    if (GROUPED.test(word)) guesses.push({ cause: THOUSANDS, tolerance: "thousands" });
    const help = "separate them with a space, and no comma";
    guesses.push({
      cause: { ...SYNTAX, message: "there is a comma between the numbers of the header", help },
      tolerance: "commas",
    });
  }
  // A number such as 65536 is a wrong maxval, and no sample. But 255146 may be 255 and a sample.
  if (field === "maxval" && (!(Number(word) > 255) || /^255[12]\d\d$/.test(word))) guesses.push({ twoNumbers: true });
  const stray = field === "maxval" && isPlain(magic) && Number.isNaN(Number(word)) && /^\d+(\D.*)/.exec(word)?.[1];
  if (stray && !GROUPED.test(word)) {
    const help = 'end the header with only a newline; look for a lost or doubled backslash in "\\n"';
    guesses.push({ cause: { ...SYNTAX, message: `${quote(stray)} follows maxval`, help }, tolerance: "afterMaxval" });
  }
  return guesses;
}

export function diagnoseHeader({ field, expected, word, next }: HeaderProblem): HeaderCause | undefined {
  if (expected === "afterMagic" && /^\d+(\.0*)?$/.test(word)) {
    const help = `put a newline after the magic number, as in ${EXAMPLE_HEADER}`;
    return { ...SYNTAX, tolerance: "noSpaceAfterMagic", message: "the magic number touches the width", help };
  }
  if (isConflictMark(word)) return MERGE_CONFLICT;
  // A comma may also stand between two numbers, and then only the raster can tell.
  if (expected === "range" && GROUPED.test(word) && (field === "maxval" || !word.includes(","))) return THOUSANDS;
  if (expected === "range" && /^0*[1-9]\d*\.0*$/.test(word)) {
    const message = `the ${field} is written as ${clip(word)}; expected digits only`;
    return {
      ...SYNTAX,
      tolerance: "pointAndZeros",
      message,
      help: `convert the ${field} to an integer before printing it`,
    };
  }
  if (expected === "afterP7" && next === ZERO + 3) {
    return {
      message: "P7 332 is an xv thumbnail, not a PAM",
      help: "first convert it to PPM in another program",
      detected: "xv thumbnail",
    };
  }
  if (expected === "afterP7" && (next === LF || next === HASH)) {
    return { ...PAM_SYNTAX, tolerance: "restOfP7Line", message: "P7 is not followed directly by a line feed" };
  }
  if (expected === "endOfLine" && startsRemark(next)) {
    const message = "a comment or remark does not start at the beginning of its line";
    return { ...PAM_SYNTAX, tolerance: "pamRemarks", message };
  }
  if (expected === "tupleType") return { ...PAM_SYNTAX, tolerance: "emptyTupleType", message: "TUPLTYPE has no value" };
  return undefined;
}

/** Not a number or a keyword, which would be a second value. */
export function startsRemark(byte: number): boolean {
  return /[#(/;a-z]/.test(String.fromCharCode(byte));
}
