/** The parsers that touch bytes. */

import * as Effect from "effect/Effect";
import { concat, encodeText, hex, latin1 } from "../bytes/bytes.ts";
import { flatMap, map, succeed } from "./combinators.ts";
import { ignoredError, Unexpected } from "./errors.ts";
import type { Input } from "./input.ts";
import type { Position } from "./locator.ts";
import { eager, now, type Parser } from "./parser.ts";

/** What `peek` gives at the end of input. No byte has this value. */
export const END: number = -1;

/** The next byte, or `END`, without reading it. */
export const peek: Parser<number> = /* @__PURE__ */ eager(peekNow);

function peekNow(input: Input): Effect.Effect<number> {
  if (input.available === 0) {
    return Effect.flatMapEager(input.fillNow(1), (more) => more ? peekNow(input) : Effect.succeed(END));
  }
  if (input.offset < input.fence.at) return Effect.succeed(input.bytes[input.index]);
  input.fence.reached = true;
  return Effect.succeed(END);
}

/** Where the next byte is. */
export const position: Parser<Position> = /* @__PURE__ */ eager((input) =>
  Effect.succeed(input.locator.locate(input.offset))
);

/** The cursor alone, which unlike `position` costs no counting of lines. */
export const offset: Parser<number> = /* @__PURE__ */ eager((input) => Effect.succeed(input.offset));

/** Reads the next byte if it passes `test`. Otherwise reads nothing and gives `undefined`. */
export function optionalByte(test: (byte: number) => boolean): Parser<number | undefined> {
  return eager((input) =>
    Effect.mapEager(peekNow(input), (byte) => byte !== END && test(byte) ? input.bytes[input.index++] : undefined)
  );
}

/** Reads bytes while they pass `test`, perhaps none, in constant memory. Gives how many. */
export function skipWhile(test: (byte: number) => boolean): Parser<number> {
  return eager((input) => {
    const start = input.offset;
    return Effect.mapEager(scan(input, test, Infinity), () => input.offset - start);
  });
}

/** Reads bytes while they pass `test`: perhaps none, and at most `most`. */
export function takeWhile(test: (byte: number) => boolean, most = Infinity): Parser<Uint8Array> {
  return eager((input) => {
    const parts: Uint8Array[] = [];
    const scanned = scan(input, test, input.offset + most, (from, to) => parts.push(input.bytes.slice(from, to)));
    return Effect.mapEager(scanned, () => parts.length === 1 ? parts[0] : concat(parts));
  });
}

/** `takeWhile` as text, one character a byte. For a few bytes it is several times as fast. */
export function textWhile(test: (byte: number) => boolean): Parser<string> {
  return eager((input) => {
    let text = "";
    return Effect.mapEager(
      scan(input, test, Infinity, (from, to) => text += latin1(input.bytes, from, to)),
      () => text,
    );
  });
}

/** Reads exactly `count` bytes. */
export function take(count: number): Parser<Uint8Array, Unexpected> {
  return flatMap(
    takeWhile(() => true, count),
    (bytes) => bytes.length === count ? succeed(bytes) : unexpected(`${count - bytes.length} more of ${count} bytes`),
  );
}

/** Reads exactly this text, in UTF-8. Fails at the first byte that differs. */
export function literal<Text extends string>(text: Text): Parser<Text, Unexpected> {
  return map(exactly(encodeText(text), JSON.stringify(text)), () => text);
}

/** Reads exactly these bytes. Fails at the first that differs. */
export function bytes(wanted: ArrayLike<number>): Parser<Uint8Array, Unexpected> {
  const own = Uint8Array.from(wanted);
  return map(exactly(own, `the bytes ${hex(own)}`), () => own.slice());
}

function exactly(wanted: Uint8Array, expected: string): Parser<void, Unexpected> {
  const mismatch = unexpected(expected);
  const readFrom = (input: Input, matched: number, ignoresError?: boolean): Effect.Effect<void, Unexpected> => {
    const inView = Math.min(wanted.length, matched + Math.min(input.available, input.fence.at - input.offset));
    for (; matched < inView; matched++, input.index++) {
      if (input.bytes[input.index] !== wanted[matched]) return now(mismatch, input, ignoresError);
    }
    if (matched === wanted.length) return Effect.void;
    return Effect.flatMapEager(
      peekNow(input),
      (byte) => byte === END ? now(mismatch, input, ignoresError) : readFrom(input, matched, ignoresError),
    );
  };
  return eager((input, ignoresError) => readFrom(input, 0, ignoresError));
}

/** Succeeds only at the end of input. */
export const end: Parser<void, Unexpected> = /* @__PURE__ */ flatMap(
  peek,
  (byte) => byte === END ? succeed(undefined) : unexpected("the end of input"),
);

/** The next `count` bytes, or fewer at the end of input, without reading them and regardless of any `limited`. */
export function upcoming(count: number): Parser<Uint8Array> {
  return direct(count, (input) => input.bytes.slice(input.index, input.index + count));
}

/**
 * Waits for `count` bytes or the end of input, and then reads with a plain function. It is for loops that would be too
 * slow with a parser for each byte.
 */
export function direct<A>(count: number, read: (input: Input) => A): Parser<A> {
  return eager((input) => Effect.mapEager(input.fillNow(count), () => read(input)));
}

export function unexpected(expected: string): Parser<never, Unexpected> {
  return eager((input, ignoresError) =>
    ignoresError ? Effect.fail(ignoredError()) : Effect.flatMapEager(peekNow(input), (byte) => {
      const found = byte === END ? "" : String.fromCharCode(byte);
      return Effect.fail(new Unexpected({ ...input.locator.locate(input.offset), expected, found }));
    })
  );
}

/** Moves the cursor over bytes that pass `test`, no further than the offset `stop`. `visit` gets each run's indices. */
function scan(
  input: Input,
  test: (byte: number) => boolean,
  stop: number,
  visit?: (from: number, to: number) => void,
): Effect.Effect<void> {
  const { bytes, index } = input;
  const last = index + Math.min(input.available, Math.min(stop, input.fence.at) - input.offset);
  let i = index;
  while (i < last && test(bytes[i])) i++;
  input.index = i;
  if (i > index) visit?.(index, i);
  if (i < last || input.offset >= stop) return Effect.void;
  return Effect.flatMapEager(peekNow(input), (byte) => byte === END ? Effect.void : scan(input, test, stop, visit));
}
