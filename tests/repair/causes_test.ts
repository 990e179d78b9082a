import { decode } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure } from "../helpers.ts";

Deno.test("a mistake that has been repaired without loss is not named as the cause of a later fault", () => {
  const [clean, withCommas] = [" ", ", "].map((gap) =>
    failure(decode(bytes("P3\n2 1\n255\n", [1, 2, 3, 4, 5, 300].join(gap), "\n")))
  );
  assertEquals([withCommas._tag, withCommas.message], ["SampleOutOfRange", clean.message]);
});
