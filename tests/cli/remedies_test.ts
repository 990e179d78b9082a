/** Each remedy ends its fault, when a user follows the help line as it is printed. */

import { assert, assertEquals } from "../assert.ts";
import { FAULTY_INPUTS } from "../faulty_inputs.ts";
import { cliTest, type Sandbox, UNIX } from "./harness.ts";

/** After a remedy for a size or a byte order, these would say that it is still wrong. */
const DOUBTS = ["TrailingData", "Misdescribed"];

function findingsIn(stderr: string) {
  return stderr.split(/^(?=error\[|warning\[)/m).flatMap((words) => {
    const [, severity, tag, file] = /^(error|warning)\[(\w+)[^]*?--> ([\w.-]+)/.exec(words) ?? [];
    return tag ? [{ severity, tag, file, words, help: /= help: (.*)/.exec(words)?.[1] ?? "" }] : [];
  });
}

/** Runs in batches, one for each set of flags, so that it is cheap on every runtime. */
async function convert(box: Sandbox, runs: { file: string; flags: string }[]) {
  const results = [];
  for (const [flags, group] of Map.groupBy(runs, (run) => run.flags)) {
    const files = [...new Set(group.map(({ file }) => file))].join(" ");
    const { code, stderr } = await box.shell(`ppm convert ${files} --to pam --out-dir out ${flags}`);
    assert(code < 2, stderr);
    results.push(...findingsIn(stderr).map((finding) => ({ ...finding, flags })));
  }
  return results;
}

const INPUTS = FAULTY_INPUTS.map(({ name, file, flags }, index) => ({
  name,
  content: file,
  file: `${index}.in`,
  flags: flags.join(" "),
}));

cliTest("each flag that convert offers ends its fault", async (box) => {
  box.write(Object.fromEntries(INPUTS.map(({ file, content }) => [file, content])));
  const findings = await convert(box, INPUTS);
  assertEquals(findings.filter(({ help }) => /pass \{|limits\./.test(help)), []);
  const offers = findings.flatMap(({ file, flags, tag, help }) =>
    [...help.matchAll(/, pass (--[^;]*)/g)].map(([, added]) => ({ file, tag, flags: `${flags} ${added}` }))
  );
  assert(offers.length > 150);
  const after = await convert(box, offers);
  const faults = offers.flatMap(({ file, tag, flags }) => {
    const isAboutSize = /--input-size|--byte-order|--raw/.test(flags);
    const left = after.filter((each) => each.file === file && each.flags === flags).filter((each) =>
      // The range of floats is a fault of its own, which shows only when they have been read.
      (each.severity === "error" && (each.tag === tag || each.tag !== "UnsupportedFormat")) ||
      (each.tag === tag && !flags.endsWith("--repair")) ||
      (isAboutSize && DOUBTS.includes(each.tag))
    );
    return left.map(({ words }) => `${INPUTS[parseInt(file)].name} ${flags}: ${words}`);
  });
  assertEquals(faults, []);
}, UNIX);

cliTest("a command that lacks the flag, or would apply it to the reference, prints a whole command", async (box) => {
  const named = (name: string) => FAULTY_INPUTS.find((input) => input.name === name)!.file;
  box.write({
    "-my scale.pfm": named("a PFM with the scale 4"),
    "cut.ppm": named("P6 as 56 32, less 100"),
    "a.ppm": named("P6 as 56 32, less 0"),
  });
  const lines = [
    "diff './-my scale.pfm' './-my scale.pfm'",
    "info -- '-my scale.pfm'",
    "diff a.ppm cut.ppm --strict",
    "check cut.ppm",
  ];
  for (const line of lines) {
    const { stderr } = await box.shell(`ppm ${line}`);
    const commands = [...stderr.matchAll(/, run (ppm convert [^;\n]*)/g)].map(([, command]) => command);
    assert(commands.length >= 2 && !/, pass /.test(stderr), stderr);
    for (const command of commands.filter((each) => !/--strict/.test(each))) {
      const followed = await box.shell(command);
      assert(
        followed.code === 0 && !/ScaleFactor|TrailingData/.test(followed.stderr),
        `${command}: ${followed.stderr}`,
      );
    }
  }
}, UNIX);

cliTest("a remedy says which given flag it replaces, and --json has it as data", async (box) => {
  box.write({ "a.pgm": "P2 2 1 255 9\n" });
  const { stdout, stderr } = await box.ppm("info a.pgm --strict --json");
  assert(stderr.endsWith("to repair it, pass --repair in place of --strict\n"), stderr);
  assertEquals(JSON.parse(stdout).at(-1).error.remedies, [{ purpose: "repair it", options: { mode: "repair" } }]);
});
