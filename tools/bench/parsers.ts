/** The combinators against Parsimmon, on a grammar in which most attempts fail. */

import assert from "node:assert/strict";
import { alt, literal, many, opt, parseSync } from "../../src/parser/mod.ts";

const WORDS = ["a", "b", "c", "d"] as const;

export async function failedAttempts(): Promise<{ ours: () => unknown; parsimmon: () => unknown }> {
  // By a computed name, which keeps the peer out of the package's dependencies and its lock file.
  const { default: Parsimmon } = await import(`npm:${"parsimmon@1.18.1"}`);
  const text = WORDS.join("").repeat(25_000);
  const bytes = new TextEncoder().encode(text);
  const grammar = many(opt(alt(literal(WORDS[0]), ...WORDS.slice(1).map(literal))));
  const theirs = Parsimmon.alt(...WORDS.map((word) => Parsimmon.string(word))).many();
  const tasks = { ours: () => parseSync(grammar, bytes), parsimmon: () => theirs.tryParse(text) };
  assert.deepEqual(tasks.ours(), tasks.parsimmon());
  return tasks;
}
