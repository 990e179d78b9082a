/** Finds the inputs and the one output of a command line. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { frame } from "../../../convert/image_options.ts";
import { kindOfFile } from "../../../convert/output_file.ts";
import { BARE_PIXELS, type FileFormat, PPM } from "../../../formats/formats.ts";
import { formatNamed } from "../../../formats/names.ts";
import { isTextLayout } from "../../../formats/raw/layouts.ts";
import { layout, plain } from "../../../formats/write_options.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { IoError, type Usage } from "../../errors.ts";
import { inputsOf, isStdin } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, fileName, isDirectory } from "../../host/paths.ts";
import { refusal } from "../../host/system_error.ts";
import { isTerminal } from "../../host/terminal.ts";
import { expandWildcards, hasWildcard } from "../../host/wildcards.ts";
import { checkEncoding } from "../../images/check_outputs.ts";
import {
  type Destination,
  pathOrPattern,
  stemOf,
  takesOnlyOneImage,
  targetOf,
  withoutGz,
} from "../../images/destination.ts";
import { imagesOfDirectories } from "../../images/find_images.ts";
import { checkFlags, OUT, TO } from "./flags.ts";
import { type ForeignFormat, foreignFormatNamed, isForeign } from "./foreign_formats.ts";
import { batchCommand, pipeToGzip, pipeToProgram } from "./other_commands.ts";

export interface Route extends Pick<Destination, "target" | "path" | "inBatch" | "reasonForCopy"> {
  readonly inputs: readonly string[];
}

/** The `reasonForCopy` for an output that may be an original. */
export const FOUND_IN_INPUT = "it was in a directory that you gave as input";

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
  const target = formatFor(output, args);
  if (isForeign(target)) return pipeToProgram(target, inputs, withoutGz(output), args);
  if (!target) return unknownTarget(output, inputs, args);
  const path = pathOrPattern(output);
  const folder = inputs.find((input) => isDirectory(input));
  const files = folder === undefined
    ? Result.succeed(inputs)
    : filesOfFolders(folder, inputs, output, target, args, raw);
  const isText = args.option(plain) || isTextLayout(args.option(layout));
  if (Result.isSuccess(files) && isStdout(output) && !isText && isTerminal("stdout")) {
    return usage("a terminal cannot show binary output; redirect it to a file, pass --plain, or use ppm view");
  }
  return Result.flatMap(files, (inputs) => Result.map(checkEncoding(output, inputs), () => [{ inputs, target, path }]));
}

function formatFor(output: string, args: Arguments): FileFormat | ForeignFormat | undefined {
  if (isStdout(output)) return args.get(TO) ?? (args.option(plain) ? formatNamed("pnm") : formatOfLayout(args));
  if (isDirectory(output)) return args.get(TO) ?? targetOf(output);
  const named = args.get(TO) ?? targetOf(output) ?? foreignFormatNamed(extensionOf(withoutGz(output)));
  return named ?? (extensionOf(output) === "gz" || fileName(output) === "" ? undefined : formatOfLayout(args));
}

/** Bare pixels have many extensions, such as .bin, .rgb and .yuv. So a layout is enough to ask for them. */
export function formatOfLayout(args: Arguments): FileFormat | undefined {
  return args.option(layout) ? BARE_PIXELS : undefined;
}

/** The images of the directories among the inputs, if the output can hold them all. `folder` is the first of those. */
function filesOfFolders(
  folder: string,
  inputs: readonly string[],
  output: string,
  target: FileFormat,
  args: Arguments,
  raw: boolean,
): Result.Result<readonly string[], Usage | IoError> {
  const help = (): string => helpForFolder(inputs, output, args, target);
  const refuseFolder = (): Result.Result<never, IoError> =>
    Result.fail(refusal(`read ${printable(folder)}`, "EISDIR", { help: help() }));
  if (isMeantAsDirectory(output)) return refuseFolder();
  const destination = { path: pathOrPattern(output), target, options: { plain: args.option(plain) } };
  if (args.option(frame) === undefined && takesOnlyOneImage(destination)) {
    const animation = canBeGif(output, args) ? `for an animation, write to ${printable(stemOf(output))}.gif; ` : "";
    const message = `a ${kindOfFile(destination)} file holds one image, and ${printable(folder)} is a directory`;
    return Result.fail(new IoError({ message, code: "EISDIR", help: animation + help() }));
  }
  const files = imagesOfDirectories(inputs, raw, output);
  const isEmpty = Result.isFailure(files) && files.failure._tag === "Usage" && files.failure.noImage;
  return isEmpty ? refuseFolder() : files;
}

/** Whether the command works if the output gets the extension of a GIF. */
function canBeGif(output: string, args: Arguments): boolean {
  const gif = formatNamed("gif");
  return gif !== undefined && !isStdout(output) && !args.has(TO) && Result.isSuccess(checkFlags(args, gif));
}

function isMeantAsDirectory(output: string): boolean {
  return extensionOf(output) === "" && !isStdout(output);
}

function helpForFolder(inputs: readonly string[], output: string, args: Arguments, target?: FileFormat): string {
  const directory = isMeantAsDirectory(output) ? output : "converted";
  return `to convert the images in it: ${batchCommand(inputs, args, directory, target)}`;
}

function unknownTarget(output: string, inputs: readonly string[], args: Arguments): Result.Result<never, Usage> {
  if (extensionOf(output) === "gz" && !isDirectory(output)) {
    return pipeToGzip(targetOf(withoutGz(output)) ?? formatOfLayout(args) ?? PPM, inputs, output, args);
  }
  const folder = inputs.find((input) => isDirectory(input));
  if (folder !== undefined) return usage(`${printable(folder)} is a directory`, helpForFolder(inputs, output, args));
  if (isStdout(output)) return usage(cannotTell("standard output"));
  if (fileName(output) !== "" && !isDirectory(output)) return usage(cannotTell(output));
  return usage(`${printable(output)} is a directory`, `to convert into it: ${batchCommand(inputs, args, output)}`);
}

export function cannotTell(name: string): string {
  return `cannot tell which format to write for ${printable(name)}; pass --to with ${TO.expected}`;
}
