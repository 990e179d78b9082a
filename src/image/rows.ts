/** What decoders, transforms and encoders pass to each other: a header, then batches of rows. */

import { batchRows } from "../bytes/scratch.ts";
import type { Warning } from "../errors/warnings.ts";
import {
  type DecodedHeader,
  type Header,
  type PictureHeader,
  rowBytes,
  rowSamples,
  type Samples,
  type Values,
} from "./image.ts";

/** An image begins. */
export interface HeaderEvent<H extends Header = DecodedHeader> {
  /** The kind of event. */
  readonly _tag: "Header";
  /** The image's header. */
  readonly header: H;
}

/** One or more whole rows of the current image. The number of rows in a batch can vary. */
export interface RowsEvent<H extends Header = DecodedHeader, Data = Samples> {
  /** The kind of event. */
  readonly _tag: "Rows";
  /** The header of the image that the rows belong to. */
  readonly header: H;
  /** The index of the first row. */
  readonly y: number;
  /** How many rows there are. The image is complete when `y + count` is its height. */
  readonly count: number;
  /** Their samples. */
  readonly data: Data;
}

/** A warning about the input. It comes before the last rows of its image, unless it is about what follows them. */
export interface WarningEvent {
  /** The kind of event. */
  readonly _tag: "Warning";
  /** The warning. */
  readonly warning: Warning;
}

/** What `decodeRows` emits. */
export type RowEvent<H extends Header = DecodedHeader, Data = Samples> =
  | HeaderEvent<H>
  | RowsEvent<H, Data>
  | WarningEvent;

export type PictureEvent = RowEvent<PictureHeader, Values>;

export function isFloatBatch(event: PictureEvent): event is RowsEvent<PictureHeader, Float32Array> {
  return event._tag === "Rows" && event.header.floats === true;
}

export function hasNoFloats(event: PictureEvent): event is RowEvent<PictureHeader> {
  return !isFloatBatch(event);
}

/** What `encodeRows` takes: any `RowEvent`, or just the fields of one that it needs. Warnings are ignored. */
export type RowInput = HeaderEvent<Header> | Pick<RowsEvent, "_tag" | "data"> | WarningEvent;

/** Rows may also come from a canvas. */
export type AnyRowInput = RowInput | { readonly _tag: "Rows"; readonly data: Uint8ClampedArray };

export function isLastBatch({ header, y, count }: RowsEvent<Header, Values>): boolean {
  return y + count === header.height;
}

/** The rows of a picture, in batches that stay in cache. */
export function* batchesOf<Data extends { length: number; subarray(from: number, to: number): Data }>(
  header: PictureHeader,
  rows: Data,
): Generator<Data> {
  const step = batchRows(rowBytes(header)) * rowSamples(header);
  for (let at = 0, end = 0; at < rows.length; at = end) {
    // A reader's batch is often one row too long, and that row alone would cost a pass and a write of its own.
    end = rows.length - at < 1.5 * step ? rows.length : at + step;
    yield rows.subarray(at, end);
  }
}

/** Gives each batch of one picture its place. */
export function rowNumberer<H extends Header>(header: H): <Data extends Values>(data: Data) => RowsEvent<H, Data> {
  let y = 0;
  return (data) => {
    const count = data.length / rowSamples(header);
    y += count;
    return { _tag: "Rows", header, y: y - count, count, data };
  };
}

/** Copies the samples of an event that leaves the core, which reuses its buffers. */
export function withOwnSamples<H extends Header>(event: RowEvent<H>): RowEvent<H>;
export function withOwnSamples(event: PictureEvent): PictureEvent;
export function withOwnSamples(event: PictureEvent): PictureEvent {
  return event._tag === "Rows" ? { ...event, data: event.data.slice() } : event;
}
