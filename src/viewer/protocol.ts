import type { ReadOptions } from "../any_format/read.ts";
import { compareNames } from "../bytes/text.ts";
import type { Place } from "../errors/place.ts";
import type { Samples, Size } from "../image/image.ts";
import type { SampleRange } from "../transform/tone.ts";

/** What the page asks of its worker. The worker does all options and converting, so that the page never freezes. */

/** The options of the command that say how to read a file. They are plain data. */
export type FileOptions = Pick<
  ReadOptions,
  "override" | "byteOrder" | "raw" | "gzipped" | "significantBits" | "limits"
>;

/** One state of a file. The worker keeps its place in the file for as long as the `id` stays the same. */
export interface Snapshot {
  readonly id: number;
  readonly size: number;
  readonly options: FileOptions;
}

/** The worker asks the page for the bytes of a snapshot, because in WebKit it cannot read a Blob itself. */
export interface BytesWanted {
  readonly id: number;
  readonly from: number;
  readonly to: number;
}

/** How samples become colours on the screen. Two files that are compared share it. */
export interface Display {
  readonly normalize: boolean;
  /** The samples are linear light, and are to be shown as sRGB. */
  readonly srgb: boolean;
  /** In stops: each one doubles the brightness. */
  readonly exposure: number;
}

export const UNCHANGED: Display = { normalize: false, srgb: false, exposure: 0 };

/** An error or a warning as plain data. A `repair` is a warning about a guess. */
export interface Note extends Partial<Place> {
  readonly severity: "error" | "repair" | "warning";
  readonly tag: string;
  readonly message: string;
  readonly help?: string;
  /** Another way to read the file, which the help suggests. */
  readonly suggestion?: { readonly label: string; readonly options: FileOptions };
}

/** The samples that repair changed: their indices in rising order, and the values that the file has there. */
export interface Originals {
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly values: Float64Array<ArrayBuffer>;
}

/** An image with the samples that its file has. */
export interface ShownImage extends Size {
  readonly format: string;
  /** The extension under which it is saved as Netpbm. */
  readonly netpbm: string;
  readonly channels: number;
  /** The names of the first channels. */
  readonly channelNames: readonly string[];
  /** Floats have none. */
  readonly maxval?: number;
  readonly scale?: number;
  readonly tupleType?: string;
  readonly comments: readonly string[];
  readonly data: Samples | Float32Array;
  readonly originals?: Originals;
}

/** A part of a picture, as it is shown. Browsers refuse a single bitmap of many of the sizes that we read. */
export interface Tile {
  readonly x: number;
  readonly y: number;
  readonly bitmap: ImageBitmap;
}

/** One frame of one file. If it has no tiles, one of its notes is an error. */
export interface View {
  /** The frame that was asked for, or the last one if there are fewer. */
  readonly index: number;
  readonly last: boolean;
  readonly notes: readonly Note[];
  /** If the file ends too early, the part of the picture that is there, from 0 to 1. */
  readonly progress?: number;
  readonly picture?: ShownImage;
  readonly tiles: readonly Tile[];
  /** How many samples are shown at each brightness, from black to white. */
  readonly histogram?: readonly number[];
}

/** If it has no tiles, the summary says why the pictures cannot be compared. */
export interface Difference {
  readonly summary: string;
  /** The pixel that differs most, if any differs by more than the tolerance. */
  readonly worst?: { readonly x: number; readonly y: number };
  /** The difference that has the hottest colour. */
  readonly hottest?: number;
  readonly tiles: readonly Tile[];
}

/** What to show: one frame of one file, or of two. */
export interface Look {
  readonly files: readonly Snapshot[];
  readonly frame: number;
  readonly display: Display;
  /** Samples that differ by no more than this count as equal. */
  readonly tolerance: number;
}

export interface Seen {
  readonly views: readonly View[];
  /** The levels that are shown as black and as white, where maxval is 1. */
  readonly range?: SampleRange;
  readonly difference?: Difference;
}

/** The index of a file in a `Look`, or the heat map of the two. */
export type Subject = number | "difference";

export interface Jobs {
  look: { question: Look; answer: Seen };
  /** It reads on for a moment, and gives `undefined` if it has not reached the end. */
  countFrames: { question: Snapshot; answer: number | undefined };
  save: { question: Look & { subject: Subject; format: "png" | "netpbm" }; answer: Uint8Array<ArrayBuffer> };
  sample: { question: { broken: boolean }; answer: string };
}

export interface Call<Name extends keyof Jobs = keyof Jobs> {
  readonly name: Name;
  readonly question: Jobs[Name]["question"];
}

/** It comes back by the port that went with the call. */
export type Reply<Name extends keyof Jobs> = { readonly answer: Jobs[Name]["answer"] } | { readonly failure: Note };

/** What `ppm view --browser` tells the page, at first and whenever it finds more files. */
export interface Served {
  /** The page asks for each file by its index here. */
  readonly files: readonly { readonly name: string; readonly options: FileOptions }[];
  readonly frame: number;
  readonly normalize: boolean;
}

/** The headers with which the command serves a file. */
export const FILE_HEADERS = {
  /** Milliseconds since the file last changed. */
  age: "x-ppm-age",
  /** Only for standard input: `true` while a program still writes to it. */
  growing: "x-ppm-growing",
} as const;

/** Two files are compared, so they keep the order in which they were given. A list is sorted, in place. */
export function inViewingOrder<A>(files: A[], nameOf: (file: A) => string): A[] {
  return files.length > 2 ? files.sort((a, b) => compareNames(nameOf(a), nameOf(b))) : files;
}
