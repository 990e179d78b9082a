/** What the page asks of its worker. All reading and converting is done there, so that the page never freezes. */

import type { Place } from "../errors/place.ts";
import type { Samples } from "../image/image.ts";

/** One state of a file. The worker keeps its place in the file for as long as the `id` stays the same. */
export interface Snapshot {
  readonly id: number;
  readonly blob: Blob;
}

export interface Tone {
  readonly normalize: boolean;
  /** The samples are linear light, and are to be shown as sRGB. */
  readonly srgb: boolean;
}

/** An error or a warning as plain data. A `repair` is a warning about a guess. */
export interface Note extends Partial<Place> {
  readonly severity: "error" | "repair" | "warning";
  readonly tag: string;
  readonly message: string;
  readonly help?: string;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** An image with the samples that its file has. */
export interface Picture extends Size {
  readonly format: string;
  /** The extension under which it is saved as Netpbm. */
  readonly netpbm: string;
  readonly channels: number;
  /** Of the first channels. */
  readonly channelNames: readonly string[];
  /** Absent for floats. */
  readonly maxval?: number;
  readonly scale?: number;
  readonly tupleType?: string;
  readonly comments: readonly string[];
  readonly data: Samples | Float32Array;
}

/** A part of a picture, as it is shown. Browsers refuse a single bitmap of many of the sizes that we read. */
export interface Tile {
  readonly x: number;
  readonly y: number;
  readonly bitmap: ImageBitmap;
}

/** One frame of one file. Without tiles, it has an error among its notes. */
export interface View {
  /** The frame that was asked for, or the last if there are fewer. */
  readonly index: number;
  readonly last: boolean;
  readonly notes: readonly Note[];
  readonly picture?: Picture;
  readonly tiles: readonly Tile[];
}

/** Without tiles, the summary says why the pictures cannot be compared. */
export interface Difference {
  readonly summary: string;
  readonly first?: { readonly x: number; readonly y: number };
  readonly tiles: readonly Tile[];
}

export type SaveFormat = "png" | "jpeg" | "netpbm";

export interface Jobs {
  look: {
    question: { files: readonly Snapshot[]; frame: number; tone: Tone };
    answer: { views: readonly View[]; difference?: Difference };
  };
  countFrames: { question: Snapshot; answer: number };
  save: { question: { file: Snapshot; frame: number; tone: Tone; format: SaveFormat }; answer: Blob };
  sample: { question: { broken: boolean }; answer: Blob };
}

export interface Call<Name extends keyof Jobs = keyof Jobs> {
  readonly name: Name;
  readonly question: Jobs[Name]["question"];
}

/** It comes by the port that went with the call. */
export type Reply<Name extends keyof Jobs> = { readonly answer: Jobs[Name]["answer"] } | { readonly failure: Note };
