import type * as Effect from "effect/Effect";
import type { LimitExceeded } from "../../errors/errors.ts";
import type { Limits } from "../../image/limits.ts";
import type { Override } from "../../image/override.ts";
import { withinHeaderLimit } from "../../netpbm/grammar/header.ts";
import type { OpenFile } from "../../netpbm/open_file.ts";
import { opt } from "../../parser/backtracking.ts";
import { fail, limited } from "../../parser/combinators.ts";
import type { Input } from "../../parser/input.ts";
import type { Parser } from "../../parser/parser.ts";
import type { Findings } from "./findings.ts";

/** What the parts of the recovery share while they read one input. */
export interface Context {
  readonly file: OpenFile;
  readonly input: Input;
  readonly limits: Required<Limits>;
  readonly findings: Findings;
  /** The input was UTF-16, and `input` is its transcoding. */
  readonly utf16: boolean;
  readonly override: Override | undefined;
  readonly mayGrow?: boolean;
  /** The values of the latest header that `override` has replaced. */
  readonly written: { -readonly [Field in keyof Override]: number };
}

/**
 * For a look at text that may go on for ever: `undefined`, with nothing read, if it fails or passes the header limit.
 */
export function unlessEndless<A, E>({ limits }: Context, parser: Parser<A, E>): Parser<A | undefined> {
  return opt(limited(parser, limits.header, fail("endless")));
}

/** Reads comments that are not in a header. They have the same limit. */
export function readComments<A>({ input, limits }: Context, comments: Parser<A>): Effect.Effect<A, LimitExceeded> {
  return withinHeaderLimit(comments, limits, "a run of comments")(input);
}
