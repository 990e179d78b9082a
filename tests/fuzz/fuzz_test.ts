import { checkMutant } from "./properties.ts";
import { checkSiblings } from "./siblings.ts";

Deno.test("mutants give a valid image or a typed error, the same whole and in chunks, in every mode", () => {
  for (let number = 0; number < 3000; number++) checkMutant(number);
});

Deno.test("so do mutants of PNG and PFM", () => {
  for (let number = 0; number < 3000; number++) checkSiblings(number);
});
