import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { decodeAll, decodeImages, type Mode } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { chunked, fixture, pixels, text } from "../helpers.ts";

interface Outcome {
  images?: unknown[];
  error?: string;
  warns?: boolean;
  says?: string;
}

const CASES: Record<string, { default: Outcome; repair?: Outcome; conforms: boolean }> = JSON.parse(
  text(fixture("cases/expected.json")),
);

function assertOutcome(file: Uint8Array, mode: Mode, expected: Outcome) {
  for (const whole of [true, false]) {
    const said: string[] = [];
    const options = { mode, onWarning: ({ message }: { message: string }) => said.push(message) };
    const decoded = whole ? decodeAll(file, options) : Stream.runCollect(decodeImages(chunked(file, 1), options));
    const result = Effect.runSync(Effect.result(decoded));
    if (Result.isFailure(result)) {
      assertEquals(result.failure._tag, expected.error);
      said.push(result.failure.message);
    } else {
      assertEquals(result.success.map(pixels), expected.images);
      if (expected.warns !== undefined) assertEquals(said.length > 0, expected.warns);
    }
    if (expected.says) assert(said.join().toLowerCase().includes(expected.says.toLowerCase()), said.join());
  }
}

for (const [name, expected] of Object.entries(CASES)) {
  Deno.test(`case ${name}`, () => {
    const file = fixture(`cases/${name}`);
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
