import { checkedWhole } from "../errors/arguments.ts";
import { InvalidOption } from "../errors/errors.ts";
import { MAX_MAXVAL } from "./image.ts";

/** Values to use in place of those in a Netpbm header. They do not resize or rescale the picture. */
export interface Override {
  /** The number of pixels in a row. */
  readonly width?: number;
  /** The number of rows. */
  readonly height?: number;
  /** The value of full brightness. A PBM has no maxval, so it ignores this. */
  readonly maxval?: number;
}

/** Gives `undefined` if no value is overridden. */
export function resolveOverride(override: Override | undefined): Override | undefined {
  if (override === undefined) return undefined;
  if (typeof override !== "object" || override === null) {
    throw new InvalidOption({ option: "override", value: override, expected: "an object such as { width: 640 }" });
  }
  const given = (["width", "height", "maxval"] as const).filter((name) => override[name] !== undefined);
  for (const name of given) {
    checkedWhole(`override.${name}`, override[name] ?? 0, 1, name === "maxval" ? MAX_MAXVAL : undefined);
  }
  return given.length > 0 ? Object.fromEntries(given.map((name) => [name, override[name]])) : undefined;
}
