/** Turns the command line of `convert` into jobs, or finds it senseless. It changes no file. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import type { DecoderOptions } from "../../../netpbm/decoder.ts";
import { type Arguments, type Flag, usage } from "../../arguments/arguments.ts";
import { FRAME, readingOf } from "../../arguments/flags.ts";
import type { Usage } from "../../errors.ts";
import { inputsOf, isStdin } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { asStored, extensionOf, fileName, inFolder, statusOf } from "../../host/paths.ts";
import { isTerminal } from "../../host/terminal.ts";
import { expandWildcards, hasWildcard } from "../../host/wildcards.ts";
import { type Destination, FOREIGN_FORMATS, pathOrPattern, type Target, targetOf } from "../../images/destination.ts";
import { type Changes, changesOf } from "./changes.ts";
import { COMMENT, GAMMA, MAXVAL, OUT, OUT_DIR, PLAIN, RAW, THRESHOLD, TO, TRANSFER } from "./flags.ts";

/** Some inputs, whose images go to one destination. */
export interface Job {
  readonly inputs: readonly string[];
  readonly reading: DecoderOptions;
  /** The one image to take, counted through all the inputs. */
  readonly frame?: number;
  readonly changes: Changes;
  readonly destination: Destination;
}

/** The formats that a flag makes no sense for, and why. */
const MISFITS: readonly [Flag, readonly Target[], string][] = [
  [PLAIN, ["png", "pam", "raw"], "only PPM, PGM and PBM have a plain form"],
  [MAXVAL, ["pbm"], "a bitmap has only black and white"],
  [THRESHOLD, ["ppm", "pgm"], "it makes a bitmap, so write pbm, pnm, pam or png"],
  [COMMENT, ["raw"], "there is no header to hold a comment"],
];

export function planJobs(args: Arguments): Result.Result<Job[], Usage> {
  return Result.gen(function* () {
    yield* args.refuseTogether([GAMMA, TRANSFER], [MAXVAL, THRESHOLD], [OUT, OUT_DIR]);
    const size = args.get(RAW);
    const headerless = size && { ...size, magic: "P6" as const, channels: 3, maxval: 255, comments: [] };
    const reading = { ...(yield* readingOf(args)), headerless };
    const directory = args.get(OUT_DIR);
    const routes = yield* directory === undefined ? singleRoute(args) : batchRoutes(args, directory);

    const jobs: Job[] = [];
    // Shared, because each holds tables that a batch should make once.
    const shared = new Map<Target, Changes>();
    for (const { inputs, destination } of routes) {
      const misfit = MISFITS.find(([flag, targets]) => args.has(flag) && targets.includes(destination.target));
      if (misfit) {
        return yield* usage(`--${misfit[0].name} does not go with ${destination.target} output: ${misfit[2]}`);
      }
      const changes = shared.get(destination.target) ?? changesOf(args, destination);
      shared.set(destination.target, changes);
      jobs.push({ inputs, destination, reading, frame: args.get(FRAME), changes });
    }
    return jobs;
  });
}

type Route = Pick<Job, "inputs" | "destination">;

function singleRoute(args: Arguments): Result.Result<Route[], Usage> {
  const named = args.get(OUT);
  const output = named ?? args.operands.at(-1);
  const inputs = named === undefined ? expandWildcards(args.operands.slice(0, -1)) : inputsOf(args.operands);
  if (inputs.length === 0 || output === undefined) {
    return usage("convert needs an input and an output, as in ppm convert in.ppm out.png; or pass --out-dir DIR");
  }
  if (inputs.filter(isStdin).length > 1) return usage("standard input (-) can be read only once");
  if (hasWildcard(output)) {
    return usage(
      `the output ${printable(output)} has a wildcard`,
      "for a file from each input, pass --to FORMAT --out-dir DIR",
    );
  }
  const plain = args.has(PLAIN);
  const target = args.get(TO) ?? targetOf(output) ?? (plain && isStdout(output) ? "pnm" : undefined);
  if (!target) return unknownTarget(output, inputs[0]);
  if (isStdout(output) && !plain && isTerminal("stdout")) {
    return usage("binary output would garble the terminal; redirect it, pass --plain, or use ppm view");
  }
  return Result.succeed([{ inputs, destination: { target, plain, path: pathOrPattern(output) } }]);
}

function batchRoutes(args: Arguments, directory: string): Result.Result<Route[], Usage> {
  if (args.operands.length === 0) return usage("--out-dir needs at least one input");
  if (args.operands.some(isStdin)) return usage("--out-dir names each output after its input, so it cannot read -");
  const claimed = new Map<string, string>();
  const routes: Route[] = [];
  for (const input of expandWildcards(args.operands)) {
    const target = args.get(TO) ?? targetOf(input);
    if (!target) return usage(cannotTell(input));
    const name = args.has(TO) ? `${fileName(input).replace(/(?<=.)\.[^.]*$/s, "")}.${target}` : fileName(input);
    const path = inFolder(directory, name);
    const rival = claimed.get(asStored(name));
    if (rival !== undefined) {
      return usage(`--out-dir would write both ${printable(rival)} and ${printable(input)} to ${printable(path)}`);
    }
    claimed.set(asStored(name), input);
    routes.push({ inputs: [input], destination: { target, plain: args.has(PLAIN), path } });
  }
  return Result.succeed(routes);
}

function unknownTarget(output: string, input: string): Result.Result<never, Usage> {
  const [name, source] = [printable(output), printable(input)];
  if (isStdout(output)) return usage(cannotTell("standard output"));
  if (fileName(output) === "" || statusOf(output)?.kind === "directory") {
    return usage(`${name} is a directory`, `to convert into it: ppm convert ${source} --to png --out-dir ${name}`);
  }
  const foreign = FOREIGN_FORMATS.get(extensionOf(output));
  if (!foreign) return usage(cannotTell(output));
  const writer = foreign === "JPEG" ? `cjpeg -outfile ${name}` : `magick - ${name}`;
  return usage(
    `${name} would be ${foreign}, which ppm does not write`,
    `write .png, or hand the pixels on: ppm convert ${source} - --to ppm | ${writer}`,
  );
}

function cannotTell(name: string): string {
  return `cannot tell which format to write for ${printable(name)}; pass --to with ${TO.expected}`;
}
