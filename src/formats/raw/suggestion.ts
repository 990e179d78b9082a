/** Gives the error for an input that has no header a size and a layout as its remedy. */

import * as Effect from "effect/Effect";
import { concat, isTextByte, LF, NO_BYTES } from "../../bytes/bytes.ts";
import { pauses } from "../../bytes/pauses.ts";
import { asChunks, type Source } from "../../bytes/source.ts";
import { BadHeader, BadMagic, type DecodeError } from "../../errors/errors.ts";
import type { Explanation } from "../../errors/place.ts";
import { helpLine, withRemedies } from "../../errors/remedy_help.ts";
import type { DecoderEvent } from "../../image/notes.ts";
import { decodeNetpbm } from "../../netpbm/decoder.ts";
import { SIGNATURE_LENGTH } from "../../netpbm/grammar/magic.ts";
import { alignedRuns, copyOfStrip, type Strip, stripsOf } from "../../repair/measure/strips.ts";
import { diagnoseStart } from "../../repair/mistakes/foreign_formats.ts";
import type { Helpers, ReadOptions } from "../code.ts";
import { withoutRivals } from "../rival_options.ts";
import { adviceOnLines, describeTable, inexactIn, KEEP_VALUES, tableRemedies, titlesIn } from "../table/size.ts";
import { TableText } from "../table/text.ts";
import { likelyFrames } from "./frame_size.ts";
import { rawRemedy } from "./layouts.ts";

/** A larger input is a video or no picture, and its error should not wait for the end. Text takes more room. */
const MOST_BYTES = { binary: 2 ** 28, text: 2 ** 30 };
const TAIL_BYTES = 2 ** 16;

/** Reads the input as Netpbm, whose start may be damaged. */
export function readUnknown<E>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
  { size, recovery }: Helpers,
): Source<DecoderEvent, DecodeError | E> {
  let evidence: Evidence | undefined = new Evidence(size);
  const seen = Effect.tap(asChunks(bytes), (chunk) => evidence?.add(chunk) ?? Effect.void);
  const events = Effect.map(decodeNetpbm(seen, options, recovery), (event) => {
    if (event?._tag === "Header") evidence = undefined;
    return event;
  });
  return Effect.catch(events, (error): Effect.Effect<never, DecodeError | E> => {
    const found = evidence;
    const lacksHeader = error instanceof BadMagic || (error instanceof BadHeader && error.offset <= "P6".length);
    if (!lacksHeader || !found || error.remedies.length > 0 || found.hasKnownStart) return Effect.fail(error);
    const rest = Effect.whileLoop({ while: () => found.wantsMore, body: () => seen, step: () => {} });
    return Effect.flatMap(rest, () => {
      const advice = found.explain(error);
      if (!advice) return Effect.fail(error);
      const words = withRemedies(advice, advice.remedies?.map((remedy) => withoutRivals(remedy, options)) ?? []);
      return Effect.fail(
        error._tag === "BadMagic" ? new BadMagic({ ...error, ...words }) : new BadHeader({ ...error, ...words }),
      );
    });
  });
}

/** What is kept of an input while it goes by. */
class Evidence {
  readonly #size: number | undefined;
  readonly #table = new TableText();
  readonly #strips: Strip[] = [];
  #tail: Uint8Array = NO_BYTES;
  #length = 0;
  #hasEnded = false;

  constructor(size: number | undefined) {
    this.#size = size;
  }

  /** `undefined` is the end. */
  add(chunk: Uint8Array | undefined): Effect.Effect<void> {
    if (this.#hasEnded) return Effect.void;
    this.#hasEnded = !chunk;
    if (chunk) {
      this.#strips.push(...stripsOf({ first: this.#length, values: chunk }).map(copyOfStrip));
      this.#tail = concat([this.#tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
      this.#length += chunk.length;
    }
    const pieces = this.#table.push(chunk);
    const pause = pauses();
    return Effect.whileLoop({
      while: () => !this.#table.facts.stray && !pieces.next().done,
      body: pause,
      step: () => {},
    });
  }

  /** It is in another format, or was damaged in a way that the error has named. */
  get hasKnownStart(): boolean {
    const [run = []] = alignedRuns(this.#strips);
    return diagnoseStart(String.fromCharCode(...run.slice(0, SIGNATURE_LENGTH))).message !== undefined;
  }

  /** Binary data from a pipe may be a camera, which never ends. */
  get wantsMore(): boolean {
    if (this.#hasEnded) return false;
    if (!this.#table.facts.stray) return (this.#size ?? this.#length) <= MOST_BYTES.text;
    return this.#size !== undefined && this.#size <= MOST_BYTES.binary;
  }

  explain(error: Explanation): Explanation | undefined {
    if (!this.#hasEnded) return undefined;
    const { facts } = this.#table;
    const isText = this.#strips.every(({ values }) => values.every(isTextByte));
    const hasLines = this.#strips.some(({ values }) => values.includes(LF));
    if (!facts.stray && facts.numbers > 0) return this.#asTable();
    // Lines of the same length would line up too.
    return isText && hasLines ? undefined : this.#asPixels(error);
  }

  #asTable(): Explanation {
    const { facts } = this.#table;
    const remedies = tableRemedies(facts);
    const message = helpLine(
      `the input has ${describeTable(facts)}, but no header with a magic number from P1 to P7`,
      [titlesIn(facts), inexactIn(facts)],
    );
    const help = helpLine("to make a PPM, start the file with P3, the width, the height and 255", [
      facts.inexact && KEEP_VALUES,
      ...remedies.length > 0 ? [] : [adviceOnLines(facts), "or give the size, and the layout rgbtext or graytext"],
    ]);
    return withRemedies({ message, help }, remedies);
  }

  #asPixels({ message }: Explanation): Explanation | undefined {
    const tail = Float32Array.from(this.#tail.subarray(-Math.ceil(this.#length / 6)));
    const remedies = likelyFrames(this.#length, this.#strips, tail).map(rawRemedy);
    if (remedies.length === 0) return undefined;
    return withRemedies({ message, help: "these bytes line up as pixels without a header" }, remedies);
  }
}
