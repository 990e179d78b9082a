/** What decoders, transforms and encoders pass to each other: a header, then batches of rows. */

import { batchRows } from "../bytes/scratch.ts";
import type { Warning } from "../errors/warnings.ts";
import { type DecodedHeader, type Header, type Image, rowBytes, rowSamples, type Samples } from "./image.ts";

/** An image begins. */
export interface HeaderEvent<H extends Header = DecodedHeader> {
  /** The kind of event. */
  readonly _tag: "Header";
  /** The image's header. */
  readonly header: H;
}

/** One or more whole rows of the current image. The number of rows in a batch can vary. */
export interface RowsEvent<H extends Header = DecodedHeader> {
  /** The kind of event. */
  readonly _tag: "Rows";
  /** The header of the image that the rows belong to. */
  readonly header: H;
  /** The index of the first row. */
  readonly y: number;
  /** How many rows there are. The image is complete when `y + count` is its height. */
  readonly count: number;
  /** Their samples. */
  readonly data: Samples;
}

/** A warning about the input. It comes before the last rows of its image, unless it is about what follows them. */
export interface WarningEvent {
  /** The kind of event. */
  readonly _tag: "Warning";
  /** The warning. */
  readonly warning: Warning;
}

/** What `decodeRows` emits. */
export type RowEvent<H extends Header = DecodedHeader> = HeaderEvent<H> | RowsEvent<H> | WarningEvent;

/** What `encodeRows` takes: any `RowEvent`, or just the fields of one that it needs. Warnings are ignored. */
export type RowInput = HeaderEvent<Header> | Pick<RowsEvent, "_tag" | "data"> | WarningEvent;

/** Rows may also come from a canvas. */
export type AnyRowInput = RowInput | { readonly _tag: "Rows"; readonly data: Uint8ClampedArray };

export function isLastBatch({ header, y, count }: RowsEvent<Header>): boolean {
  return y + count === header.height;
}

/** Turns an image in memory into the same events that a streamed image has. */
export function* eventsOf(image: Image): Generator<RowEvent<Header>> {
  const { data, ...header } = image;
  yield { _tag: "Header", header };
  yield* batchesOf(header, data);
}

export function* batchesOf<H extends Header>(header: H, data: Samples): Generator<RowsEvent<H>> {
  const [step, length] = [batchRows(rowBytes(header)), rowSamples(header)];
  for (let y = 0; y < header.height; y += step) {
    const count = Math.min(step, header.height - y);
    yield { _tag: "Rows", header, y, count, data: data.subarray(y * length, (y + count) * length) };
  }
}

/** Copies the samples of an event that leaves the core, which reuses its buffers. */
export function withOwnSamples<H extends Header>(event: RowEvent<H>): RowEvent<H> {
  return event._tag === "Rows" ? { ...event, data: event.data.slice() } : event;
}
