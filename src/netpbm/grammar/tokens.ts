/** The smallest parts of a header, as the manual pages define them. */

import { decodeText, HASH, isDigit, isSpace, LF } from "../../bytes/bytes.ts";
import type { HeaderField } from "../../errors/errors.ts";
import { both, flatMap, many, map, preceded, succeed } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { END, optionalByte, peek, skipWhile, takeWhile, textWhile } from "../../parser/primitives.ts";
import { comment, NOTHING } from "./comments.ts";

/**
 * Each gives whether it was there, or its text. The grammars take these as an argument, so that recovery/ can vary
 * them.
 */
export interface Tokens {
  readonly afterMagic: Parser<boolean>;
  readonly whitespace: Parser<boolean>;
  readonly digits: (field: HeaderField) => Parser<string>;
  /** Whether this byte may follow the digits of a number. */
  readonly endsNumber: (byte: number) => boolean;
  readonly oneWhitespaceByte: Parser<boolean>;
  readonly afterP7: Parser<boolean>;
  readonly pamDigits: (field: HeaderField) => Parser<string>;
  readonly endOfLine: Parser<boolean>;
  readonly commentLine: Parser<Uint8Array | undefined>;
  readonly tupleType: Parser<string | undefined>;
}

export function oneByte(test: (byte: number) => boolean): Parser<boolean> {
  return map(optionalByte(test), (byte) => byte !== undefined);
}

const NO_TEXT = /* @__PURE__ */ succeed("");

/** pbm(5): a comment "is ignored", even "in the middle of what you might consider a token". */
function ignoringComments(test: (byte: number) => boolean): Parser<string> {
  const run = textWhile(test);
  const later = map(many(flatMap(comment, (found) => found ? run : NOTHING)), (runs) => runs.join(""));
  return both(run, flatMap(peek, (byte) => byte === HASH ? later : NO_TEXT), (first, rest) => first + rest);
}

const whitespace = /* @__PURE__ */ map(/* @__PURE__ */ ignoringComments(isSpace), (run) => run !== "");

export const newline: Parser<boolean> = /* @__PURE__ */ oneByte((byte) => byte === LF);
export const blanks: Parser<number> = /* @__PURE__ */ skipWhile((byte) => isSpace(byte) && byte !== LF);
export const restOfLine: Parser<Uint8Array> = /* @__PURE__ */ takeWhile((byte) => byte !== LF);

export const MANUAL: Tokens = {
  afterMagic: whitespace,
  whitespace,
  digits: () => ignoringComments(isDigit),
  endsNumber: (byte) => isSpace(byte) || byte === HASH || byte === END,
  oneWhitespaceByte: /* @__PURE__ */ oneByte(isSpace),
  afterP7: newline,
  pamDigits: () => textWhile(isDigit),
  endOfLine: /* @__PURE__ */ preceded(blanks, newline),
  // pam(5): "A line that starts with # is a comment."
  commentLine: /* @__PURE__ */ flatMap(peek, (byte) => byte === HASH ? restOfLine : NOTHING),
  // "The rest of the line, less leading and trailing white space", which must not be empty.
  tupleType: /* @__PURE__ */ map(
    /* @__PURE__ */ preceded(blanks, restOfLine),
    (line) => decodeText(line.subarray(0, line.findLastIndex((byte) => !isSpace(byte)) + 1)) || undefined,
  ),
};
