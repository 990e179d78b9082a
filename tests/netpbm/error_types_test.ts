/** The assertions that matter here are made by the type checker, which `deno test` runs first. */

import * as Effect from "effect/Effect";
import { decode } from "../../mod.ts";
import { decimal, fail, parse, struct, type Unexpected } from "../../src/parser/mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure } from "../helpers.ts";

type Same<A, B> = [A] extends [B] ? [B] extends [A] ? true : false : false;

const handle = ({ _tag }: { _tag: string }) => Effect.succeed(_tag);

const ALL_BUT_ONE = {
  BadMagic: handle,
  BadHeader: handle,
  MaxvalOutOfRange: handle,
  SampleOutOfRange: handle,
  InvalidSample: handle,
  LimitExceeded: handle,
  Nonconforming: handle,
};

const cutShort = decode(bytes("P6 1 1 255\nab"));

Deno.test("handling every tag of decode leaves never", () => {
  const handled = Effect.catchTags(cutShort, { ...ALL_BUT_ONE, TruncatedRaster: handle });
  true satisfies Same<Effect.Error<typeof handled>, never>;
  assertEquals(Effect.runSync(handled), "TruncatedRaster");
});

Deno.test("leaving one tag out leaves exactly that error", () => {
  const handled = Effect.catchTags(cutShort, ALL_BUT_ONE);
  false satisfies Same<Effect.Error<typeof handled>, never>;
  true satisfies Same<Effect.Error<typeof handled>["_tag"], "TruncatedRaster">;
  assertEquals(failure(handled).expected, 3);
});

Deno.test("composing parsers unions their error types", () => {
  const parsed = parse(struct({ number: decimal, rest: fail("odd" as const) }), bytes("1"));
  true satisfies Same<Effect.Error<typeof parsed>, Unexpected | "odd">;
  assertEquals(failure(parsed), "odd");
});
