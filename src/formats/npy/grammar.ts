/** The header of NumPy's format, versions 1.0 to 3.0. It holds a Python dictionary, which is parsed and never run. */

import { decodeText, isSpace, latin1Bytes } from "../../bytes/bytes.ts";
import { alt, opt, sepBy } from "../../parser/backtracking.ts";
import { flatMap, lazy, map, preceded, struct, terminated } from "../../parser/combinators.ts";
import type { Unexpected } from "../../parser/errors.ts";
import { decimal, u16le, u32le, u8 } from "../../parser/numbers.ts";
import type { Parser } from "../../parser/parser.ts";
import { bytes, end, literal, optionalByte, skipWhile, takeWhile } from "../../parser/primitives.ts";

export const SIGNATURE = "\x93NUMPY";

export interface Preamble {
  readonly major: number;
  readonly minor: number;
  /** The bytes of the dictionary, with the spaces and the newline after it. */
  readonly length: number;
}

export function preamble(): Parser<Preamble, Unexpected> {
  const version = preceded(bytes(latin1Bytes(SIGNATURE)), struct({ major: u8, minor: u8 }));
  return flatMap(
    version,
    ({ major, minor }) => map(major === 1 ? u16le : u32le, (length) => ({ major, minor, length })),
  );
}

/** The Python values that a header may have. A tuple and a list are both arrays. */
export type Value = string | number | boolean | readonly Value[];

/** Only the type of records is nested. The limit keeps a file of brackets from using up the stack. */
const DEEPEST = 16;

function token<A>(parser: Parser<A, Unexpected>): Parser<A, Unexpected> {
  return terminated(parser, skipWhile(isSpace));
}

function quoted(mark: "'" | '"'): Parser<string, Unexpected> {
  const content = takeWhile((byte) => byte !== mark.charCodeAt(0));
  return map(preceded(literal(mark), terminated(content, literal(mark))), decodeText);
}

function text(): Parser<string, Unexpected> {
  return token(alt(quoted("'"), quoted('"')));
}

/** A comma may follow the last item. */
function listed<A>(open: string, item: Parser<A, Unexpected>, close: string): Parser<A[], Unexpected> {
  const comma = token(literal(","));
  return preceded(token(literal(open)), terminated(sepBy(item, comma), preceded(opt(comma), token(literal(close)))));
}

function value(depth: number): Parser<Value, Unexpected> {
  const simple = alt(
    text(),
    // Python 2 wrote an L after a long integer.
    token(terminated(decimal, optionalByte((byte) => byte === 0x4c))),
    token(map(alt(literal("True"), literal("False")), (word) => word === "True")),
  );
  if (depth === DEEPEST) return simple;
  const inner = lazy(() => value(depth + 1));
  return alt(simple, listed("(", inner, ")"), listed("[", inner, "]"));
}

export function dictionary(): Parser<Map<string, Value>, Unexpected> {
  const entry = struct({ key: terminated(text(), token(literal(":"))), value: value(0) });
  const entries = preceded(skipWhile(isSpace), terminated(listed("{", entry, "}"), end));
  return map(entries, (all) => new Map(all.map(({ key, value }) => [key, value])));
}
