/** Each remedy ends its fault, when a program applies it as options. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import {
  compare,
  decode,
  decodeSync,
  encodeSync,
  InvalidImage,
  type Remedy,
  type RemedyOptions,
  TruncatedRaster,
} from "../../mod.ts";
import { readImage } from "../../src/convert/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { FAULTY_INPUTS } from "../faulty_inputs.ts";
import { mutant } from "../fuzz/mutate.ts";
import { bytes, failure, text } from "../helpers.ts";
import { mistakesIn, scene } from "../scenes.ts";

/** After a remedy, these would say that the size or the byte order is still wrong. */
const DOUBTS = ["TrailingData", "Misdescribed"];

interface Finding {
  readonly _tag: string;
  readonly message: string;
  readonly help?: string;
  readonly remedies: readonly Remedy[];
}

function read(file: Uint8Array, options: RemedyOptions): Result.Result<{ warnings: readonly Finding[] }, Finding> {
  return Effect.runSync(Effect.result(readImage(file, options)));
}

/** Gives how many remedies it has tried, and what went wrong. */
function tryRemedies(name: string, file: Uint8Array, given: RemedyOptions) {
  const first = read(file, given);
  const findings = Result.isFailure(first) ? [first.failure] : first.success.warnings;
  const faults: string[] = [];
  let tried = 0;
  for (const { _tag, help = "", remedies } of findings) {
    if (/ --[a-z]{2,}|magick|ffmpeg -|FILE/.test(help.replace(/git checkout.*/, ""))) faults.push(`${name}: ${help}`);
    for (const { purpose, options } of remedies) {
      const fault = (what: string) => faults.push(`${name} ${JSON.stringify(given)}: ${_tag}, "${purpose}": ${what}`);
      if (!help.includes(`to ${purpose}, pass {`)) fault("it is not in the help");
      tried++;
      const again = read(file, { ...given, ...options });
      if (Result.isFailure(again)) fault(again.failure.message);
      else if (options.override?.width || options.byteOrder) {
        const isOtherFault = (each: Finding) =>
          findings.some((other) => other.remedies.length === 0 && other.message === each.message);
        const doubt = again.success.warnings.find((each) =>
          DOUBTS.includes(each._tag) || (each._tag === _tag && !isOtherFault(each))
        );
        if (doubt) fault(doubt.message);
      }
    }
  }
  return { tried, faults };
}

Deno.test("each remedy of each faulty input ends its fault", () => {
  const results = FAULTY_INPUTS.flatMap(({ name, file }) =>
    (["lenient", "repair"] as const).map((mode) => tryRemedies(name, file, { mode }))
  );
  assertEquals(results.flatMap(({ faults }) => faults), []);
  assert(results.reduce((sum, { tried }) => sum + tried, 0) > 150);
});

Deno.test("no remedy of a randomly damaged file leads to an error", () => {
  const limits = { image: 2 ** 20 };
  for (let number = 0; number < 3000; number++) {
    const { input } = mutant(number);
    const first = read(input, { limits });
    if (Result.isSuccess(first) || first.failure._tag === "LimitExceeded") continue;
    for (const { purpose, options } of first.failure.remedies) {
      const again = read(input, { limits, ...options });
      assert(
        Result.isSuccess(again),
        `mutant ${number}, "${purpose}": ${Result.isFailure(again) && again.failure.message}`,
      );
    }
  }
});

const FILE = text(encodeSync(scene(1, 56, 32)));

Deno.test("a measured size is the only remedy, because repair would give a slanted picture", () => {
  const { remedies, help, advice } = failure(decode(bytes(FILE.replace("56 32", "112 64"))));
  assertEquals(remedies, [{ purpose: "read it as 56x32", options: { override: { width: 56, height: 32 } } }]);
  assertEquals(help, `${advice}; to read it as 56x32, pass { override: { width: 56, height: 32 } }`);
});

Deno.test("a given size is doubted if it leaves over more than a suggested one would", () => {
  const tags = (file: string, width: number, height: number) =>
    decodeSync(bytes(file), { override: { width, height } }).warnings.map(({ _tag }) => _tag);
  assertEquals(tags(FILE.slice(0, -9), 56, 31), []);
  assertEquals(tags(FILE.slice(0, -9), 56, 30), ["TrailingData"]);
  assertEquals(tags(FILE, 55, 32), ["TrailingData"]);
});

Deno.test("a remedy lifts a limit only up to the usual one, and keeps the others", () => {
  const limits = { row: 100, header: 50 };
  assertEquals(failure(decode(bytes(FILE), { limits })).remedies[0].options, { limits: { header: 50, row: 2 ** 28 } });
  const huge = failure(decode(bytes("P6 50000 50000 255\n")));
  assertEquals(huge.remedies, []);
  assertMatch(huge.help, /limits\.image/);
});

Deno.test("an error that is made without remedies has none", () => {
  const counts = { expected: 2, actual: 1, unit: "bytes", repairable: false } as const;
  assertEquals(new TruncatedRaster({ offset: 0, imageIndex: 0, message: "m", help: "h", ...counts }).remedies, []);
  assertEquals(new InvalidImage({ message: "m" }).remedies, []);
});

Deno.test("a cause of a difference has its remedy", () => {
  const reference = scene(3);
  assertEquals(compare(reference, mistakesIn(reference).flipped).remedies, [{
    purpose: "undo it",
    options: { flip: true },
  }]);
});
