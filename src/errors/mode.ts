import { InvalidOption } from "./errors.ts";

/**
 * How much to put up with. A file that conforms gives the same pixels in all three.
 *
 * - `strict` accepts what the manual pages allow and nothing else.
 * - `lenient` also reads every file whose pixels can be recovered without loss.
 * - `repair` also makes lossy guesses, and warns of each kind.
 */
export type Mode = "strict" | "lenient" | "repair";

export function resolveMode(mode: Mode = "lenient"): Mode {
  if (mode === "strict" || mode === "lenient" || mode === "repair") return mode;
  throw new InvalidOption({ option: "mode", value: mode, expected: "strict, lenient or repair" });
}
