/** What to run in place of a command line whose output `convert` cannot write. Each keeps the flags that were given. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { dpi } from "../../../convert/image_options.ts";
import { type FileFormat, FORMATS } from "../../../formats/formats.ts";
import { fps, layout, plain, quality } from "../../../formats/write_options.ts";
import type { Flag } from "../../../options/option.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import { flagsIn } from "../../arguments/flags.ts";
import type { Usage } from "../../errors.ts";
import { extensionOf, folderPrefix, isDirectory } from "../../host/paths.ts";
import { shellFiles, shellPath } from "../../host/shell_words.ts";
import { stemOf } from "../../images/destination.ts";
import { checkFlags, OUT, OUT_DIR, TO } from "./flags.ts";
import type { ForeignFormat, Wishes } from "./foreign_formats.ts";

/** The formats that we write for another program have no place for these. */
const NOT_CARRIED = flagsIn({ plain, layout, dpi, quality, fps });

function startOf(inputs: readonly string[], args: Arguments, ...left: Flag[]): string {
  return ["ppm convert", shellFiles(inputs), ...args.flagsExcept(OUT, OUT_DIR, TO, ...left)].join(" ");
}

function wishesOf(args: Arguments): Wishes {
  return { dpi: args.option(dpi), quality: args.option(quality), fps: args.option(fps) };
}

/** The command that writes a file for each input. Without a `target`, it picks a format that goes with the flags. */
export function batchCommand(
  inputs: readonly string[],
  args: Arguments,
  directory: string,
  target?: FileFormat,
): string {
  const fitting = FORMATS.filter((format) => Result.isSuccess(checkFlags(args, format)));
  const format = [target?.name, "png", "pnm"].flatMap((name) => fitting.filter((each) => each.name === name)).at(0) ??
    fitting.at(0);
  const start = format ? startOf(inputs, args) : startOf(inputs, args, ...NOT_CARRIED);
  return `${start} --to ${format?.name ?? "png"} --out-dir ${shellPath(directory)}`;
}

export function pipeToProgram(
  format: ForeignFormat,
  inputs: readonly string[],
  output: string,
  args: Arguments,
): Result.Result<never, Usage> {
  const [extension] = format.extensions;
  const isNamedSo = format.extensions.includes(extensionOf(output));
  const named = isNamedSo ? output : `${output === "-" ? "out" : stemOf(output)}.${extension}`;
  const isMany = inputs.length > 1 || isDirectory(inputs[0]);
  const path = format.holdsOneImage && isMany && !named.includes("%") ? named.replace(/\.\w+$/, "-%d$&") : named;
  const pipe = `${startOf(inputs, args, ...NOT_CARRIED)} - --to ${format.carrier}`;
  return usage(
    `${isNamedSo ? printable(output) : "the output"} would be ${format.title}, which ppm does not write`,
    `send the pixels to ${format.programs}: ${pipe} | ${format.writer(path, wishesOf(args))}`,
  );
}

/** `paths` has one path for each file that the command would write. Only their folders matter. */
export function batchThroughProgram(
  format: ForeignFormat,
  inputs: readonly string[],
  directory: string,
  paths: readonly string[],
  args: Arguments,
): Result.Result<never, Usage> {
  if (!format.batchWriter) return pipeToProgram(format, inputs, "-", args);
  const wildcards = [...new Set(paths.map((path) => `${folderPrefix(path)}*.${format.carrier}`))];
  const first = `${startOf(inputs, args, ...NOT_CARRIED)} --to ${format.carrier} --out-dir ${shellPath(directory)}`;
  return usage(
    `the files would be ${format.title}, which ppm does not write`,
    `first run ${first}; then let ImageMagick convert the results (in its version 6, leave out the word magick): ${
      format.batchWriter(wildcards, wishesOf(args))
    }`,
  );
}

export function pipeToGzip(
  target: FileFormat,
  inputs: readonly string[],
  output: string,
  args: Arguments,
): Result.Result<never, Usage> {
  return Result.flatMap(checkFlags(args, target), () =>
    usage(
      `${printable(output)} would be gzip, which ppm does not write`,
      `send the file to gzip: ${startOf(inputs, args)} - --to ${target.extensions[0]} | gzip > ${shellPath(output)}`,
    ));
}
