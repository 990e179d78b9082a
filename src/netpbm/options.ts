import { InvalidOption } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Limits } from "../image/limits.ts";

/**
 * How much to put up with. A file that conforms gives the same pixels in all three.
 *
 * - `strict` accepts what the manual pages allow and nothing else.
 * - `lenient` also reads every file whose pixels can be recovered without loss.
 * - `repair` also makes lossy guesses, and warns of each kind.
 */
export type Mode = "strict" | "lenient" | "repair";

/** Options of everything that decodes Netpbm. */
export interface DecodeOptions {
  /** `lenient` by default. */
  readonly mode?: Mode;
  /** Of two-byte raw samples. The manual says `big`, the default; some cameras and programs write `little`. */
  readonly byteOrder?: "big" | "little";
  /** Bounds on memory. */
  readonly limits?: Limits;
  /** Sees every warning. In a stream of images, only this can see one about data after an image already emitted. */
  readonly onWarning?: (warning: Warning) => void;
}

export function resolveMode(mode: Mode = "lenient"): Mode {
  if (mode === "strict" || mode === "lenient" || mode === "repair") return mode;
  throw new InvalidOption({ option: "mode", value: mode, expected: "strict, lenient or repair" });
}

export function isLittleEndian(byteOrder: DecodeOptions["byteOrder"] = "big"): boolean {
  if (byteOrder === "big" || byteOrder === "little") return byteOrder === "little";
  throw new InvalidOption({ option: "byteOrder", value: byteOrder, expected: "big or little" });
}
