/** A whole header: the magic number chooses the grammar of the rest. */

import * as Effect from "effect/Effect";
import type { EagerEffect } from "../../parser/eager.ts";
import type { BadHeader, BadMagic, LimitExceeded, MaxvalOutOfRange } from "../../errors/errors.ts";
import type { DecodedHeader, Magic } from "../../image/image.ts";
import { limitExceeded, type Limits, resolveLimits } from "../../image/limits.ts";
import { limitedNow } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import { eager, now, type Parser } from "../../parser/parser.ts";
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

/** Runs `fields` and adds the comments that were among them. Their bytes must be held. */
export function readFields(input: Input, magic: Magic, fields: Fields): EagerEffect<DecodedHeader, HeaderError> {
  const from = input.offset;
  return Effect.mapEager(
    now(fields, input),
    (read) => ({ magic, ...read, comments: read.comments ?? commentsIn(input.between(from, input.offset)) }),
  );
}

const magicAndFields = /* @__PURE__ */ eager((input) =>
  Effect.flatMapEager(now(magic, input), (found) => readFields(input, found, GRAMMAR[formatOf(found)]))
);

/** Runs a parser of text that began at the offset `start`, and that may not pass the header limit. */
export function withinHeaderLimit<A, E>(
  { input, limits }: { input: Input; limits: Required<Limits> },
  parser: Parser<A, E>,
  subject: string,
  start: number = input.offset,
): EagerEffect<A, E | LimitExceeded> {
  const exceeded = () => Effect.fail(limitExceeded(limits, "header", barePlace(input), subject));
  return limitedNow(input, parser, start + limits.header - input.offset, exceeded);
}

/** `header`, with limits of the caller's. */
export function readHeader(
  input: Input,
  limits: Required<Limits>,
): EagerEffect<DecodedHeader, BadMagic | HeaderError | LimitExceeded> {
  return input.holding(() => withinHeaderLimit({ input, limits }, magicAndFields, "the header"));
}

/** Reads a header of up to 1 MiB, from its magic number through the one whitespace byte that ends it. */
export const header: Parser<DecodedHeader, BadMagic | BadHeader | MaxvalOutOfRange | LimitExceeded> =
  /* @__PURE__ */ eager((input) => readHeader(input, resolveLimits()));
