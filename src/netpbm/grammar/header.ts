/** A whole header: the magic number chooses the grammar of the rest. */

import * as Effect from "effect/Effect";
import type { BadHeader, BadMagic, LimitExceeded, MaxvalOutOfRange } from "../../errors/errors.ts";
import type { DecodedHeader, Magic } from "../../image/image.ts";
import { limitExceeded, type Limits, resolveLimits } from "../../image/limits.ts";
import { flatMap, lazy, limited, mapWithBytes } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { barePlace } from "../../parser/places.ts";
import { type Format, formatOf } from "../formats.ts";
import { commentsIn } from "./comments.ts";
import type { Shape } from "./fields.ts";
import type { HeaderError } from "./header_errors.ts";
import { magic } from "./magic.ts";
import { type PamHeader, pamHeader } from "./pam.ts";
import { pnmHeaders } from "./pnm.ts";
import { MANUAL, type Tokens } from "./tokens.ts";

type Fields = Parser<Shape & Partial<PamHeader>, HeaderError>;

export type HeaderGrammar = Record<Exclude<Format, "pnm">, Fields>;

export function headerGrammar(tokens: Tokens): HeaderGrammar {
  return { ...pnmHeaders(tokens), pam: pamHeader(tokens) };
}

const GRAMMAR = /* @__PURE__ */ headerGrammar(MANUAL);

/** The fields after a magic number, and the comments that are among them. */
export function fieldsAfter(
  magic: Magic,
  grammar: HeaderGrammar,
  format: keyof HeaderGrammar = formatOf(magic),
): Parser<DecodedHeader, HeaderError> {
  return mapWithBytes(
    grammar[format],
    (read, bytes) => ({ magic, ...read, comments: read.comments ?? commentsIn(bytes) }),
  );
}

const FIELDS: Partial<Record<Magic, Parser<DecodedHeader, HeaderError>>> = {};

const magicAndFields = /* @__PURE__ */ flatMap(magic, (found) => FIELDS[found] ??= fieldsAfter(found, GRAMMAR));

/** A parser of text that may not pass the header limit, of which `used` bytes have been read already. */
export function withinHeaderLimit<A, E>(
  parser: Parser<A, E>,
  limits: Required<Limits>,
  subject: string,
  used = 0,
): Parser<A, E | LimitExceeded> {
  return limited(
    parser,
    limits.header - used,
    (input) => Effect.fail(limitExceeded(limits, "header", barePlace(input), subject)),
  );
}

/** `header`, with limits of the caller's. */
export function headerWithin(limits: Required<Limits>): Parser<DecodedHeader, BadMagic | HeaderError | LimitExceeded> {
  return withinHeaderLimit(magicAndFields, limits, "the header");
}

/** Reads a header of up to 1 MiB, from its magic number through the one whitespace byte that ends it. */
export const header: Parser<DecodedHeader, BadMagic | BadHeader | MaxvalOutOfRange | LimitExceeded> =
  /* @__PURE__ */ lazy(() => headerWithin(resolveLimits()));
