/** `deno task fuzz [SECONDS] [FIRST]` tries mutants from number FIRST on. */

import { checkArraysAndTables } from "./arrays_and_tables.ts";
import { checkMutant } from "./properties.ts";
import { checkSiblings } from "./siblings.ts";

const [seconds = 300, first = Math.floor(Math.random() * 1e9)] = Deno.args.map(Number);
let number = first;
console.log(`from mutant ${first}, for ${seconds} s`);
for (; performance.now() < 1000 * seconds; number++) {
  checkMutant(number);
  checkSiblings(number);
  checkArraysAndTables(number);
}
console.log(`${number - first} mutants passed`);
