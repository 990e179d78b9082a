/** Advice as data. The library shows it as options, the command as flags, and the viewer as a button. */

/** How pixels with no header are stored: under the names of ffmpeg, or as numbers in text. Later releases may add more. */
export type LayoutName =
  | "rgb24"
  | "bgr24"
  | "rgba"
  | "bgra"
  | "rgb0"
  | "bgr0"
  | "gray"
  | "gray16le"
  | "gray16be"
  | "rgb48le"
  | "rgb48be"
  | "rgb565le"
  | "rgb565be"
  | "monob"
  | "monow"
  | "yuv420p"
  | "nv12"
  | "nv21"
  | "yuyv422"
  | "uyvy422"
  | "grayf32le"
  | "rgbtext"
  | "graytext";

export function isTextLayout(layout: LayoutName | undefined): boolean {
  return layout === "rgbtext" || layout === "graytext";
}

/** The options of a remedy that change the picture after it has been read. Each has the meaning of its step. */
export interface StepOptions {
  /** Keep this rectangle. */
  readonly crop?: { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
  /** Exchange top and bottom. */
  readonly flip?: boolean;
  /** Exchange left and right. */
  readonly mirror?: boolean;
  /** Turn clockwise by this many degrees. */
  readonly rotate?: number;
  /** Choose and order channels by the letters r, g, b and a. */
  readonly channels?: string;
  /** Give it exactly this size, or with `fit` the largest that fits. */
  readonly resize?: { readonly width: number; readonly height: number; readonly fit?: boolean };
  /** Make the darkest sample black and the brightest white. */
  readonly normalize?: boolean;
  /** Make the first value black and the second white. */
  readonly range?: readonly [low: number, high: number];
  /** Convert from one transfer function to another. */
  readonly transfer?: readonly [from: "bt709" | "srgb" | "linear", to: "bt709" | "srgb" | "linear"];
  /** Raise colours to the power 1 / gamma. */
  readonly gamma?: number;
  /** Make a negative. */
  readonly invert?: boolean;
  /** Put this colour behind transparent pixels. */
  readonly background?: readonly [red: number, green: number, blue: number];
  /** Make it gray. */
  readonly gray?: boolean;
}

/** The options that a remedy may have. An error of a decoder has only those that the decoder takes. */
export interface RemedyOptions extends StepOptions {
  /** How to treat mistakes in the file. */
  readonly mode?: "strict" | "lenient" | "repair";
  /** Values to use in place of those in a Netpbm header. */
  readonly override?: { readonly width?: number; readonly height?: number; readonly maxval?: number };
  /** The byte order of the samples. */
  readonly byteOrder?: "big" | "little";
  /** The size and the layout of pixels that have no header. */
  readonly raw?: {
    readonly width: number;
    readonly height: number;
    readonly layout: LayoutName;
    /** The bytes from one row to the next, if rows are padded. */
    readonly stride?: number;
  };
  /** Limits on memory, in bytes. */
  readonly limits?: { readonly header?: number; readonly row?: number; readonly image?: number };
  /** The one image to use, counted from 0. */
  readonly frame?: number;
}

/** A way to end a fault, which a program can apply. It is plain data. */
export interface Remedy {
  /** What it does, such as "read it as 400x225". */
  readonly purpose: string;
  /** Add these to the options of the call that failed. */
  readonly options: RemedyOptions;
}

export const REPAIR: Remedy = { purpose: "repair it", options: { mode: "repair" } };

export function byteOrderRemedy(byteOrder: "big" | "little"): Remedy {
  return { purpose: "read it with the bytes swapped", options: { byteOrder } };
}

/** Whether the remedy does nothing but repair. */
export function isRepair({ options }: Remedy): boolean {
  return Object.keys(options).join() === "mode";
}

const NO_STEPS: ReadonlySet<string> = /* @__PURE__ */ new Set([
  "mode",
  "override",
  "byteOrder",
  "raw",
  "limits",
  "frame",
]);

/**
 * Whether the user has already taken up a warning, by asking for a step that one of its remedies has. The warning cannot
 * know that, because it comes before the steps.
 */
export function isAnswered(
  remedies: readonly Remedy[] = [],
  steps: { readonly [Name in keyof StepOptions]?: unknown },
): boolean {
  const given = Object.entries(steps).filter(([name, value]) => value && !NO_STEPS.has(name)).map(([name]) => name);
  return remedies.some(({ options }) => Object.keys(options).every((name) => given.includes(name)));
}
