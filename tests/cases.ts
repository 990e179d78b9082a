/** The folders of testdata/ that have an expected.json. */

import { assert } from "./assert.ts";
import { fixture, text } from "./helpers.ts";

/** With neither images nor an error, only the words are judged. */
export interface Outcome {
  images?: unknown[];
  /** `*` is any tag. */
  error?: string;
  /** Each sample may differ by this much. */
  within?: number;
  warns?: boolean;
  says?: string;
  omits?: string;
}

export interface Case {
  default: Outcome;
  repair?: Outcome;
  conforms?: boolean;
  flags?: string[];
}

export const CASE_FOLDERS = ["cases", "mistakes", "formats", "found", "causes", "everyday", "right"];

/** Each case under its path in testdata/. */
export function casesIn(folder: string): [string, Case][] {
  const cases = Object.entries<Case>(JSON.parse(text(fixture(`${folder}/expected.json`))));
  return cases.map(([name, expected]) => [`${folder}/${name}`, expected]);
}

/** How the library says what the cases have as flags. */
const AS_OPTIONS = { "--repair": 'mode: "repair"', "--input-maxval": "maxval:" };

export function assertSays(said: string, { says, omits }: Outcome, speaker: "command" | "library") {
  const translated = (words: string) =>
    Object.entries(speaker === "library" ? AS_OPTIONS : {}).reduce((text, pair) => text.replace(...pair), words);
  const has = (words: string) => said.toLowerCase().includes(translated(words).toLowerCase());
  if (says) assert(has(says), `no "${says}" in ${said}`);
  if (omits) assert(!has(omits), `"${omits}" in ${said}`);
}
