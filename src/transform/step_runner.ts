import * as Result from "effect/Result";
import type { InvalidImage } from "../errors/errors.ts";
import { Assembler } from "../image/assemble.ts";
import { allocateSamples, type Header, headerOf, type Image, type ImageInput, type Samples } from "../image/image.ts";
import { checkImage } from "../image/invariants.ts";
import { eventsOf, type RowEvent } from "../image/rows.ts";
import { planPipeline, RowTransformer } from "./pipeline.ts";
import { type Hold, type Part, type RowPart, transformsOf } from "./step.ts";

/** Runs steps on a stream of rows, or on a whole image. */

type Changed<E> = Result.Result<RowEvent<Header>, E>;

/** Rows pass straight through, up to the first step that needs a whole image. */
export class StepRunner<E> {
  readonly #rows: RowTransformer<E>;
  readonly #hold: Hold<E> | undefined;
  readonly #afterHold: readonly Part<E>[];
  #assembler = new Assembler<Header>();
  #images = 0;

  constructor(parts: readonly Part<E>[]) {
    const { before, hold, after } = splitAtHold(parts);
    this.#rows = new RowTransformer(transformsOf(before));
    this.#hold = hold;
    this.#afterHold = after;
  }

  /** Each batch is valid until the next is taken. Stop at a failure. */
  push(event: RowEvent<Header>): Iterable<Changed<E>> {
    const changed = this.#rows.push(event);
    if (!this.#hold || Result.isFailure(changed) || event._tag === "Warning") return [changed];
    if (changed.success._tag === "Header") {
      this.#assembler = new Assembler();
      const admitted = this.#hold.admit(changed.success.header, this.#images++);
      return Result.isFailure(admitted) ? [Result.fail(admitted.failure)] : [];
    }
    const image = this.#assembler.push(changed.success);
    return image ? this.#release({ ...headerOf(image), data: image.data }, this.#hold) : [];
  }

  *#release(image: Image, hold: Hold<E>): Generator<Changed<E>> {
    const rest = new StepRunner([hold.change(image), ...this.#afterHold]);
    for (const event of eventsOf(image)) yield* rest.push(event);
  }
}

function splitAtHold<E>(
  parts: readonly Part<E>[],
): { before: RowPart<E>[]; hold?: Hold<E>; after: readonly Part<E>[] } {
  const before: RowPart<E>[] = [];
  for (const part of parts) {
    if ("change" in part) return { before, hold: part, after: parts.slice(before.length + 1) };
    before.push(part);
  }
  return { before, after: [] };
}

/** A new image with its own copy of the samples. */
export function transformImage<E>(
  input: ImageInput,
  parts: readonly Part<E>[],
): Result.Result<Image, InvalidImage | E> {
  return Result.flatMap(checkImage(input), (image) => runParts(image, parts, image.data));
}

/** `borrowed` are the caller's samples. They are copied before a step can change them, or before they are returned. */
function runParts<E>(source: Image, parts: readonly Part<E>[], borrowed: Samples): Result.Result<Image, E> {
  const { before, hold, after } = splitAtHold(parts);
  return Result.gen(function* () {
    const { header, run } = yield* planPipeline(headerOf(source), transformsOf(before));
    let data = run(source.data);
    if (data === borrowed) {
      data = allocateSamples(header.maxval, data.length);
      data.set(borrowed);
    }
    const image = { ...header, data };
    if (!hold) return image;
    yield* hold.admit(header, 0);
    return yield* runParts(image, [hold.change(image), ...after], borrowed);
  });
}
