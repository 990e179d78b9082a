import { InvalidOption } from "../errors/errors.ts";
import type { Warning } from "../errors/warnings.ts";
import { isMaxval } from "../image/image.ts";
import type { Limits } from "../image/limits.ts";

/**
 * How much to put up with. A file that conforms gives the same pixels in all three.
 *
 * - `strict` accepts what the manual pages allow and nothing else.
 * - `lenient` also reads every file whose pixels can be recovered without loss.
 * - `repair` also makes lossy guesses, and warns of each kind.
 */
export type Mode = "strict" | "lenient" | "repair";

/** Values to use in place of those in a Netpbm header. They do not resize or rescale the picture. */
export interface Override {
  /** The number of pixels in a row. */
  readonly width?: number;
  /** The number of rows. */
  readonly height?: number;
  /** The value of full brightness. A PBM has no maxval, so it ignores this. */
  readonly maxval?: number;
}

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

export function resolveMode(mode: Mode = "lenient"): Mode {
  if (mode === "strict" || mode === "lenient" || mode === "repair") return mode;
  throw new InvalidOption({ option: "mode", value: mode, expected: "strict, lenient or repair" });
}

export function isLittleEndian(byteOrder: DecodeOptions["byteOrder"] = "big"): boolean {
  if (byteOrder === "big" || byteOrder === "little") return byteOrder === "little";
  throw new InvalidOption({ option: "byteOrder", value: byteOrder, expected: "big or little" });
}

/** Gives `undefined` if no value is overridden. */
export function resolveOverride(override: Override | undefined): Override | undefined {
  if (override === undefined) return undefined;
  if (typeof override !== "object" || override === null) {
    throw new InvalidOption({ option: "override", value: override, expected: "an object such as { width: 640 }" });
  }
  const given = (["width", "height", "maxval"] as const).filter((name) => override[name] !== undefined);
  for (const name of given) {
    const value = override[name] ?? 0;
    if (name === "maxval" ? isMaxval(value) : Number.isSafeInteger(value) && value >= 1) continue;
    const expected = `a whole number from 1 ${name === "maxval" ? "to 65535" : "up"}`;
    throw new InvalidOption({ option: `override.${name}`, value, expected });
  }
  return given.length > 0 ? override : undefined;
}
