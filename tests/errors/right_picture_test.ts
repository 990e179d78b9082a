/** A run with the default settings that succeeds gives the picture that we believe was meant. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { convert, type LoadedImage, readImage, type ReadImageOptions, readImageSync } from "../../src/convert/mod.ts";
import type { Warning } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { FAULTY_INPUTS } from "../faulty_inputs.ts";
import { bytes, noise, seeded } from "../helpers.ts";
import { MISTAKES } from "../repair/mistakes.ts";

const ONLY_MEASURED = "the file is valid, and only a measurement makes us doubt it";
const PROGRAMS_DISAGREE = "the file is valid, and programs disagree on what it means";
const HIGHLIGHTS = "at most half of the floats are far from 0 to 1, so they may be highlights";

/** The inputs whose first remedy gives another picture, with the reason why the default does not fail. */
const EXCEPTIONS: Record<string, string> = {
  "found/netpbm/size-swapped-as-written.ppm": ONLY_MEASURED,
  "found/netpbm/size-swapped.ppm": ONLY_MEASURED,
  "P6 as 32 56, less 0": ONLY_MEASURED,
  "P3 as 32 56, less 0": ONLY_MEASURED,
  "P3 as 32 56, less 1": ONLY_MEASURED,
  "found/pfm/scale-of-two.pfm": PROGRAMS_DISAGREE,
  "found/pfm/photoshop.pfm": PROGRAMS_DISAGREE,
  "a PFM with the scale 4": PROGRAMS_DISAGREE,
  "a PFM from Photoshop": PROGRAMS_DISAGREE,
  "right/floats/one-highlight.pfm": HIGHLIGHTS,
  "right/colours/linear-is-untouched.png": "it differs only in its curve, so it may hold measurements",
};

const WRITTEN_WRONGLY = Object.entries(MISTAKES).flatMap((
  [name, { write, applies, channels = [3], maxvals = [255] }],
) =>
  [1, 2, 3].flatMap((seed) => {
    const picture = noise(9 + seed, 7, channels[0], maxvals[0], seed);
    if (applies?.(picture) === false) return [];
    return [{ name: `${name}, seed ${seed}`, file: bytes(write(picture, false, seeded(seed))) }];
  })
);

function converted(file: Uint8Array, options: ReadImageOptions) {
  const result = Effect.runSync(Effect.result(convert(file, { to: "pam", frame: 0, ...options })));
  return Result.isSuccess(result) ? readImageSync(result.success) : undefined;
}

function agreeWhereBothHavePixels(a: LoadedImage, b: LoadedImage) {
  if (a.channels !== b.channels || a.maxval !== b.maxval) return false;
  const length = Math.min(a.width, b.width) * a.channels;
  const row = ({ data, width, channels }: LoadedImage, y: number) =>
    data.subarray(y * width * channels).subarray(0, length).join();
  return Array.from({ length: Math.min(a.height, b.height) }).every((_, y) => row(a, y) === row(b, y));
}

Deno.test("what the default writes has the pixels that repair and the first remedy give", () => {
  const differing: string[] = [];
  let compared = 0;
  for (const { name, file } of [...FAULTY_INPUTS, ...WRITTEN_WRONGLY]) {
    const warnings: Warning[] = [];
    const own = converted(file, { onWarning: (warning) => warnings.push(warning) });
    if (!own) continue;
    const others = [{ mode: "repair" } as const, ...warnings.flatMap(({ remedies }) => remedies[0]?.options ?? [])];
    compared += others.length;
    if (!others.every((options) => agreeWhereBothHavePixels(own, converted(file, options)!))) differing.push(name);
  }
  assertEquals(differing.sort(), Object.keys(EXCEPTIONS).sort());
  assert(compared > 150);
});

Deno.test("a file that is refused for its surplus can be read as its header says", () => {
  let offered = 0;
  for (const { name, file } of [...FAULTY_INPUTS, ...WRITTEN_WRONGLY]) {
    const error = Effect.runSync(Effect.match(readImage(file), { onFailure: (error) => error, onSuccess: () => {} }));
    const override = error?._tag === "Nonconforming" && error.remedies.at(-1)?.options.override;
    if (!override) continue;
    offered++;
    const { width, height, warnings } = readImageSync(file, { override });
    const [, ...stated] = /^P\d\s+(\d+)\s+(\d+)/.exec(new TextDecoder().decode(file))!;
    assertEquals([width, height], stated.map(Number), name);
    assertEquals(warnings.filter(({ _tag }) => _tag === "TrailingData"), [], name);
  }
  assert(offered > 40);
});
