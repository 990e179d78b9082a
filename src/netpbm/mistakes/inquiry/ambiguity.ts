/** Lists the ways in which a header can be read. Nearly every header has one, found with no look-ahead. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { CR, HASH, isLineEnd, isSpace, LF } from "../../../bytes/bytes.ts";
import type { BadHeader, LimitExceeded, MaxvalOutOfRange, Nonconforming } from "../../../errors/errors.ts";
import type { Magic } from "../../../image/image.ts";
import { fail, flatMap, limited, map, preceded, succeed } from "../../../parser/combinators.ts";
import type { Parser } from "../../../parser/parser.ts";
import { textPlace } from "../../../parser/places.ts";
import { optionalByte, skipWhile } from "../../../parser/primitives.ts";
import { type Context, withinHeaderLimit } from "../../context.ts";
import { formatOf, isPlain } from "../../formats.ts";
import { commentsIn } from "../../grammar/comments.ts";
import { pamHeader } from "../../grammar/pam.ts";
import { type PnmGrammar, pnmGrammar, type Shape } from "../../grammar/pnm.ts";
import type { Reading } from "../../reading.ts";

/** What comes before the fields of a header. */
export interface Opening {
  /** The offset at which the header, with any preamble, began. */
  readonly start: number;
  readonly comments: readonly string[];
  readonly magic: Magic;
}

type HeaderError = BadHeader | MaxvalOutOfRange | LimitExceeded;

const UNAMBIGUOUS = pnmGrammar(fail({ _tag: "TouchingComment" } as const));
const MANUAL = pnmGrammar(succeed(true));
const NETPBM = pnmGrammar(succeed(false));

/** The distinct readings of the header at the cursor, in the order in which they are weighed. Run it inside `holding`. */
export const headerReadings: (
  context: Context,
  opening: Opening,
) => Effect.Effect<Reading[], HeaderError | Nonconforming> = Effect.fnUntraced(function* (context, opening) {
  const format = formatOf(opening.magic);
  const parsed = format === "pam"
    ? [yield* pamReading(context, opening)]
    : yield* pnmReadings(context, opening, format);
  if (isPlain(opening.magic)) return distinct(parsed);

  const wholeLines = yield* Effect.forEach(parsed, (reading) => withRestOfLine(context, reading));
  const textMode = wholeLines.filter((reading) => reading.afterCrlf)
    .map((reading): Reading => ({ ...reading, kind: "textMode", escapes: { crlf: true } }));
  return distinct([...parsed, ...wholeLines, ...textMode]);
});

function pnmReadings(
  context: Context,
  opening: Opening,
  format: keyof PnmGrammar<never>,
): Effect.Effect<Reading[], HeaderError> {
  const { input } = context;
  const afterMagic = input.offset;
  const readWith = <E>(grammar: PnmGrammar<E>, kind: Reading["kind"]): Effect.Effect<Reading, HeaderError | E> =>
    Effect.suspend(() => {
      input.offset = afterMagic;
      return Effect.map(
        withinHeaderLimit(context, grammar[format], "the header", opening.start),
        (shape) => readingAt(context, opening, kind, shape, commentsIn(input.between(afterMagic, input.offset))),
      );
    });

  const bothWays = (): Effect.Effect<Reading[], HeaderError> =>
    Effect.flatMap(
      Effect.all([Effect.result(readWith(MANUAL, "manual")), Effect.result(readWith(NETPBM, "netpbm"))]),
      ([manual, netpbm]) => {
        const readings = [manual, netpbm].filter(Result.isSuccess).map(({ success }) => success);
        // If both fail, Netpbm's error is the one about the numbers that a person sees.
        return readings.length === 0 && Result.isFailure(netpbm)
          ? Effect.fail(netpbm.failure)
          : Effect.succeed(readings);
      },
    );
  return readWith(UNAMBIGUOUS, "manual").pipe(
    Effect.map((reading) => [reading]),
    Effect.catchTag("TouchingComment", bothWays),
  );
}

const pamReading = Effect.fnUntraced(function* (context: Context, opening: Opening) {
  const { comments, oddity, ...shape } = yield* withinHeaderLimit(context, pamHeader, "the header", opening.start);
  if (oddity) {
    const explanation = { message: oddity.message, help: "ppm convert rewrites the header as pam(5) has it" };
    yield* context.findings.depart("PamSyntax", explanation, textPlace(context.input, oddity.at));
  }
  return readingAt(context, opening, "manual", shape, comments);
});

function readingAt(
  context: Context,
  { magic, comments: leading }: Opening,
  kind: Reading["kind"],
  shape: Shape,
  comments: readonly string[],
): Reading {
  const header = { magic, ...shape, comments: [...leading, ...comments] };
  return { kind, header, plain: isPlain(magic), escapes: {}, ...rasterAtCursor(context) };
}

function rasterAtCursor({ input }: Context): Pick<Reading, "start" | "afterCrlf"> {
  const [first, second] = input.between(input.offset - 2, input.offset);
  return { start: input.offset, afterCrlf: first === CR && second === LF };
}

const optionalLf = map(optionalByte((byte) => byte === LF), (byte) => byte !== undefined);

/** After a CR the line has ended, unless LF follows. A file that went through text mode twice has two CRs. */
const afterCr: Parser<boolean> = preceded(skipWhile((byte) => byte === CR), optionalLf);

/** Blanks, perhaps a comment, then a line end of any system. False if something else comes first. */
const afterBlank: Parser<boolean> = flatMap(
  preceded(skipWhile((byte) => isSpace(byte) && !isLineEnd(byte)), optionalByte((byte) => byte === HASH)),
  (hash) =>
    flatMap(
      preceded(skipWhile((byte) => hash !== undefined && !isLineEnd(byte)), optionalByte(isLineEnd)),
      (lineEnd) => lineEnd === CR ? map(optionalLf, () => true) : succeed(lineEnd === LF),
    ),
);

/** The reading in which the rest of the delimiter's line belongs to the header, or `reading` itself if there is none. */
function withRestOfLine(context: Context, reading: Reading): Effect.Effect<Reading> {
  const { input, limits } = context;
  const [delimiter] = input.between(reading.start - 1, reading.start);
  if (delimiter === LF) return Effect.succeed(reading);
  input.offset = reading.start;
  const restOfLine = limited(delimiter === CR ? afterCr : afterBlank, limits.header, fail("endless"));
  return Effect.map(Effect.orElseSucceed(restOfLine(input), () => false), (found) => {
    if (!found) return reading;
    const comments = [...reading.header.comments, ...commentsIn(input.between(reading.start, input.offset))];
    return { ...reading, kind: "restOfLine", header: { ...reading.header, comments }, ...rasterAtCursor(context) };
  });
}

/** Keeps the first of readings that come to the same. Whitespace before a plain raster makes no difference. */
function distinct(readings: readonly Reading[]): Reading[] {
  const same = (a: Reading, b: Reading): boolean =>
    a.header.width === b.header.width && a.header.height === b.header.height && a.header.maxval === b.header.maxval &&
    a.escapes.crlf === b.escapes.crlf && (a.plain || a.start === b.start);
  return readings.filter((reading, index) => readings.findIndex((other) => same(other, reading)) === index);
}
