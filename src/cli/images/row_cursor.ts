import * as Effect from "effect/Effect";
import { NO_BYTES } from "../../bytes/bytes.ts";
import type { PictureHeader, Values } from "../../image/image.ts";
import type { BadFile, IoError } from "../errors.ts";
import type { ImageEvents } from "./read_images.ts";

/** Reads the events of a file at the pace of its caller, rather than a batch at a time. */
export class RowCursor {
  readonly #events: ImageEvents;
  #batch: Values = NO_BYTES;

  constructor(events: ImageEvents) {
    this.#events = events;
  }

  /** Skips the rest of the current image. `undefined` after the last. */
  nextImage(): Effect.Effect<PictureHeader | undefined, IoError | BadFile> {
    this.#batch = NO_BYTES;
    return Effect.flatMap(
      this.#events,
      (event) => !event || event._tag === "Header" ? Effect.succeed(event?.header) : this.nextImage(),
    );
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
  take(samples: number): Values {
    const taken = this.#batch.subarray(0, samples);
    this.#batch = this.#batch.subarray(samples);
    return taken;
  }
}
