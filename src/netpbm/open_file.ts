/** The state of a file while it is decoded. */

import * as Effect from "effect/Effect";
import { Scratch } from "../bytes/scratch.ts";
import { fromQueue, produceNext, type Producer, type Source } from "../bytes/source.ts";
import type { DecodeError, LimitExceeded } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type { Header } from "../image/image.ts";
import { excessOf, type Limits, resolveLimits } from "../image/limits.ts";
import type { Note } from "../image/notes.ts";
import type { Override } from "../image/override.ts";
import type { RowEvent } from "../image/rows.ts";
import { feed, type Input } from "../parser/input.ts";
import type { LocatorOptions } from "../parser/locator.ts";
import { barePlace } from "../parser/places.ts";
import { PLAIN_LINE_LENGTH } from "./formats.ts";
import type { Layout } from "./raster/layout.ts";
import type { RasterReader, RasterSource, Watcher } from "./raster/raster.ts";
import { readerFor } from "./raster/reader.ts";

/** The part of `ReadOptions` that the decoder and its recovery look at. */
export interface NetpbmOptions {
  readonly mode?: Mode;
  readonly override?: Override;
  readonly byteOrder?: "big" | "little";
  readonly limits?: Limits;
  readonly holds?: "header" | "rows" | "image";
  readonly images?: number;
}

export type NetpbmEvent = RowEvent | Note;

export type Decoding<Result = void> = Producer<NetpbmEvent, DecodeError, Result>;

export interface OpenFile {
  input: Input;
  /** The bytes as they are stored. `input` is something else if they had to be transcoded. */
  readonly stored: Input;
  readonly options: NetpbmOptions;
  readonly limits: Required<Limits>;
  /** Holds the current batch of samples. */
  readonly scratch: Scratch;
  /** What has been found, and has not been taken yet. */
  readonly events: NetpbmEvent[];
}

/** A raster that is being read. A recovery may give it another reader, or its source another input. */
export interface Raster<W extends Watcher> {
  readonly source: RasterSource;
  readonly layout: Layout;
  readonly watcher: W;
  reader: RasterReader;
  /** How many rows have been handed on. */
  y: number;
  /** The input has ended inside it, and the rest is made up. */
  endsInput: boolean;
}

/** The cursor is at the raster. */
export function rasterOf<W extends Watcher>({ input, scratch }: OpenFile, layout: Layout, watcher: W): Raster<W> {
  const source: RasterSource = { input, file: input, scratch, watcher, shortcuts: undefined };
  return { layout, watcher, source, reader: readerFor(layout, source), y: 0, endsInput: false };
}

/** Only strict mode reports long lines, and measuring them takes a pass over every byte. */
export function locatorOptions(mode: Mode | undefined): LocatorOptions {
  return mode === "strict" ? { longestLine: PLAIN_LINE_LENGTH } : {};
}

/** The error for an image whose header starts at the offset `start`, if it needs more memory than the caller allows. */
export function excessIn(
  { input, options, limits }: OpenFile,
  header: Header,
  start: number,
): LimitExceeded | undefined {
  const { holds = "rows" } = options;
  return holds === "header" ? undefined : excessOf(header, limits, holds === "image")?.(barePlace(input, start));
}

/** Opens the bytes, and runs `decode` as far as its events are pulled. A batch is valid until the next pull. */
export function eventsOf<E>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: NetpbmOptions,
  decode: (file: OpenFile) => Decoding,
): Source<NetpbmEvent, DecodeError | E> {
  const { input, run } = feed(bytes, locatorOptions(options.mode));
  const events: NetpbmEvent[] = [];
  const file = { input, stored: input, options, limits: resolveLimits(options.limits), scratch: new Scratch(), events };
  // A source that has failed looks like the end of input, so the rows that were read last may be made up.
  const dropRows = (): void => {
    const findings = events.splice(0).filter(({ _tag }) => _tag === "Warning" || _tag === "Note");
    events.push(...findings);
  };
  return fromQueue(events, Effect.tapError(run(produceNext(decode(file), events)), () => Effect.sync(dropRows)));
}
