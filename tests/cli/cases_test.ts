/** The cases through the command, in batches, so that it is cheap to run them on every runtime. */

import { createHash } from "node:crypto";
import * as Effect from "effect/Effect";
import { decodeAll } from "../../mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { assertSays, CASE_FOLDERS, casesIn, type Outcome } from "../cases.ts";
import { bytes, fixture, pixels } from "../helpers.ts";
import { cliTest, type Sandbox } from "./harness.ts";

function assertOutcome(box: Sandbox, name: string, stderr: string, expected: Outcome) {
  const own = stderr.split(/^(?=error\[|warning\[)/m).filter((finding) => finding.includes(`--> ${name}`)).join("");
  if (expected.error) assertMatch(own, new RegExp(`^error\\[${expected.error.replace("*", "\\w+")}\\]`, "m"), name);
  if (expected.images) {
    const images = Effect.runSync(decodeAll(bytes(box.read(`out/${name}pam`)))).map(pixels);
    // A sample that is near enough counts as the expected one.
    for (const [index, { samples }] of expected.within ? images.entries() : []) {
      const wanted = (expected.images[index] as { samples: number[] }).samples;
      samples.forEach((sample, i) =>
        samples[i] = Math.abs(sample - wanted[i]) <= expected.within! ? wanted[i] : sample
      );
    }
    const hashed = images.map(({ samples, ...shape }) => ({
      ...shape,
      sha256: createHash("sha256").update(Uint8Array.from(samples)).digest("hex"),
    }));
    assertEquals(JSON.stringify(expected.images).includes("sha256") ? hashed : images, expected.images, name);
  }
  if (expected.warns !== undefined) assertEquals(own.includes("warning["), expected.warns, name);
  assertSays(own, expected, "command");
}

for (const folder of CASE_FOLDERS) {
  cliTest(`the command gives the right result for testdata/${folder}`, async (box) => {
    // Names that say nothing, so that no message can pass by quoting one.
    const cases = casesIn(folder).map(([path, expected], index) => ({ name: `${index}.`, path, ...expected }));
    box.write(Object.fromEntries(cases.map(({ name, path }) => [`${name}in`, fixture(path)])));

    for (const mode of ["default", "repair"] as const) {
      for (
        const [flags, group] of Map.groupBy(cases.filter((entry) => entry[mode]), ({ flags = [] }) => flags.join(" "))
      ) {
        const line = `convert --to pam --out-dir out ${flags} ${mode === "repair" ? "--repair" : ""}`;
        const { stderr } = await box.ppm(line, ...group.map(({ name }) => `${name}in`));
        for (const entry of group) assertOutcome(box, entry.name, stderr, entry[mode]!);
      }
    }
    const judged = cases.filter(({ conforms }) => conforms !== undefined);
    if (judged.length === 0) return;
    const verdicts = JSON.parse((await box.ppm("check --json", ...judged.map(({ name }) => `${name}in`))).stdout);
    judged.forEach(({ path, conforms }, index) => assertEquals(verdicts[index].ok, conforms, path));
  });
}
