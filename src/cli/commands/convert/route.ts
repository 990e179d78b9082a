/** Finds the inputs and the one output of a command line. */

import * as Result from "effect/Result";
import { outputNamed } from "../../../any_format/outputs.ts";
import { printable } from "../../../bytes/text.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { FRAME } from "../../arguments/flags.ts";
import type { IoError, Usage } from "../../errors.ts";
import { inputsOf, isStdin } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, fileName, isDirectory } from "../../host/paths.ts";
import { sendTo, shellFiles, shellWord } from "../../host/shell_words.ts";
import { refusal } from "../../host/system_error.ts";
import { isTerminal } from "../../host/terminal.ts";
import { expandWildcards, hasWildcard } from "../../host/wildcards.ts";
import { checkEncoding } from "../../images/check_outputs.ts";
import { type Destination, FOREIGN_FORMATS, pathOrPattern, targetOf, withoutGz } from "../../images/destination.ts";
import { imagesOfDirectories } from "../../images/find_images.ts";
import { FPS, OUT, PLAIN, TO } from "./flags.ts";

export interface Route extends Pick<Destination, "target" | "path" | "inBatch"> {
  readonly inputs: readonly string[];
}

export function singleRoute(args: Arguments, raw: boolean): Result.Result<Route[], Usage | IoError> {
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
      "to get one file for each input, pass --to FORMAT --out-dir DIR",
    );
  }
  const plain = args.has(PLAIN);
  const target = args.get(TO) ?? targetOf(output) ?? (plain && isStdout(output) ? outputNamed("pnm") : undefined);
  const folder = inputs.find((input) => isDirectory(input));
  const path = pathOrPattern(output);
  // A name without an extension was probably meant to be a directory.
  const takesMany = (extensionOf(output) !== "" || isStdout(output)) &&
    (typeof path !== "string" || args.has(FRAME) ||
      (target ? target.severalImages && !plain : FOREIGN_FORMATS.has(extensionOf(output))));
  const files = takesMany && folder !== undefined ? imagesOfDirectories(inputs, raw, output) : Result.succeed(inputs);
  const isEmpty = Result.isFailure(files) && files.failure._tag === "Usage" && files.failure.noImage;
  if (folder !== undefined && (!takesMany || isEmpty)) {
    const into = extensionOf(output) === "" && !isStdout(output) ? shellWord(output) : "converted";
    const help = `to convert the images in it: ppm convert ${shellWord(folder)} --to ${
      target?.name ?? "png"
    } --out-dir ${into}`;
    return target
      ? Result.fail(refusal(`read ${printable(folder)}`, "EISDIR", { help }))
      : usage(`${printable(folder)} is a directory`, help);
  }
  if (!target) return unknownTarget(output, inputs, args);
  if (isStdout(output) && !plain && isTerminal("stdout")) {
    return usage("a terminal cannot show binary output; redirect it to a file, pass --plain, or use ppm view");
  }
  return Result.flatMap(files, (inputs) => Result.map(checkEncoding(output, inputs), () => [{ inputs, target, path }]));
}

function unknownTarget(output: string, inputs: readonly string[], args: Arguments): Result.Result<never, Usage> {
  if (isStdout(output)) return usage(cannotTell("standard output"));
  const name = printable(output);
  const word = shellWord(output);
  const start = ["ppm convert", shellFiles(inputs), ...args.flagsExcept(OUT, PLAIN, FPS)].join(" ");
  if (fileName(output) === "" || isDirectory(output)) {
    return usage(`${name} is a directory`, `to convert into it: ${start} --to png --out-dir ${word}`);
  }
  const [format, writer] = FOREIGN_FORMATS.get(extensionOf(output)) ?? [];
  if (!writer) return usage(cannotTell(output));
  const message = `${name} would be ${format}, which ppm does not write`;
  // A BMP holds one image, so only a file for each keeps them all.
  if ((inputs.length > 1 || isDirectory(inputs[0])) && format === "BMP") {
    const numbered = shellWord(output.replace(/\.\w+$/, "-%d$&"));
    return usage(message, `${sendTo("magick")}: ${start} - --to ppm | magick - ${numbered}`);
  }
  const next = writer(word, args.get(FPS) ?? 30);
  const target = (format === "gzip" && targetOf(withoutGz(output))?.name) || "ppm";
  return usage(message, `${sendTo(next)}: ${start} - --to ${target} | ${next}`);
}

export function cannotTell(name: string): string {
  return `cannot tell which format to write for ${printable(name)}; pass --to with ${TO.expected}`;
}
