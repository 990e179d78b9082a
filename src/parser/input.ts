import type * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import { asBytes, NO_BYTES } from "../bytes/bytes.ts";
import type { Source } from "../bytes/source.ts";
import { type EagerEffect, finallyNow } from "./eager.ts";
import { Locator, type LocatorOptions } from "./locator.ts";

/** How many bytes behind the cursor always stay readable, so that an error can show its surroundings. */
export const HISTORY = 48;

const ENOUGH = /* @__PURE__ */ Effect.succeed(true);
const ENDED = /* @__PURE__ */ Effect.succeed(false);

/**
 * A sliding window on bytes that arrive in chunks.
 *
 * A parser that runs out of bytes waits in `fill` and goes on from where it stood, so nothing is parsed twice and
 * "needs more input" is never mistaken for "wrong". `fill` may move the window: read `bytes` and `index` again after
 * it. The methods that end in `Now` are for parser/ alone.
 */
export class Input {
  bytes: Uint8Array = NO_BYTES;
  /** The cursor, as an index into `bytes`. Outside parser/, only the methods move it. */
  index = 0;
  /** How many top-level values came before the one being parsed. */
  item = 0;
  /** The offset at which `limited` makes the input seem to end, and whether a parser has run into it. */
  fence = { at: Infinity, reached: false };
  /** No more bytes are fetched once the window reaches this offset. It bounds what `holding` can keep. */
  ceiling = Infinity;
  /** How many parsers are running at once on the stack. */
  depth = 0;
  /**
   * Asked, before the window moves on, for the offset from which bytes must stay. The cursor may still go back as far
   * as `earliest`. It is not a function, because V8 puts
   * one that is assigned to a property among the long-lived objects, and all that it holds then outlives each small
   * frame.
   */
  keeper: { keptFrom(earliest: number): number } | undefined;
  readonly locator: Locator;

  #source: Source<Uint8Array> | undefined;
  #store: Uint8Array = NO_BYTES;
  #start: number;
  #pin = Infinity;
  /** The offset at which `endingAt` makes the input end. */
  #end = Infinity;
  /** The whole window, while `bytes` leaves out what comes after that offset. */
  #uncut: Uint8Array | undefined;

  /** `start` is the offset of the first byte, for bytes that stand in for a part of another input. */
  constructor(source: Uint8Array | Source<Uint8Array>, options: LocatorOptions = {}, start = 0) {
    this.#start = start;
    if (Effect.isEffect(source)) this.#source = source;
    else this.bytes = asBytes(source);
    this.locator = new Locator((from, to) => this.between(from, to), options);
  }

  /** The cursor, counted from the start of the input. */
  get offset(): number {
    return this.#start + this.index;
  }

  /** Moves the cursor to an offset that the window holds. */
  seek(offset: number): void {
    this.index = offset - this.#start;
  }

  advance(count: number): void {
    this.index += count;
  }

  /** Moves the cursor over the available bytes that pass `test`. */
  advanceWhile(test: (byte: number) => boolean): void {
    while (this.available > 0 && test(this.peek())) this.index++;
  }

  /** The byte at this distance from the cursor, if the window holds it. */
  peek(distance = 0): number {
    return this.bytes[this.index + distance];
  }

  /** A view of the available bytes, or of the first `most`. It is good until the next `fill`. */
  ahead(most = Infinity): Uint8Array {
    return this.bytes.subarray(this.index, this.index + Math.min(most, this.available));
  }

  /** The same, and moves the cursor past them. */
  read(most = Infinity): Uint8Array {
    const bytes = this.ahead(most);
    this.index += bytes.length;
    return bytes;
  }

  get available(): number {
    return this.bytes.length - this.index;
  }

