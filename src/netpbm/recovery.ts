import type * as Effect from "effect/Effect";
import type { DecodeError } from "../errors/errors.ts";
import type { Samples } from "../image/image.ts";
import type { Raster } from "./open_file.ts";
import type { Layout } from "./raster/layout.ts";
import type { Stop, Watcher } from "./raster/raster.ts";

type Outcome<A> = Effect.Effect<A, DecodeError>;

/** What the decoder calls where the manual's reading of one file stops. Each call reads on, or fails with the cause. */
export interface Recovery<W extends Watcher> {
  /** The file does not start with a magic number. This may put a transcoding in the place of its input. */
  open(): Outcome<void>;
  /** Whether a sound header can be taken as it stands. If not, it goes to `readHeader` too. */
  trustsHeaders(): boolean;
  /** For the header at the offset `start`, whose bytes are still in the window. It leaves the cursor at the raster. */
  readHeader(start: number, sound: Layout | undefined): Outcome<Raster<W>>;
  /** The raster at the cursor has a sound header. */
  watch(layout: Layout): W;
  /** The reader has stopped. This gives the next whole rows. */
  readRows(raster: Raster<W>, stop: Stop): Outcome<Samples>;
  /** The last rows have been read, and are about to be handed on. */
  endRaster(raster: Raster<W>): Outcome<void>;
  /** Other data follows the raster. This gives whether an image follows that. */
  findImage(raster: Raster<W>): Outcome<boolean>;
}
