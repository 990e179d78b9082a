import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { decodeImages } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes } from "../helpers.ts";
import { checkArraysAndTables } from "./arrays_and_tables.ts";
import { checkMutant } from "./properties.ts";
import { checkSiblings } from "./siblings.ts";

Deno.test("mutants give a valid image or a typed error, the same whole and in chunks, in every mode", () => {
  for (let number = 0; number < 3000; number++) checkMutant(number);
});

Deno.test("so do mutants of PNG, PFM and JPEG", () => {
  for (let number = 0; number < 3000; number++) checkSiblings(number);
});

Deno.test("so do mutants of arrays and tables", () => {
  for (let number = 0; number < 3000; number++) checkArraysAndTables(number);
});

Deno.test("a look past the end of a short raster does not drop its start from a stream", () => {
  for (let samples = 50; samples < 64; samples++) {
    const file = bytes(`P2 ${samples} 1 255\n${"100 ".repeat(samples + 1)}\xc2 ${"100 ".repeat(20)}\n`);
    const [streamed] = Effect.runSync(Stream.runCollect(decodeImages(Stream.make(file))));
    assertEquals([...streamed.data], Array(samples).fill(100));
  }
});

Deno.test("binary samples that were saved as UTF-16 are not called repairable", () => checkMutant(628401748));
