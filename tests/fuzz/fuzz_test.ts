import { checkMutant } from "./properties.ts";

Deno.test("mutants give a sound image or a typed error, the same whole and in chunks, in every mode", () => {
  for (let number = 0; number < 3000; number++) checkMutant(number);
});
