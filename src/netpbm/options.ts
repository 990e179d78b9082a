import { InvalidOption } from "../errors/errors.ts";
import type { Mode } from "../errors/mode.ts";
import type { Warning } from "../errors/warnings.ts";
import type { Limits } from "../image/limits.ts";
import type { Override } from "./override.ts";

/** Options of everything that decodes Netpbm. */
export interface DecodeOptions {
  /** `lenient` by default. */
  readonly mode?: Mode;
  /** Of two-byte raw samples. The manual says `big`, the default; some cameras and programs write `little`. */
  readonly byteOrder?: "big" | "little";
  /** Use these values in place of those in each header. */
  readonly override?: Override;
  /** Bounds on memory. */
  readonly limits?: Limits;
  /** Sees every warning. In a stream of images, only this can see one about data after an image already emitted. */
  readonly onWarning?: (warning: Warning) => void;
}

export function isLittleEndian(byteOrder: DecodeOptions["byteOrder"] = "big"): boolean {
  if (byteOrder === "big" || byteOrder === "little") return byteOrder === "little";
  throw new InvalidOption({ option: "byteOrder", value: byteOrder, expected: "big or little" });
}
