/** What we say about a faulty file is true, and following it gives a picture. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import { decodeAll, type DecodeOptions, encodeSync, generate, type Image, type Remedy } from "../../mod.ts";
import { drain } from "../../src/bytes/source.ts";
import { listenTo } from "../../src/image/notes.ts";
import { decodeNetpbm } from "../../src/netpbm/decoder.ts";
import { bundledRecovery } from "../../src/repair/bundled_recovery.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { casesIn } from "../cases.ts";
import { bytes, fixture, pixels, seeded, text } from "../helpers.ts";
import { noisy, scene } from "../scenes.ts";
import { MISTAKES } from "./mistakes.ts";

const read = (file: Uint8Array, options: DecodeOptions = {}) => Effect.runSync(Effect.result(decodeAll(file, options)));

/** What the default mode finds, and what an audit does. */
function findingsOf(file: Uint8Array) {
  const result = read(file);
  const said: { message: string; help: string; remedies: readonly Remedy[] }[] = Result.isFailure(result)
    ? [result.failure]
    : result.success.flatMap(({ warnings }) => warnings);
  const audit = { wants: () => said.length < 9, record: (error: typeof said[0]) => void said.push(error) };
  const events = listenTo(decodeNetpbm(file, { mode: "strict" }, bundledRecovery({ audit, measuresEveryImage: true })));
  Effect.runSync(
    Effect.ignore(
      drain(events, (event) => Effect.sync(() => void (event._tag === "Warning" && said.push(event.warning)))),
    ),
  );
  return said;
}

function saidOf(file: Uint8Array) {
  return findingsOf(file).map(({ message, help }) => `${message}\n${help}\n`).join("");
}

function assertAdviceWorks(file: Uint8Array, about: string) {
  const advice = new Map(
    findingsOf(file).flatMap(({ remedies }) => remedies).map((each) => [each.purpose, each.options]),
  );
  for (const [purpose, options] of advice) {
    const result = read(file, options);
    assert(
      Result.isSuccess(result),
      `${about}: to ${purpose} gives "${Result.isFailure(result) && result.failure.message}"`,
    );
  }
  return advice.size;
}

const withSize = (file: string, width: number, height: number) =>
  bytes(file.replace(/\d+ \d+\n/, `${width} ${height}\n`));

Deno.test("the advice about every faulty test file gives a picture", () => {
  const paths = ["cases", "mistakes", "found", "causes"].flatMap(casesIn).map(([path]) => path);
  assert(paths.reduce((sum, path) => sum + assertAdviceWorks(fixture(path), path), 0) > 40);
});

/** Each is made on top of a mistake of `MISTAKES`, with the causes that would be true of it. */
const SECOND: Record<string, [(file: string) => string, string[]]> = {
  "cut short": [(file) => file.slice(0, 0.61 * file.length), ["PaddedRaster"]],
  "cut at a third": [(file) => file.slice(0, 9 + file.length / 3), ["PaddedRaster"]],
  "exchanged": [(file) => file.replace("60 34", "34 60"), ["Misdescribed"]],
  "half the size": [(file) => file.replace("60 34", "30 17"), []],
  "too large a size": [(file) => file.replace("60 34", "80 60"), ["PaddedRaster"]],
  "one row less": [(file) => file.replace("60 34", "60 33"), ["ImageSize"]],
  "too bright": [(file) => file.replace(/^(P[23][^]{200,}? )\d\d\d\b/, "$1300"), ["ClampedSamples"]],
  "last words": [(file) => `${file}Done.\n`, ["ProgressMessages"]],
};

const FACTS = ["TrailingData", "TextEncoding", "AmbiguousHeader", "ClampedSamples", "RoundedSamples", "PaddedRaster"];

