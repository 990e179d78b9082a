/** The folders of testdata/ that have an expected.json. */

import { assert } from "./assert.ts";
import { fixture, text } from "./helpers.ts";

/** With neither images nor an error, only the words are judged. */
export interface Outcome {
  images?: unknown[];
  error?: string;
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

/** Each case under its path in testdata/. */
export function casesIn(folder: string): [string, Case][] {
  const cases = Object.entries<Case>(JSON.parse(text(fixture(`${folder}/expected.json`))));
  return cases.map(([name, expected]) => [`${folder}/${name}`, expected]);
}

/** `repair` is how the speaker names repair mode. */
export function assertSays(said: string, { says, omits }: Outcome, repair: string) {
  const has = (words: string) => said.toLowerCase().includes(words.replace("--repair", repair).toLowerCase());
  if (says) assert(has(says), `no "${says}" in ${said}`);
  if (omits) assert(!has(omits), `"${omits}" in ${said}`);
}
