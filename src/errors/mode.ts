/**
 * How to treat mistakes in a file. A correct file gives the same pixels in all three.
 *
 * - `strict` accepts what the manual pages allow and nothing else.
 * - `lenient` also reads every file whose pixels can be recovered without loss.
 * - `repair` also makes guesses that may lose information, and gives a warning for each kind.
 */
export type Mode = "strict" | "lenient" | "repair";

export const MODES: readonly Mode[] = ["strict", "lenient", "repair"];