Deno.test("with two mistakes at once, the advice gives a picture and no false cause is named", () => {
  const falseCauses: string[] = [];
  for (const [first, mistake] of Object.entries(MISTAKES)) {
    if (mistake.maxvals?.includes(255) === false) continue;
    for (const [second, [make, tags]] of Object.entries(SECOND)) {
      for (const seed of [1, 2, 3]) {
        const picture = noisy(scene(seed, 60, 34), 4 * seed);
        if (mistake.applies?.(picture) === false) continue;
        const written = mistake.write(picture, false, seeded(seed));
        const file = bytes(make(typeof written === "string" ? written : text(written)));
        const about = `${first} and ${second}, seed ${seed}`;
        assertAdviceWorks(file, about);
        const named = Result.getOrElse(read(file, { mode: "repair" }), () => []).flatMap(({ warnings }) => warnings);
        const likely = [
          mistake.tag,
          ...tags,
          ...FACTS,
          ...first.includes("decimal commas") ? ["FractionalColors"] : [],
        ];
        const wrong = named.filter(({ _tag }) => !likely.includes(_tag));
        if (wrong.length > 0) falseCauses.push(`${about}: ${wrong.map(({ _tag }) => _tag)}`);
      }
    }
  }
  assertEquals(falseCauses, []);
});

Deno.test("the true size of a noisy render is measured, whatever its header says", () => {
  for (let seed = 1; seed <= 8; seed++) {
    const picture = noisy(scene(seed, 160, 90), 25);
    const file = text(encodeSync(picture, { plain: seed % 2 === 0 }));
    for (const [width, height] of [[90, 160], [80, 45], [200, 100], [256, 256], [100, 50]]) {
      assertMatch(saidOf(withSize(file, width, height)), /read it as 160x90/, `seed ${seed}, ${width}x${height}`);
    }
    const given = Result.getOrThrow(read(withSize(file, 80, 45), { override: { width: 160, height: 90 } }));
    assertEquals(given.map(pixels), [pixels(picture)]);
  }
  assertMatch(saidOf(withSize(text(encodeSync(scene(1, 160, 90))), 320, 180)), /read it as 160x90/);
});

Deno.test("no other width is suggested for checkerboards and stripes, whole or cut short", () => {
  const patterns = [
    (x: number, y: number) => Math.floor(x) + Math.floor(y),
    (x: number) => Math.floor(x),
    (_: number, y: number) => Math.floor(y),
    (x: number, y: number) => Math.floor(x + y),
  ];
  for (const [width, height] of [[200, 100], [100, 200], [100, 50], [128, 64]]) {
    for (const side of [1, 2, 8, 10, 25, 32]) {
      patterns.forEach((pattern, kind) => {
        const image: Image = generate(
          { width, height, channels: 1 },
          (x, y) => [pattern(x / side, y / side) % 2 * 200],
        );
        const file = encodeSync(image);
        assertEquals(saidOf(file), "", `${width}x${height}, ${side}, ${kind}`);
        assert(!saidOf(file.subarray(0, -10 * width)).includes("line up"), `${width}x${height}, ${side}, ${kind}`);
      });
    }
  }
});

Deno.test("bytes that were lost in each row lead to no other width", () => {
  const { data } = scene(3, 160, 90);
  const rows = Array.from({ length: 90 }, (_, y) => data.subarray(480 * y, 480 * y + 477));
  assert(!saidOf(bytes("P6 160 90 255\n", ...rows.map((row) => [...row]), Array(90).fill(9))).includes("line up"));
});

Deno.test("a surplus that has no known cause is given as a fact", () => {
  const flat = (count: number) => saidOf(bytes("P5 8 8 255\n", Array(count).fill(200)));
  assertMatch(flat(320), /the file has 5 times the samples that its header says\n.*my-image-looks-wrong.md/);
  assertMatch(flat(69), /the file has 5 bytes more than its header says/);
});

Deno.test("a dark render with samples a little below 0 is clamped, and not taken for signed bytes", () => {
  const words = Array.from({ length: 400 }, (_, i) => i % 10 === 0 ? -3 : i % 100);
  const [image] = Result.getOrThrow(read(bytes(`P2 20 20 255\n${words.join(" ")}\n`), { mode: "repair" }));
  assertEquals([...image.data], words.map((word) => Math.max(word, 0)));
});
