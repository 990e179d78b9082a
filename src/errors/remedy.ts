/** Advice as data. The library shows it as options, the command as flags, and the viewer as a button. */

// A remedy is made of options, so this one type comes from above.
import type { ReadImageOptions } from "../convert/options.ts";

/** The options that a remedy may have. An error of a decoder has only those that the decoder takes. */
export type RemedyOptions = Omit<ReadImageOptions, "onWarning">;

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
