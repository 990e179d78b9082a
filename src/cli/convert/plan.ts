/** Turns the command line of `convert` into jobs, or finds it senseless. It touches no file. */

import * as Result from "effect/Result";
import { basename, extname, sep } from "node:path";
import type { DecoderOptions } from "../../decode/decoder.ts";
import { printable } from "../../text.ts";
import { type Arguments, type Flag, usage } from "../arguments.ts";
import { type Destination, pathOrPattern, type Target, targetOf } from "../destination.ts";
import type { Usage } from "../errors.ts";
import { FRAME, readingOf } from "../flags.ts";
import { isStdin } from "../host/input.ts";
import { isStdout } from "../host/output.ts";
import { isTerminal, STDOUT } from "../host/terminal.ts";
import { type Changes, changesOf } from "./changes.ts";
import { COMMENT, GAMMA, MAXVAL, OUT_DIR, PLAIN, RAW, THRESHOLD, TO, TRANSFER } from "./flags.ts";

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
    yield* args.refuseTogether([GAMMA, TRANSFER], [MAXVAL, THRESHOLD]);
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
  const [inputs, output] = [args.operands.slice(0, -1), args.operands.at(-1)];
  if (inputs.length === 0 || output === undefined) {
    return usage("convert needs an input and an output, as in ppm convert in.ppm out.png; or pass --out-dir DIR");
  }
  if (inputs.filter(isStdin).length > 1) return usage("standard input (-) can be read only once");
  const plain = args.has(PLAIN);
  const target = args.get(TO) ?? targetOf(output) ?? (plain && isStdout(output) ? "pnm" : undefined);
  if (!target) return unknownTarget(isStdout(output) ? "standard output" : output);
  if (isStdout(output) && !plain && isTerminal(STDOUT)) {
    return usage("binary output would garble the terminal; redirect it, pass --plain, or use ppm view");
  }
  return Result.succeed([{ inputs, destination: { target, plain, path: pathOrPattern(output) } }]);
}

function batchRoutes(args: Arguments, directory: string): Result.Result<Route[], Usage> {
  if (args.operands.length === 0) return usage("--out-dir needs at least one input");
  if (args.operands.some(isStdin)) return usage("--out-dir names each output after its input, so it cannot read -");
  const claimed = new Map<string, string>();
  const routes: Route[] = [];
  for (const input of args.operands) {
    const target = args.get(TO) ?? targetOf(input);
    if (!target) return unknownTarget(input);
    const name = args.has(TO) ? `${basename(input, extname(input))}.${target}` : basename(input);
    const path = directory.endsWith(sep) ? directory + name : directory + sep + name;
    const rival = claimed.get(asStored(name));
    if (rival !== undefined) {
      return usage(`--out-dir would write both ${printable(rival)} and ${printable(input)} to ${printable(path)}`);
    }
    claimed.set(asStored(name), input);
    routes.push({ inputs: [input], destination: { target, plain: args.has(PLAIN), path } });
  }
  return Result.succeed(routes);
}

/** The usual file systems of macOS and Windows ignore letter case. */
function asStored(name: string): string {
  return process.platform === "darwin" || process.platform === "win32" ? name.normalize().toLowerCase() : name;
}

function unknownTarget(name: string): Result.Result<never, Usage> {
  return usage(`cannot tell which format to write for ${printable(name)}; pass --to with ${TO.expected}`);
}
