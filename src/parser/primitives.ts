import * as Effect from "effect/Effect";
import { concat, encodeText, isDigit, latin1 } from "../bytes/bytes.ts";
import { flatMap, type Parser, succeed } from "./combinators.ts";
import { Unexpected } from "./errors.ts";
import type { Input } from "./input.ts";
import type { Position } from "./locator.ts";

/** What `peek` gives at the end of input. No byte has this value. */
export const END: number = -1;

/** The next byte, or `END`, without reading it. */
export const peek: Parser<number> = (input: Input): Effect.Effect<number> =>
  Effect.suspend(() => {
    if (input.available === 0) return Effect.flatMap(input.fill(1), (more) => more ? peek(input) : Effect.succeed(END));
    if (input.offset < input.fence.at) return Effect.succeed(input.bytes[input.index]);
    input.fence.reached = true;
    return Effect.succeed(END);
  });

/** Where the next byte is. */
export const position: Parser<Position> = (input: Input): Effect.Effect<Position> =>
  Effect.sync(() => input.locator.locate(input.offset));

/** The cursor alone, which unlike `position` costs no counting of lines. */
export const offset: Parser<number> = (input) => Effect.sync(() => input.offset);

/** Reads the next byte if it passes `test`. Otherwise reads nothing and gives `undefined`. */
export function optionalByte(test: (byte: number) => boolean): Parser<number | undefined> {
  return (input) =>
    Effect.map(peek(input), (byte) => byte !== END && test(byte) ? input.bytes[input.index++] : undefined);
}

/** Reads bytes while they pass `test`, perhaps none, in constant memory. Gives how many. */
export function skipWhile(test: (byte: number) => boolean): Parser<number> {
  return (input) =>
    Effect.suspend(() => {
      const start = input.offset;
      return Effect.map(scan(input, test, Infinity), () => input.offset - start);
    });
}

/** Reads bytes while they pass `test`: perhaps none, and at most `most`. */
export function takeWhile(test: (byte: number) => boolean, most = Infinity): Parser<Uint8Array> {
  return (input) =>
    Effect.suspend(() => {
      const parts: Uint8Array[] = [];
      const scanned = scan(input, test, input.offset + most, (part) => parts.push(part.slice()));
      return Effect.map(scanned, () => parts.length === 1 ? parts[0] : concat(parts));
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
  const bytes = encodeText(text);
  return Effect.fnUntraced(function* (input: Input) {
    for (const wanted of bytes) {
      if ((yield* peek(input)) !== wanted) return yield* unexpected(JSON.stringify(text))(input);
      input.index++;
    }
    return text;
  });
}

/** Reads one or more ASCII digits. A huge number loses precision as any `number` does, but never wraps. */
export const decimal: Parser<number, Unexpected> = flatMap(
  takeWhile(isDigit),
  (digits) => digits.length > 0 ? succeed(Number(latin1(digits))) : unexpected("a decimal number"),
);

/** Succeeds only at the end of input. */
export const end: Parser<void, Unexpected> = flatMap(
  peek,
  (byte) => byte === END ? succeed(undefined) : unexpected("the end of input"),
);

/** The next `count` bytes, or fewer at the end of input, without reading them and regardless of any `limited`. */
export function upcoming(count: number): Parser<Uint8Array> {
  return (input) => Effect.map(input.fill(count), () => input.bytes.slice(input.index, input.index + count));
}

function unexpected(expected: string): Parser<never, Unexpected> {
  return (input) =>
    Effect.flatMap(peek(input), (byte) => {
      const found = byte === END ? "" : String.fromCharCode(byte);
      return Effect.fail(new Unexpected({ ...input.locator.locate(input.offset), expected, found }));
    });
}

/** Moves the cursor over bytes that pass `test`, no further than the offset `stop`, and shows each run to `visit`. */
function scan(
  input: Input,
  test: (byte: number) => boolean,
  stop: number,
  visit?: (run: Uint8Array) => void,
): Effect.Effect<void> {
  const { bytes, index } = input;
  const last = index + Math.min(input.available, Math.min(stop, input.fence.at) - input.offset);
  let i = index;
  while (i < last && test(bytes[i])) i++;
  input.index = i;
  if (i > index) visit?.(bytes.subarray(index, i));
  if (i < last || input.offset >= stop) return Effect.void;
  return Effect.flatMap(peek(input), (byte) => byte === END ? Effect.void : scan(input, test, stop, visit));
}
