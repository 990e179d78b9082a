/** "Replacing files" in docs/cli.md, as a property of random command lines in small folders with links. */

import { dirname, extname } from "node:path";
import { assert, assertEquals } from "../assert.ts";
import { seeded } from "../helpers.ts";
import { cliTest, type Sandbox, UNIX } from "./harness.ts";

const SEEDS = 160;
const NAMES = ["a.ppm", "b.ppm", "c.ppm", "d.pgm", "in/a.ppm", "in/b.ppm", "in/in/a.ppm", "out/a.ppm", "out/b.pgm"];

/** No two files have the same pixels. */
const CONTENTS: Record<string, (mark: string) => string> = {
  one: (mark) => `P6\n1 1\n255\n${mark}bc`,
  two: (mark) => `P6\n1 1\n255\n${mark}bcP6\n1 1\n255\n${mark}de`,
  long: (mark) => `P6\n1 1\n255\n${mark}bc\x01\x02\x03`,
  gray: (mark) => `P5\n1 1\n255\n${mark}`,
};

type Pick = <T>(choices: T[]) => T;
type Job = [output: string, inputs: string[]];
type Command = { words: string[]; jobs: Job[]; guarded?: boolean };

function build(box: Sandbox, pick: Pick) {
  const kinds = new Map();
  for (const [index, name] of NAMES.entries()) {
    const form = pick(kinds.size < 2 ? ["file"] : ["file", "file", "file", "symbolic", "hard"]);
    Deno.mkdirSync(dirname(box.path(name)), { recursive: true });
    if (form !== "file") {
      (form === "hard" ? Deno.linkSync : Deno.symlinkSync)(box.path(pick([...kinds.keys()])), box.path(name));
      continue;
    }
    kinds.set(name, pick(["one", "one", "two", "long", "gray"]));
    box.write({ [name]: CONTENTS[kinds.get(name)](String.fromCharCode(65 + index)) });
  }
  const inode = (name: string) => Deno.statSync(box.path(name)).ino;
  return new Map(NAMES.map((name) => [name, {
    inode: inode(name),
    content: box.read(name),
    kind: [...kinds].find(([file]) => inode(file) === inode(name))![1],
  }]));
}

/** The words of a command, and each output with the inputs that it is made from. */
function commandLine(pick: Pick) {
  const names = pick([["a.ppm", "b.ppm", "c.ppm"], [pick(NAMES), pick(NAMES)], [
    pick(NAMES),
    pick(NAMES),
    pick(NAMES),
  ]]);
  const [inputs, last] = [names.slice(0, -1), names.at(-1)!];
  const flags = [pick(["--invert", "--invert --frame 0"]), pick(["", "", "", "--force"])];
  const folder = pick([".", "in", "out"]);
  const below = ["a.ppm", "b.ppm", "in/a.ppm"];
  return pick<Command>([
    { words: ["convert", ...names, ...flags], jobs: [[last, inputs]], guarded: true },
    { words: ["convert", ...names, ...flags], jobs: [[last, inputs]], guarded: true },
    { words: ["convert", ...inputs, "-o", last, ...flags], jobs: [[last, inputs]] },
    {
      words: ["convert in --out-dir", folder, ...flags],
      jobs: below.map((name) => [`${folder}/${name}`.replace("./", ""), [`in/${name}`]]),
    },
    { words: ["diff", names[0], pick(NAMES), "-o", last], jobs: [[last, []]] },
  ]);
}

/** Whether the docs let this job replace its output. */
function mayReplace(files: ReturnType<typeof build>, { words, jobs, guarded }: Command, [output, inputs]: Job) {
  const { inode, kind } = files.get(output)!;
  const isIt = (name: string) => files.get(name)!.inode === inode;
  if (words[0] === "diff") return !words.slice(1, 3).some(isIt);
  if (jobs.some(([other, [input]]) => other !== output && isIt(input))) return false;
  if (words.includes("--force")) return true;
  const oneFrame = words.some((word) => word.includes("--frame"));
  if (kind === "long" && inputs.slice(0, oneFrame ? 1 : 2).some(isIt)) return false;
  if (!guarded || inputs.includes(output)) return true;
  return (kind === "gray") === (extname(output) === ".pgm");
}

/** Whether the docs promise a copy of what this job replaces. Two names have their own tests. */
function keepsCopy(files: ReturnType<typeof build>, { words, guarded }: Command, [output, inputs]: Job) {
  if (!guarded || words.includes("--force") || inputs.includes(output) || inputs.length === 1) return false;
  const { inode, kind } = files.get(output)!;
  const oneFrame = words.some((word) => word.includes("--frame"));
  const names = [...inputs, output];
  const isWildcard = names.every((name, i) =>
    i === 0 || (names[i - 1] <= name && dirname(name) === dirname(output) && dirname(names[0]) === dirname(output) &&
      extname(name) === extname(names[0]))
  );
  return isWildcard || inputs.some((name) => files.get(name)!.inode === inode) || (kind === "two") === oneFrame;
}

cliTest("no file changes unless the rule allows it", async (outer) => {
  const outcomes = { replaced: 0, refused: 0, kept: 0 };
  const run = async (seed: number) => {
    const next = seeded(seed);
    const pick: Pick = (choices) => choices[next(choices.length)];
    const box = outer.inFolder(`${seed}`);
    const [files, command] = [build(box, pick), commandLine(pick)];
    const line = command.words.join(" ");
    const { code, stderr } = await box.ppm(line);
    const allowed = command.jobs.filter((job) => files.has(job[0]) && mayReplace(files, command, job))
      .map(([output]) => files.get(output)!.inode);
    const changed = NAMES.filter((name) => box.read(name) !== files.get(name)!.content);
    for (const name of changed) {
      assert(allowed.includes(files.get(name)!.inode), `seed ${seed}: ${line} changed ${name}`);
    }
    if (changed.length > 0 && keepsCopy(files, command, command.jobs[0])) {
      const copy = Deno.readTextFileSync(`${Deno.realPathSync(box.path(command.jobs[0][0]))}~`);
      assertEquals(copy, files.get(command.jobs[0][0])!.content, line);
      outcomes.kept++;
    }
    if (code === 2) assertEquals(changed, [], line);
    if (changed.length > 0) outcomes.replaced++;
    if (/would (be )?replace|not replaced/.test(stderr)) outcomes.refused++;
  };
  for (let seed = 0; seed < SEEDS; seed += 4) await Promise.all([1, 2, 3, 4].map((more) => run(seed + more)));
  assert(
    outcomes.replaced > SEEDS / 5 && outcomes.refused > SEEDS / 8 && outcomes.kept > SEEDS / 20,
    JSON.stringify(outcomes),
  );
}, UNIX);
