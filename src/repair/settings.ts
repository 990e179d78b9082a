import type { DecodeError } from "../errors/errors.ts";

/** How a caller wants the faults of a file handled, beyond what the mode says. */
export interface RecoverySettings {
  /** A program is still writing the input. So it is chance if what has come so far fits another layout exactly. */
  readonly mayGrow?: boolean;
  /** By default only the first image is measured for a better reading, because a video would notice the time. */
  readonly measuresEveryImage?: boolean;
  readonly audit?: Audit;
  /**
   * Repair has changed the sample at `index` of the current image. `word` is what the file has there. These are no events,
   * because a render may have millions, and it is faster only to count them.
   */
  readonly onRepairedSample?: (index: number, word: string) => void;
}

/** Makes strict mode list its errors and read on, as far as it can. */
export interface Audit {
  /** Asked once for each error: whether to build it, or only to count it. */
  wants(kind: string): boolean;
  record(error: DecodeError): void;
}