  /** Of those that the window holds. */
  byteAt(offset: number): number {
    return this.bytes[offset - this.#start];
  }

  /** A view, good until the next `fill`, of as much of this range as the window holds. */
  between(from: number, to: number): Uint8Array {
    return this.bytes.subarray(Math.max(from - this.#start, 0), Math.max(to - this.#start, 0));
  }

  /** Waits until `count` bytes are available. False if the input ends first. */
  fill(count: number): Effect.Effect<boolean> {
    return Effect.suspend(() => this.fillNow(count));
  }

  fillNow(count: number): EagerEffect<boolean> {
    if (this.available >= count || !this.#source) return this.available >= count ? ENOUGH : ENDED;
    if (this.#start + this.bytes.length >= Math.min(this.ceiling, this.#end)) return ENDED;
    // The source may be about to overwrite its last chunk.
    if (this.bytes.buffer !== this.#store.buffer) this.#makeRoom(0);
    return Effect.flatMap(this.#source, (chunk) => {
      if (chunk === undefined) this.#source = undefined;
      else this.#append(asBytes(chunk));
      this.#setEnd(this.#end);
      return this.fillNow(count);
    });
  }

  /** For a parser that has moved the cursor itself: tells `limited` if it went too far. */
  checkFence(): void {
    if (this.offset > this.fence.at) this.fence.reached = true;
  }

  /** Runs `work`, and keeps every byte from the cursor on in the window until it ends, so that it may go back. */
  holding<A, E>(work: () => Effect.Effect<A, E>): Effect.Effect<A, E> {
    return Effect.suspend(() => this.holdingNow(work));
  }

  holdingNow<A, E>(work: () => Effect.Effect<A, E>): EagerEffect<A, E> {
    const outer = this.#pin;
    this.#pin = Math.min(outer, this.offset);
    this.locator.expectFrom(this.#pin);
    return finallyNow(work(), () => this.#pin = outer);
  }

  /** Runs `work`, for which the input ends at this offset. The later bytes are there again when it has ended. */
  endingAt<A, E>(offset: number, work: () => Effect.Effect<A, E>): Effect.Effect<A, E> {
    return Effect.suspend(() => this.endingAtNow(offset, work));
  }

  endingAtNow<A, E>(offset: number, work: () => Effect.Effect<A, E>): EagerEffect<A, E> {
    const outer = this.#end;
    this.#setEnd(Math.min(outer, offset));
    return finallyNow(work(), () => this.#setEnd(outer));
  }

  #setEnd(offset: number): void {
    const window = this.#uncut ?? this.bytes;
    this.#end = offset;
    this.#uncut = this.#start + window.length > offset ? window : undefined;
    this.bytes = this.#uncut?.subarray(0, offset - this.#start) ?? window;
  }

  #append(chunk: Uint8Array): void {
    if (this.bytes.length === 0) {
      this.bytes = chunk;
      return;
    }
    if (this.bytes.length + chunk.length > this.#store.length) this.#makeRoom(chunk.length);
    this.#store.set(chunk, this.bytes.length);
    this.bytes = this.#store.subarray(0, this.bytes.length + chunk.length);
  }

  /** Drops what is behind us. Leaving as much free as is kept makes the copying linear for chunks of any size. */
  #makeRoom(extra: number): void {
    const earliest = Math.min(this.offset, this.#pin);
    const dropped = Math.max(
      Math.min(earliest, this.keeper?.keptFrom(earliest) ?? Infinity) - HISTORY - this.#start,
      0,
    );
    this.locator.release(this.#start + dropped);
    const kept = this.bytes.subarray(dropped);
    const capacity = 2 * kept.length + extra;
    if (capacity > this.#store.length) this.#store = new Uint8Array(capacity + (capacity >>> 3));
    this.#store.set(kept);
    this.bytes = this.#store.subarray(0, kept.length);
    this.#start += dropped;
    this.index -= dropped;
  }
}

/** An input whose source can fail. */
export interface Feed<E> {
  readonly input: Input;
  /** Runs an effect that reads `input`. If the source fails, that error replaces the result of the effect. */
  run<A, E2>(effect: Effect.Effect<A, E2>): Effect.Effect<A, E | E2>;
}

/** To a parser a failed source looks like the end of input, which keeps the source's errors out of every grammar. */
export function feed<E = never>(source: Uint8Array | Source<Uint8Array, E>, options?: LocatorOptions): Feed<E> {
  if (!Effect.isEffect(source)) return { input: new Input(source, options), run: (effect) => effect };
  let failure: Cause.Cause<E> | undefined;
  const chunks = Effect.catchCause(source, (cause) => Effect.sync(() => void (failure = cause)));
  return {
    input: new Input(chunks, options),
    run: <A, E2>(effect: Effect.Effect<A, E2>) =>
      Effect.flatMap(
        Effect.exit(effect),
        (exit): Effect.Effect<A, E | E2> => failure ? Effect.failCause(failure) : exit,
      ),
  };
}
