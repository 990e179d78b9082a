import type { Mode } from "../../errors/mode.ts";
import type { Warning } from "../../errors/warnings.ts";
import type { Limits } from "../../image/limits.ts";
import type { Override } from "../../image/override.ts";

/** Options of everything that decodes Netpbm. */
export interface DecodeOptions {
  /** `lenient` by default. */
  readonly mode?: Mode;
  /**
   * The byte order of two-byte raw samples. The manual says `big`, which is the default. Some cameras and programs
   * write `little`.
   */
  readonly byteOrder?: "big" | "little";
  /** Use these values in place of those in each header. */
  readonly override?: Override;
  /** Limits on memory. */
  readonly limits?: Limits;
  /**
   * Called for every warning. In a stream of images, this is the only way to get a warning about the data after an
   * image.
   */
  readonly onWarning?: (warning: Warning) => void;
}
