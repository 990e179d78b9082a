/** A shell sorts names as text, which puts frame-10 before frame-2. */

import * as Result from "effect/Result";
import { compareNames, printable } from "../../../bytes/text.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { Usage } from "../../errors.ts";
import { fileName, folderPrefix } from "../../host/paths.ts";
import { identity } from "../../host/same_file.ts";
import { shellWord } from "../../host/shell_words.ts";
import { looksSorted, matches } from "../../host/wildcards.ts";
import { imagesOfDirectories } from "../../images/find_images.ts";
import { OUT } from "./flags.ts";

export function orderError(inputs: readonly string[], args: Arguments): Usage | undefined {
  const numbered = inputs.map((input) => input.replace(/\d+/g, "0"));
  const early = inputs.findIndex((input, i) => i > 0 && compareNames(inputs[i - 1], input) > 0) - 1;
  if (early < 0 || numbered.some((name) => name !== numbered[0]) || !looksSorted(inputs)) return undefined;
  // As text, t0.25 comes before t0.5, and that is right.
  if (/\d\.\d/.test(fileName(inputs[early]))) return undefined;

  const sorted = inputs.toSorted(compareNames);
  const folder = folderPrefix(inputs[0]) || ".";
  const patterns = [...new Set(sorted.map((input) => folderPrefix(input) + fileName(input).replace(/\d/g, "?")))];
  const gives = (files: readonly string[]): boolean =>
    files.map(identity).join("\0") === sorted.map(identity).join("\0");
  const output = args.get(OUT) ?? args.operands.at(-1) ?? "";
  const [advice, words] = gives(Result.getOrElse(imagesOfDirectories([folder], false, output), () => []))
    ? ["name the directory", shellWord(folder)]
    : sorted.every((input) => shellWord(input) === input) && gives(patterns.flatMap(matches))
    ? ["name the short numbers first", patterns.join(" ")]
    : ["name the files in that order", sorted.map(shellWord).join(" ")];
  return new Usage({
    message: `${printable(inputs[early])} comes before ${
      printable(inputs[early + 1])
    }, because the names are sorted as text`,
    help: `to keep this order, pass --force; for the order of the numbers, ${advice}: ${
      ["ppm convert", words, "-o", shellWord(output), ...args.flagsExcept(OUT)].join(" ")
    }`,
  });
}
