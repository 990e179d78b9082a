/** The headers of PBM, PGM and PPM, from just after the magic number through the byte that delimits the raster. */

import { HASH, isDigit, isSpace, latin1 } from "../../bytes/bytes.ts";
import type { BadHeader, HeaderField, MaxvalOutOfRange } from "../../errors/errors.ts";
import { flatMap, many, map, preceded, struct, succeed, terminated } from "../../parser/combinators.ts";
import type { Parser } from "../../parser/parser.ts";
import { END, optionalByte, peek, takeWhile } from "../../parser/primitives.ts";
import { comment, filler } from "./comments.ts";
import { asDimension, asMaxval, cutOff, missing, restOfWord, type Word, word } from "./fields.ts";

export interface Shape {
  readonly width: number;
  readonly height: number;
  readonly channels: number;
  readonly maxval: number;
}

export interface PnmGrammar<E> {
  readonly pbm: Parser<Shape, BadHeader | E>;
  readonly pgm: Parser<Shape, BadHeader | MaxvalOutOfRange | E>;
  readonly ppm: Parser<Shape, BadHeader | MaxvalOutOfRange | E>;
}

/**
 * The manual and Netpbm disagree about a comment that touches the digit before it. `vanishes` is run at each such
 * comment: true lets the number go on after it, as the manual says; false ends the number there, as Netpbm does.
 */
export function pnmGrammar<E>(vanishes: Parser<boolean, E>): PnmGrammar<E> {
  const vanishingComment = flatMap(
    flatMap(peek, (byte) => byte === HASH ? vanishes : succeed(false)),
    (gone) => gone ? comment : succeed(undefined),
  );

  const digitRun = map(takeWhile(isDigit), latin1);
  const laterDigits = many(flatMap(vanishingComment, (gone) => gone ? digitRun : succeed(undefined)));
  const numeral = flatMap(
    digitRun,
    (first) =>
      flatMap(
        first === "" ? succeed([]) : laterDigits,
        (later) => map(restOfWord, (rest) => first + later.join("") + rest),
      ),
  );

  const field = (name: HeaderField): Parser<Word, BadHeader | E> =>
    flatMap(
      preceded(filler, word(numeral)),
      (found) => found.text ? succeed(found) : cutOff(name, `before the ${name}`),
    );

  const dimension = (name: HeaderField) => flatMap(field(name), (found) => asDimension(name, found));
  const maxval = flatMap(field("maxval"), asMaxval);
  const afterMagic = preceded(many(vanishingComment), whitespaceAfterMagic);

  const bitmapHeader = struct({
    width: preceded(afterMagic, dimension("width")),
    height: terminated(dimension("height"), delimiter("height")),
  });
  const pixmapHeader = struct({
    width: preceded(afterMagic, dimension("width")),
    height: dimension("height"),
    maxval: terminated(maxval, delimiter("maxval")),
  });

  return {
    pbm: map(bitmapHeader, (size) => ({ ...size, channels: 1, maxval: 1 })),
    pgm: map(pixmapHeader, (fields) => ({ ...fields, channels: 1 })),
    ppm: map(pixmapHeader, (fields) => ({ ...fields, channels: 3 })),
  };
}

const whitespaceAfterMagic: Parser<void, BadHeader> = flatMap(
  peek,
  (byte) =>
    isSpace(byte) || byte === HASH || byte === END ? succeed(undefined) : missing("width", {
      message: "expected whitespace between the magic number and the width",
      help: 'end the magic number with a line end, as in "P3\\n640 480\\n255\\n"',
    }),
);

/** "A single whitespace character (usually a newline)". A comment that has not vanished counts as its line end. */
function delimiter(after: HeaderField): Parser<void, BadHeader> {
  const commentLine = flatMap(peek, (byte) => byte === HASH ? map(comment, ({ closed }) => closed) : succeed(false));
  const delimited = flatMap(optionalByte(isSpace), (space) => space === undefined ? commentLine : succeed(true));
  return flatMap(delimited, (found) => found ? succeed(undefined) : cutOff(after, `after the ${after}`));
}
