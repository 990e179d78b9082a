/** The header of a PAM, from just after `P7` through the line `ENDHDR`. */

import { decodeText, HASH, isSpace, LF } from "../../bytes/bytes.ts";
import { quote } from "../../bytes/text.ts";
import type { BadHeader, MaxvalOutOfRange } from "../../errors/errors.ts";
import { flatMap, many, map, preceded, struct, succeed, terminated } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { END, offset, optionalByte, peek, skipWhile, takeWhile } from "../../parser/primitives.ts";
import { commentText } from "./comments.ts";
import { asDimension, asMaxval, badHeader, cutOff, restOfWord, type Word, word } from "./fields.ts";
import type { Shape } from "./pnm.ts";

export interface PamHeader extends Shape {
  readonly tupleType?: string;
  readonly comments: readonly string[];
  /** The first harmless departure from pam(5). */
  readonly oddity?: Oddity;
}

interface Oddity {
  readonly at: number;
  readonly message: string;
}

type NumberField = "width" | "height" | "depth" | "maxval";

interface Line {
  readonly number?: { readonly field: NumberField; readonly keyword: Word; readonly value: number };
  readonly tupleType?: string;
  readonly comment?: string;
  readonly oddity?: Oddity;
}

const NUMBER_FIELDS: readonly NumberField[] = ["width", "height", "depth", "maxval"];
const LINES_HELP = "a PAM header has one line each of WIDTH, HEIGHT, DEPTH and MAXVAL, then ENDHDR";

const blanks = skipWhile((byte) => isSpace(byte) && byte !== LF);
const restOfLine = takeWhile((byte) => byte !== LF);
const token = word(map(takeWhile((byte) => !isSpace(byte) && byte !== HASH), decodeText));

const newline: Parser<void, BadHeader> = flatMap(
  optionalByte((byte) => byte === LF),
  (byte) => byte === LF ? succeed(undefined) : cutOff("keyword", "before the end of the ENDHDR line"),
);

/** Nothing but blanks, or a remark, may follow the last token of a line. */
const endOfLine: Parser<void, BadHeader> = flatMap(preceded(blanks, peek), (byte) => {
  if (byte === LF || byte === HASH || byte === END) return preceded(restOfLine, newline);
  return flatMap(word(restOfWord), (found) =>
    badHeader("keyword", found, {
      message: `found ${quote(found.text)}; expected the end of the line`,
      help: found.text === "332" ? "this is an xv thumbnail, not a PAM; convert it with xvminitoppm" : LINES_HELP,
    }));
});

/** "The header begins with the ASCII characters 'P7' followed by newline." */
const firstLine: Parser<Line, BadHeader> = terminated(
  map(
    struct({ at: offset, next: peek }),
    ({ at, next }) => next === LF ? {} : { oddity: { at, message: "P7 is not followed directly by a line feed" } },
  ),
  endOfLine,
);

function commentLine(at: number, indent: number): Parser<Line, BadHeader> {
  return map(terminated(restOfLine, newline), (line) => ({
    comment: commentText(line).replace(/\r$/, ""),
    ...(indent > 0 && { oddity: { at, message: "a comment does not start at the beginning of its line" } }),
  }));
}

function tupleTypeLine(keyword: Word): Parser<Line, BadHeader> {
  return map(terminated(preceded(blanks, restOfLine), newline), (line) => {
    const tupleType = decodeText(line.subarray(0, line.findLastIndex((byte) => !isSpace(byte)) + 1));
    return tupleType ? { tupleType } : { oddity: { at: keyword.start, message: "TUPLTYPE has no value" } };
  });
}

function numberLine(field: NumberField, keyword: Word): Parser<Line, BadHeader | MaxvalOutOfRange> {
  const value = flatMap(
    preceded(blanks, token),
    (found) => field === "maxval" ? asMaxval(found) : asDimension(field, found),
  );
  return map(terminated(value, endOfLine), (value) => ({ number: { field, keyword, value } }));
}

/** "The type of header line is identified by its first token". Gives `undefined` for the last line. */
const keywordLine = flatMap(word(restOfWord), (keyword): Parser<Line | undefined, BadHeader | MaxvalOutOfRange> => {
  if (keyword.text === "") return map(newline, () => ({}));
  if (keyword.text === "ENDHDR") return map(endOfLine, () => undefined);
  if (keyword.text === "TUPLTYPE") return tupleTypeLine(keyword);
  const field = NUMBER_FIELDS.find((name) => name.toUpperCase() === keyword.text);
  if (field) return numberLine(field, keyword);
  return badHeader("keyword", keyword, {
    message: `found ${quote(keyword.text)}; expected WIDTH, HEIGHT, DEPTH, MAXVAL, TUPLTYPE or ENDHDR`,
    help: LINES_HELP,
  });
});

const line = flatMap(
  struct({ indent: blanks, at: offset, next: peek }),
  ({ indent, at, next }) => next === HASH ? commentLine(at, indent) : keywordLine,
);

/** "The header must contain exactly one of these header lines." */
function exactlyOne(field: NumberField, lines: readonly Line[]): Parser<number, BadHeader> {
  const [first, second] = lines.flatMap(({ number }) => number?.field === field ? [number] : []);
  if (second) return badHeader(field, second.keyword, { message: `the ${field} is given twice`, help: LINES_HELP });
  if (first) return succeed(first.value);
  const message = `the header has no ${field.toUpperCase()} line to give the ${field}`;
  // The cursor is already in the raster. The end of the ENDHDR line is a better thing to show.
  return flatMap(offset, (at) => badHeader(field, { text: "", start: at - 1, end: at }, { message, help: LINES_HELP }));
}

export const pamHeader: Parser<PamHeader, BadHeader | MaxvalOutOfRange> = flatMap(
  struct({ first: firstLine, lines: many(line) }),
  ({ first, lines }) => {
    const shape = struct({
      width: exactlyOne("width", lines),
      height: exactlyOne("height", lines),
      channels: exactlyOne("depth", lines),
      maxval: exactlyOne("maxval", lines),
    });
    const tupleType = lines.flatMap((line) => line.tupleType ?? []).join(" ");
    const comments = lines.flatMap((line) => line.comment ?? []);
    const oddity = first.oddity ?? lines.find((line) => line.oddity)?.oddity;
    return map(shape, (shape) => ({ ...shape, comments, oddity, ...(tupleType !== "" && { tupleType }) }));
  },
);
