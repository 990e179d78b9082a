import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { decodeAll, decodeImages, type Explanation, type Mode } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { assertSays, casesIn, type Outcome } from "../cases.ts";
import { chunked, fixture, pixels } from "../helpers.ts";

function assertOutcome(file: Uint8Array, mode: Mode, expected: Outcome) {
  for (const whole of [true, false]) {
    const said: string[] = [];
    const options = { mode, onWarning: ({ message, help }: Explanation) => said.push(`${message} ${help}`) };
    const decoded = whole ? decodeAll(file, options) : Stream.runCollect(decodeImages(chunked(file, 1), options));
    const result = Effect.runSync(Effect.result(decoded));
    if (Result.isFailure(result)) {
      if (expected.images || expected.error) assertEquals(result.failure._tag, expected.error, result.failure.message);
      options.onWarning(result.failure);
    } else {
      if (expected.images || expected.error) assertEquals(result.success.map(pixels), expected.images);
      if (expected.warns !== undefined) assertEquals(said.length > 0, expected.warns);
    }
    assertSays(said.join(), expected, "library");
  }
}

for (const [name, expected] of ["cases", "mistakes"].flatMap(casesIn)) {
  Deno.test(name, () => {
    const file = fixture(name);
    assertOutcome(file, "lenient", expected.default);
    if (expected.repair) assertOutcome(file, "repair", expected.repair);
    assertEquals(
      Result.isSuccess(Effect.runSync(Effect.result(decodeAll(file, { mode: "strict" })))),
      expected.conforms,
    );
    if (!expected.conforms) return;
    assertOutcome(file, "strict", expected.default);
    assertOutcome(file, "repair", expected.default);
  });
}
