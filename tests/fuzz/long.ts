/** `deno task fuzz [SECONDS] [FIRST]` tries mutants from number FIRST on. */

import { checkMutant } from "./properties.ts";

const [seconds = 300, first = Math.floor(Math.random() * 1e9)] = Deno.args.map(Number);
let number = first;
console.log(`from mutant ${first}, for ${seconds} s`);
while (performance.now() < 1000 * seconds) checkMutant(number++);
console.log(`${number - first} mutants passed`);
