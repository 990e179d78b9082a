import * as Effect from "effect/Effect";
import { NO_BYTES } from "../../bytes/bytes.ts";
import type { Source } from "../../bytes/source.ts";
import type { Header, Image, Samples } from "../../image/image.ts";
import type { RowEvent } from "../../image/rows.ts";
import type { FloatsEvent } from "../../pfm/decoder.ts";
import type { BadFile, IoError } from "../errors.ts";

/** Reads the events of a file at the pace of its caller, rather than a batch at a time. */
export class RowCursor<Floats extends FloatsEvent = never> {
  readonly #events: Source<RowEvent<Header> | Floats, IoError | BadFile>;
  #batch: Samples = NO_BYTES;

  constructor(events: Source<RowEvent<Header> | Floats, IoError | BadFile>) {
    this.#events = events;
  }

  /** Skips the rest of the current image. `undefined` after the last. */
  nextImage(): Effect.Effect<Header | Floats | undefined, IoError | BadFile> {
    this.#batch = NO_BYTES;
    return Effect.flatMap(
      this.#events,
      (event): Effect.Effect<Header | Floats | undefined, IoError | BadFile> => {
        if (!event || event._tag === "Floats") return Effect.succeed(event);
        return event._tag === "Header" ? Effect.succeed(event.header) : this.nextImage();
      },
    );
  }

  /** Makes these the rows of the current image, which came as floats. */
  supply({ data, ...header }: Image): Header {
    this.#batch = data;
    return header;
  }

  /** Waits for a row, and gives how many samples can be taken. The current image must have rows left. */
  ready(): Effect.Effect<number, IoError | BadFile> {
    if (this.#batch.length > 0) return Effect.succeed(this.#batch.length);
    return Effect.flatMap(this.#events, (event) => {
      if (event?._tag === "Rows") this.#batch = event.data;
      return this.ready();
    });
  }

  /** Valid until the next `ready`. */
  take(samples: number): Samples {
    const taken = this.#batch.subarray(0, samples);
    this.#batch = this.#batch.subarray(samples);
    return taken;
  }
}
