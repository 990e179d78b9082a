import { flagsOf } from "../convert/remedy_flags.ts";
import type { Place } from "../errors/place.ts";
import type { Remedy, RemedyOptions } from "../errors/remedy.ts";
import type { ReadOptions } from "../formats/code.ts";
import type { RawFrames } from "../formats/raw/layouts.ts";
import type { Header, Samples, Size } from "../image/image.ts";
import type { FileVerdict, Leeway } from "../measure/comparison/verdict.ts";
import type { Recipe } from "../transform/recipe.ts";
import type { SampleRange } from "../transform/tone.ts";

/** What the page asks of its worker. The worker does all reading and converting, so that the page never freezes. */

/** The options of the command that say how to read a file. They are plain data. */
export interface FileOptions extends Omit<ReadOptions, "mode" | "holds">, Corrections {
  /** The name of the file ends in `.gz`. */
  readonly gzipped?: boolean;
  /** A program is still writing the file. */
  readonly mayGrow?: boolean;
}

/** The options by which a user says that the file describes itself wrongly. The steps among them come with the reading. */
export type Corrections = Pick<
  RemedyOptions,
  "override" | "byteOrder" | "raw" | "flip" | "range" | "transfer" | "gamma"
>;

export function correctionsIn(
  { override, byteOrder, raw, flip, range, transfer, gamma }: RemedyOptions,
): Corrections | undefined {
  const corrections = { override, byteOrder, raw, flip, range, transfer, gamma };
  return flagsOf(corrections).length > 0 ? corrections : undefined;
}

/** Where both have a value, the later one wins. */
export function combined(earlier: FileOptions | undefined, later: FileOptions): FileOptions {
  return { ...earlier, ...later, override: { ...earlier?.override, ...later.override } };
}

/** One state of a file. The worker keeps its place in the file for as long as the `id` stays the same. */
export interface Snapshot {
  readonly id: string;
  readonly size: number;
  readonly options: FileOptions;
}

/** The worker asks the page for the bytes of a snapshot, because in WebKit it cannot read a Blob itself. */
export interface BytesWanted {
  readonly id: string;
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
  /** The changes that the flags of the command ask for. */
  readonly recipe: Recipe;
}

export const UNCHANGED: Display = { normalize: false, srgb: false, exposure: 0, recipe: {} };

/** An error or a warning as plain data. A `repair` is a warning about a guess. */
export interface Note extends Partial<Place> {
  readonly severity: "error" | "repair" | "warning";
  readonly tag: string;
  readonly message: string;
  readonly help?: string;
  /** The file is empty, or is in a format that we know and do not read. So no size can make pixels of it. */
  readonly hasNoPixels?: boolean;
  /** A part of the file was not read. */
  readonly unread?: true;
  /** Each is shown as a button. */
  readonly remedies?: readonly Remedy[];
}

/** The samples that repair changed: their indices in rising order, and the values that the file has there. */
export interface Originals {
  readonly indices: Uint32Array<ArrayBuffer>;
  readonly values: Float64Array<ArrayBuffer>;
}

/** An image with the samples that its file has. */
export interface ShownImage extends Size {
  readonly format: string;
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
  /** The samples that the file does not have, in rising order: from the first index up to the second, and so on. */
  readonly missing?: readonly number[];
  /** Its samples are made of several of the file's. */
  readonly isResized?: boolean;
  /** In a PBM the digit 1 is black, so the file has the opposite of each sample. */
  readonly isPbm: boolean;
  /** Its size before the recipe. */
  readonly readSize: Size;
}

/** A format in which a picture can be saved. */
export interface SaveChoice {
  readonly format: string;
  /** What the file will hold. */
  readonly detail: string;
  /** It gets what is on the screen, and not the samples of the file. */
  readonly asShown: boolean;
  /** It is for the short list. */
  readonly main: boolean;
}

/** What the header says, whatever is overridden or repaired. */
export type Written = Pick<Header, "width" | "height" | "maxval" | "magic">;

/** A part of a picture, as it is shown. Browsers refuse a single bitmap of many of the sizes that we read. */
export interface Tile {
  readonly x: number;
  readonly y: number;
  readonly bitmap: ImageBitmap;
}

/** Pixels that get a ring if they are few, and that the user can go through. */
export interface Spots {
  /** For each pixel, 0 if it is not among them. */
  readonly heat: Uint8Array<ArrayBuffer>;
  /** How many of those are not 0. */
  readonly count: number;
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
  readonly choices?: readonly SaveChoice[];
  /** The pixels that are NaN in the file, or else those that are infinite. */
  readonly spots?: Spots & { readonly name: string };
  /** Only if the picture may differ from it. */
  readonly written?: Written;
  /** The pixels are not compressed, so they can be read with another width. */
  readonly isResizable?: boolean;
}

