/** Reads NumPy arrays as pictures. Arrays that follow each other, from several calls of `numpy.save`, are frames. */

import * as Effect from "effect/Effect";
import { latin1 } from "../../bytes/bytes.ts";
import { batchRows, Scratch } from "../../bytes/scratch.ts";
import { fromIterable, fromQueue, type Source, unwrap } from "../../bytes/source.ts";
import { plural } from "../../bytes/text.ts";
import { type BadHeader, type LimitExceeded, TruncatedRaster } from "../../errors/errors.ts";
import { withRepair } from "../../errors/remedy_help.ts";
import { warningOf } from "../../errors/warnings.ts";
import { pixelOf } from "../../image/channels.ts";
import { imageBytes, imageSamples, type PictureHeader, rowBytes, rowSamples, type Values } from "../../image/image.ts";
import { excessOf, type Limits, paddingExcess, resolveLimits } from "../../image/limits.ts";
import { type PictureEvent, rowNumberer } from "../../image/rows.ts";
import { withSmallestScale } from "../../image/smallest_scale.ts";
import { feed, type Input } from "../../parser/input.ts";
import { barePlace, trailingData } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";
import type { ReadOptions } from "../code.ts";
import { SIGNATURE } from "./grammar.ts";
import { type ArrayHeader, readArrayHeader } from "./header.ts";

type NpyError = BadHeader | TruncatedRaster | LimitExceeded;

export function decodeNpyEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
): Source<PictureEvent, NpyError | E> {
  const limits = resolveLimits(options.limits);
  const { input, run } = feed(bytes);
  input.locator.leaveText();
  const openArray = Effect.fnUntraced(function* (): Effect.fn.Return<Source<PictureEvent, NpyError | E>, NpyError> {
    const place = barePlace(input);
    const array = yield* readArrayHeader(input, limits);
    const excess = excessOf(array.picture, limits, array.isFortranOrder || options.holds === "image");
    if (excess) return yield* excess(place);
    const events = run(new ArrayReader(input, array, limits, options.mode === "repair").events);
    return array.element.needsScale ? withSmallestScale(events, limits, input.item) : events;
  });
  const afterArray = Effect.map(upcoming(SIGNATURE.length)(input), (next): Source<PictureEvent, NpyError | E> => {
    if (latin1(next) !== SIGNATURE) {
      return fromIterable(next.length > 0 ? [{ _tag: "Warning", warning: trailingData(input, "array") } as const] : []);
    }
    return ++input.item === options.images ? fromIterable([]) : unwrap(run(openArray()));
  });

  let current = unwrap(run(Effect.suspend(openArray)));
  let item = -1;
  const next: Source<PictureEvent, NpyError | E> = Effect.flatMap(Effect.suspend(() => current), (event) => {
    // What follows an array is looked at once. Only another array leads to a further look.
    if (event || item === input.item || input.item === options.images) return Effect.succeed(event);
    item = input.item;
    current = unwrap(run(afterArray));
    return next;
  });
  return next;
}

/** Reads the elements of one array. Memory follows the bytes that arrive, whatever the header says. */
class ArrayReader {
  readonly events: Source<PictureEvent, NpyError>;
  readonly #input: Input;
  readonly #array: ArrayHeader;
  readonly #limits: Required<Limits>;
  readonly #pads: boolean;
  readonly #start: number;
  readonly #queue: PictureEvent[];
  readonly #numbered: (data: Values) => PictureEvent;
  readonly #batch = new Scratch();
  /** All the elements of an array in Fortran order. */
  #columns: Values | undefined;
  #isPadded = false;
  #y = 0;

  constructor(input: Input, array: ArrayHeader, limits: Required<Limits>, pads: boolean) {
    this.#input = input;
    this.#array = array;
    this.#limits = limits;
    this.#pads = pads;
    this.#start = input.offset;
    this.#numbered = rowNumberer(array.picture);
    this.#queue = [{ _tag: "Header", header: array.picture }];
    this.events = fromQueue(this.#queue, Effect.gen(() => this.#nextRows()));
  }

  /** Gives whether there are more. */
  *#nextRows(): Effect.fn.Return<boolean, NpyError> {
    const { picture, isFortranOrder } = this.#array;
    const count = Math.min(batchRows(rowBytes(picture)), picture.height - this.#y);
    let rows: Values;
    if (isFortranOrder) {
      this.#columns ??= yield* this.#read(imageSamples(picture), new Scratch(imageBytes(picture)));
      rows = this.#batch.values(picture, count * rowSamples(picture));
      gatherRows(this.#columns, picture, this.#y, rows);
    } else {
      rows = yield* this.#read(count * rowSamples(picture), this.#batch);
    }
    this.#queue.push(this.#numbered(rows));
    this.#y += count;
    return this.#y < picture.height;
  }

  *#read(count: number, scratch: Scratch): Effect.fn.Return<Values, NpyError> {
    const input = this.#input;
    const { picture, element: { size, read } } = this.#array;
    let filled = 0;
    while (filled < count && (yield* input.fill(size))) {
      const more = Math.min(Math.floor(input.available / size), count - filled);
      read(input.read(more * size), scratch.values(picture, filled + more).subarray(filled));
      filled += more;
    }
    if (filled < count && !this.#isPadded) yield* this.#endEarly();
    return scratch.values(picture, count).fill(0, filled);
  }

  /** Fails, unless the array is to be padded. */
  #endEarly(): Effect.Effect<void, NpyError> {
    const input = this.#input;
    const { picture, element: { size }, isFortranOrder } = this.#array;
    input.advance(input.available);
    const expected = size * imageSamples(picture);
    const actual = input.offset - this.#start;
    const present = Math.floor(actual / size);
    const place = { ...barePlace(input), ...(!isFortranOrder && { pixel: pixelOf(picture, present) }) };
    const message = `the array ends after ${actual} of ${expected} bytes`;
    const help = "check that your program finished, and that the file was copied completely";
    const excess = paddingExcess(picture, this.#limits, present);
    if (!this.#pads) {
      const fields = { expected, actual, unit: "bytes" as const, repairable: !excess };
      return new TruncatedRaster({ ...place, ...fields, ...withRepair({ message, help }, !excess) });
    }
    if (excess) return excess(place);
    const count = imageSamples(picture) - present;
    const words = { message: `padded ${plural(count, "sample")} with 0: ${message}`, help };
    this.#queue.push({ _tag: "Warning", warning: warningOf("PaddedRaster", place, words, count) });
    this.#isPadded = true;
    return Effect.void;
  }
}

/** Fills `rows`, from the row `top` on. */
function gatherRows(columns: Values, { width, height, channels }: PictureHeader, top: number, rows: Values): void {
  const length = width * channels;
  for (let channel = 0; channel < channels; channel++) {
    for (let x = 0; x < width; x++) {
      let from = (channel * width + x) * height + top;
      for (let to = x * channels + channel; to < rows.length; to += length) rows[to] = columns[from++];
    }
  }
}
