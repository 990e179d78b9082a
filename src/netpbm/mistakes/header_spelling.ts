/** Headers whose meaning is plain, though the manual does not allow them. */

import { HASH, LF, ZERO } from "../../bytes/bytes.ts";
import { clip, quote } from "../../bytes/text.ts";
import type { HeaderField } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { flatMap, map, preceded, terminated } from "../../parser/combinators.ts";
import { END, peek, skipWhile } from "../../parser/primitives.ts";
import { NOTHING } from "../grammar/comments.ts";
import { blanks, newline, oneByte, restOfLine, type Tokens } from "../grammar/tokens.ts";
import type { HeaderMistake, HeaderSuspect } from "./mistake.ts";

const EXAMPLE = '"P3\\n640 480\\n255\\n"';

export const magicTouchesWidth: HeaderMistake = {
  tag: "HeaderSyntax",
  rule: "HeaderSyntax",
  evidence: ({ expected, word }) => expected === "afterMagic" && /^\d+(\.0*)?$/.test(word),
  explain: () => ({
    message: "the magic number touches the width",
    help: `end the magic number with a line end, as in ${EXAMPLE}`,
  }),
  mend: ({ tokens }) => ({ ...tokens, afterMagic: map(tokens.afterMagic, () => true) }),
};

export const thousandsInHeader: HeaderMistake = {
  evidence: ({ expected, word }) => expected === "range" && /^[1-9]\d{0,2}([.,'\u00a0\u202f]\d{3})+$/.test(word),
  explain: () => ({
    message: "it has a thousands separator",
    help: 'print numbers in the "C" or invariant locale, which does not group digits',
  }),
};

export const wholeNumberAsDecimal: HeaderMistake = {
  tag: "HeaderSyntax",
  rule: "HeaderSyntax",
  evidence: ({ expected, word }) => expected === "range" && /^0*[1-9]\d*\.0*$/.test(word),
  explain: ({ field, word }) => ({
    message: `the ${field} is written as ${clip(word)}; expected digits only`,
    help: `convert the ${field} to an integer before printing it`,
  }),
  mend({ tokens }): Tokens {
    const zeros = flatMap(oneByte((byte) => byte === 0x2e), (point) => skipWhile((byte) => point && byte === ZERO));
    return { ...tokens, digits: terminated(tokens.digits, zeros), pamDigits: terminated(tokens.pamDigits, zeros) };
  },
};

export const xvThumbnail: HeaderMistake = {
  evidence: ({ expected, next }) => expected === "afterP7" && next === ZERO + 3,
  explain: () => ({ message: "P7 332 is an xv thumbnail, not a PAM", help: "convert it with xvminitoppm" }),
};

const PAM_HELP = "ppm convert rewrites the header as pam(5) has it";

export const blanksAfterP7: HeaderMistake = {
  rule: "PamSyntax",
  evidence: ({ expected, next }) => expected === "afterP7" && (next === LF || next === HASH),
  explain: () => ({ message: "P7 is not followed directly by a line feed", help: PAM_HELP }),
  mend: ({ tokens }) => ({ ...tokens, afterP7: preceded(restOfLine, newline) }),
};

export const remarkInPam: HeaderMistake = {
  rule: "PamSyntax",
  evidence: ({ expected, next }) => expected === "endOfLine" && next !== END && startsRemark(next),
  explain: () => ({ message: "a comment or remark does not start at the beginning of its line", help: PAM_HELP }),
  mend({ tokens }): Tokens {
    const remark = flatMap(preceded(blanks, peek), (byte) => startsRemark(byte) ? restOfLine : NOTHING);
    return { ...tokens, endOfLine: preceded(remark, newline), commentLine: preceded(blanks, tokens.commentLine) };
  },
};

/** Not a number or a keyword, which would be a second value. */
function startsRemark(byte: number): boolean {
  return /[#(/;a-z]/.test(String.fromCharCode(byte));
}

export const emptyTupleType: HeaderMistake = {
  rule: "PamSyntax",
  evidence: ({ expected }) => expected === "tupleType",
  explain: () => ({ message: "TUPLTYPE has no value", help: PAM_HELP }),
  mend: ({ tokens }) => ({ ...tokens, tupleType: map(tokens.tupleType, (text) => text ?? "") }),
};

/** What was found, when no mistake says more. */
export function headerFinding({ field, expected, word, next }: HeaderSuspect): Explanation {
  const lines = "a PAM header has one line each of WIDTH, HEIGHT, DEPTH and MAXVAL, then ENDHDR";
  if (expected === "aLine") {
    return { message: `the header has no ${field.toUpperCase()} line to give the ${field}`, help: lines };
  }
  if (expected === "noSecondLine") return { message: `the ${field} is given twice`, help: lines };
  if (next === END || expected === "oneWhitespaceByte") {
    const where = field === "keyword"
      ? "before the end of the ENDHDR line"
      : `${expected === "oneWhitespaceByte" ? "after" : "before"} the ${field}`;
    return {
      message: `the input ends in the header, ${where}`,
      help: "the file was cut short, or a comment has no line end and swallowed the rest",
    };
  }
  if (expected === "range") return badNumber(field, word);
  if (field !== "keyword") {
    return { message: `expected whitespace before the ${field}`, help: `write the header as in ${EXAMPLE}` };
  }
  const wanted = expected === "keyword" ? "WIDTH, HEIGHT, DEPTH, MAXVAL, TUPLTYPE or ENDHDR" : "the end of the line";
  return { message: `found ${quote(word || String.fromCharCode(next))}; expected ${wanted}`, help: lines };
}

function badNumber(field: HeaderField, word: string): Explanation {
  if (field === "maxval" && /^-?\d+$/.test(word)) {
    return {
      message: `maxval ${clip(word)} is outside 1..65535`,
      help: "maxval is the value of full intensity, not the number of levels: 255 for 8 bits, 65535 for 16",
    };
  }
  if (/^\d+$/.test(word)) {
    return {
      message: `the ${field} is ${clip(word)}; expected ${Number(word) === 0 ? "at least 1" : "less than 2^53"}`,
      help: `check that the ${field} is set before the header is written`,
    };
  }
  return {
    message: `the ${field} is ${word === "" ? "missing" : quote(word)}; expected a positive whole number`,
    help: /^-\d/.test(word)
      ? `a negative ${field} usually comes from a variable that was never set, or that overflowed`
      : /^\d+[.e]/.test(word)
      ? `print the ${field} as an integer`
      : `write each number of the header in digits, with whitespace after it, as in ${EXAMPLE}`,
  };
}
