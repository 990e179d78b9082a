/** Remedies as the library shows them: as options, at the end of `help`. */

import type { Explanation } from "./place.ts";
import { type Remedy, REPAIR } from "./remedy.ts";

/** The same words with these remedies, in place of any that they had. */
export function withRemedies(words: Explanation, remedies: readonly Remedy[]): Explanation {
  const advice = adviceOf(words);
  const { message, detected } = words;
  return {
    message,
    help: helpLine(advice, remedies.map(({ purpose, options }) => `to ${purpose}, pass ${asCode(options)}`)),
    advice: remedies.length > 0 ? advice : undefined,
    remedies,
    ...(detected && { detected }),
  };
}

/** Offers repair mode too, if that is true. */
export function withRepair(words: Explanation, repairable: boolean): Explanation {
  return withRemedies(words, [...words.remedies ?? [], ...repairable ? [REPAIR] : []]);
}

/** The part of the help that is the same for a program, the command and the viewer. */
export function adviceOf({ advice, help }: Partial<Explanation>): string {
  return advice ?? help ?? "";
}

export function helpLine(advice: string, more: readonly (string | undefined)[]): string {
  return [advice, ...more].filter(Boolean).join("; ");
}

/** As one would write it in a program. */
function asCode(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(asCode).join(", ")}]`;
  if (typeof value !== "object" || value === null) return typeof value === "string" ? `"${value}"` : `${value}`;
  return `{ ${Object.entries(value).map(([name, field]) => `${name}: ${asCode(field)}`).join(", ")} }`;
}
