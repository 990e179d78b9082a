/** Finds the inputs and the one output of a command line. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import type { Usage } from "../../errors.ts";
import { inputsOf, isStdin } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, fileName, statusOf } from "../../host/paths.ts";
import { isTerminal } from "../../host/terminal.ts";
import { expandWildcards, hasWildcard } from "../../host/wildcards.ts";
import { type Destination, FOREIGN_FORMATS, pathOrPattern, targetOf } from "../../images/destination.ts";
import { OUT, PLAIN, TO } from "./flags.ts";

export interface Route {
  readonly inputs: readonly string[];
  readonly destination: Destination;
}

export function singleRoute(args: Arguments): Result.Result<Route[], Usage> {
  const named = args.get(OUT);
  const output = named ?? args.operands.at(-1);
  const inputs = named === undefined ? expandWildcards(args.operands.slice(0, -1)) : inputsOf(args.operands);
  if (inputs.length === 0 || output === undefined) {
    return usage("convert needs an input and an output, as in ppm convert in.ppm out.png; or pass --out-dir DIR");
  }
  if (inputs.filter(isStdin).length > 1) return usage("standard input (-) can be read only once");
  const folder = inputs.find((input) => statusOf(input)?.kind === "directory");
  if (folder !== undefined && targetOf(output) === undefined) {
    const [from, to] = [printable(folder), printable(output)];
    return usage(
      `${from} is a directory`,
      `to convert the images under it: ppm convert ${from} --to png --out-dir ${to}`,
    );
  }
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

function unknownTarget(output: string, input: string): Result.Result<never, Usage> {
  const [name, source] = [printable(output), printable(input)];
  if (isStdout(output)) return usage(cannotTell("standard output"));
  if (fileName(output) === "" || statusOf(output)?.kind === "directory") {
    return usage(`${name} is a directory`, `to convert into it: ppm convert ${source} --to png --out-dir ${name}`);
  }
  const foreign = FOREIGN_FORMATS.get(extensionOf(output));
  if (!foreign) return usage(cannotTell(output));
  const writer = foreign === "JPEG"
    ? `cjpeg -outfile ${name}`
    : foreign === "gzip"
    ? `gzip > ${name}`
    : `magick - ${name}`;
  return usage(
    `${name} would be ${foreign}, which ppm does not write`,
    `write .png, or hand the pixels on: ppm convert ${source} - --to ppm | ${writer}`,
  );
}

export function cannotTell(name: string): string {
  return `cannot tell which format to write for ${printable(name)}; pass --to with ${TO.expected}`;
}