/** If it has no tiles, the summary says why the pictures cannot be compared. */
export interface Difference {
  readonly summary: string;
  /** The pixel that differs most, if any differs by more than the tolerance. */
  readonly worst?: { readonly x: number; readonly y: number };
  /** The difference that has the hottest colour. */
  readonly hottest?: number;
  /** What was probably done to the file that is not the reference. */
  readonly cause?: string;
  /** For each pixel, 0 if it is within the tolerance, and otherwise 1 more than its index in `HEAT_COLORS`. */
  readonly heat?: Uint8Array<ArrayBuffer>;
  /** How many of those are not 0. */
  readonly count?: number;
  readonly tiles: readonly Tile[];
}

/** What to show: one frame of one file, or of two. */
export interface Look {
  readonly files: readonly Snapshot[];
  readonly frame: number;
  readonly display: Display;
  /** Samples that differ by no more than this count as equal. */
  readonly tolerance: number;
  /** The index of the file that the other should be like. */
  readonly reference: number;
}

export interface Save extends Look {
  readonly subject: Subject;
  readonly format: string;
  /** How many times as wide and high a picture is saved that is saved as shown. */
  readonly enlargement: number;
  /** From a remedy, for frames that differ in size or a picture that is too large. */
  readonly resize?: RemedyOptions["resize"];
  /** The files whose frames make an animation. */
  readonly sequence?: readonly { readonly name: string; readonly file: Snapshot }[];
}

/** How the pixels of a file can be put in rows. */
export interface Sizing {
  readonly pixels: number;
  /** A row takes the room of a multiple of this many pixels. */
  readonly multiple: number;
  /** The measured ones, the best first. */
  readonly widths: readonly number[];
  /** For a file with no header: the layout that was measured, and all there are. */
  readonly layout?: RawFrames["layout"];
  readonly layouts?: readonly RawFrames["layout"][];
}

/** What `ppm diff` says of a file and its reference. */
export interface Judgement {
  readonly verdict: FileVerdict;
  readonly remark: string;
  /** The first frame in which a pixel differs. */
  readonly frame?: number;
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
  save: { question: Save; answer: Uint8Array<ArrayBuffer>[] };
  /** Without a layout, it guesses one if the file has no header. */
  measure: { question: { file: Snapshot; layout?: RawFrames["layout"] }; answer: Sizing };
  judge: {
    question: { name: string; file: Snapshot; reference: Snapshot; leeway: Leeway; recipe: Recipe };
    answer: Judgement;
  };
  /** Which of the settings that were chosen for an earlier version does this one need? `file` has none of them. */
  recheck: {
    question: { file: Snapshot; settings: FileOptions };
    answer: { needed?: FileOptions; isComplete: boolean };
  };
  sample: { question: { broken: boolean }; answer: string };
}

export interface Call<Name extends keyof Jobs = keyof Jobs> {
  readonly name: Name;
  readonly question: Jobs[Name]["question"];
}

/** It comes back by the port that went with the call. */
export type Reply<Name extends keyof Jobs> = { readonly answer: Jobs[Name]["answer"] } | { readonly failure: Note };

/** What a reply has seen, if it is one to `look`. */
export function seenIn(reply: Reply<keyof Jobs>): Seen | undefined {
  return "answer" in reply && typeof reply.answer === "object" && "views" in reply.answer ? reply.answer : undefined;
}

export function tilesIn(reply: Reply<keyof Jobs>): Tile[] {
  const { views = [], difference } = seenIn(reply) ?? {};
  return [...views, difference].flatMap((each) => each?.tiles ?? []);
}

/** What `ppm view --browser` tells the page, at first and whenever it finds more files. */
export interface Served {
  /** The page asks for each file by its index here. */
  readonly files: readonly { readonly name: string; readonly inFolder: boolean; readonly options: FileOptions }[];
  readonly frame: number;
  readonly recipe: Recipe;
  readonly minPsnr?: number;
  /** The command line has a directory, which may hold any number of files at the moment. */
  readonly hasFolder: boolean;
}

/** What tells one state of a file from another, without its bytes. */
export interface Stamp {
  /** It changes whenever the bytes do. */
  readonly id: string;
  /** For a student: the file that was found, or why the folder has no picture to compare. */
  readonly path?: string;
  readonly fault?: Judgement;
}

/** JSON has no infinity and no NaN, which `ignore` may be. So that travels as text. */
export function servedAsText(served: Served): string {
  return JSON.stringify(served, (name, value) => name === "ignore" && value !== undefined ? `${value}` : value);
}

export function servedFromText(text: string): Served {
  return JSON.parse(text, (name, value) => name === "ignore" ? Number(value) : value);
}

/** The headers with which the command serves a file. */
export const FILE_HEADERS = {
  /** Milliseconds since the file last changed. */
  age: "x-ppm-age",
  /** Only for standard input: `true` while a program still writes to it. */
  growing: "x-ppm-growing",
} as const;
