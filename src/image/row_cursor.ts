import * as Effect from "effect/Effect";
import { NO_BYTES } from "../bytes/bytes.ts";
import { type Source, startingWith } from "../bytes/source.ts";
import { imageSamples, type PictureHeader, type Values } from "./image.ts";
import { type PictureEvent, rowNumberer } from "./rows.ts";

/** Reads the events of a file at the pace of its caller, rather than a batch at a time. */
export class RowCursor<E> {
  readonly #events: Source<PictureEvent, E>;
  #batch: Values = NO_BYTES;

  constructor(events: Source<PictureEvent, E>) {
    this.#events = events;
  }

  /** Skips the rest of the current image. `undefined` after the last. */
  nextImage(): Effect.Effect<PictureHeader | undefined, E> {
    this.#batch = NO_BYTES;
    return Effect.flatMap(
      this.#events,
      (event) => !event || event._tag === "Header" ? Effect.succeed(event?.header) : this.nextImage(),
    );
  }

  /** Waits for a row, and gives how many samples can be taken. The current image must have rows left. */
  ready(): Effect.Effect<number, E> {
    if (this.#batch.length > 0) return Effect.succeed(this.#batch.length);
    return Effect.flatMap(this.#events, (event) => {
      if (event?._tag === "Rows") this.#batch = event.data;
      return this.ready();
    });
  }

  /** Shows `visit` the next `samples` samples, a batch at a time. */
  each(samples: number, visit: (rows: Values) => void): Effect.Effect<void, E> {
    return Effect.whileLoop({
      while: () => samples > 0,
      body: () => this.ready(),
      step: (ready) => {
        samples -= ready;
        visit(this.take(ready));
      },
    });
  }

  /** The events of the current image alone, of which no row has been taken. */
  eventsOf(header: PictureHeader): Source<PictureEvent, E> {
    const numbered = rowNumberer(header);
    let left = imageSamples(header);
    const rows = Effect.suspend((): Source<PictureEvent, E> => {
      if (left === 0) return Effect.succeed(undefined);
      return Effect.map(this.ready(), (ready) => {
        left -= ready;
        return numbered(this.take(ready));
      });
    });
    return startingWith<PictureEvent, E>([{ _tag: "Header", header }], rows);
  }

  /** Valid until the next `ready`. */
  take(samples: number): Values {
    const taken = this.#batch.subarray(0, samples);
    this.#batch = this.#batch.subarray(samples);
    return taken;
  }
}
