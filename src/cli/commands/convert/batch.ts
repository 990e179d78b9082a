/** Finds the inputs of `--out-dir`, under directories too, and an output for each. */

import * as Result from "effect/Result";
import { printable } from "../../../bytes/text.ts";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import type { IoError, Usage } from "../../errors.ts";
import { host } from "../../host/current.ts";
import { isStdin } from "../../host/input.ts";
import { asStored, fileName, folderPrefix, identity, inFolder, SEPARATOR, statusOf } from "../../host/paths.ts";
import { systemError } from "../../host/system_error.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { targetOf, withoutGz } from "../../images/destination.ts";
import { PLAIN, TO } from "./flags.ts";
import { cannotTell, type Route } from "./route.ts";

interface Found {
  readonly input: string;
  /** Its path below the output directory, before any change of extension. */
  readonly name: string;
}

export function batchRoutes(args: Arguments, directory: string, raw: boolean): Result.Result<Route[], Usage | IoError> {
  return Result.gen(function* () {
    if (args.operands.length === 0) return yield* usage("--out-dir needs at least one input");
    if (args.operands.some(isStdin)) {
      return yield* usage("--out-dir names each output after its input, so it cannot read -");
    }
    const [to, plain] = [args.get(TO), args.has(PLAIN)];
    const claimed = new Map<string, string>();
    const routes: Route[] = [];
    for (const { input, name } of yield* inputsUnder(expandWildcards(args.operands), directory, raw)) {
      const unpacked = withoutGz(name);
      const target = to ?? targetOf(unpacked);
      if (!target) return yield* usage(cannotTell(input));
      const stem = folderPrefix(unpacked) + fileName(unpacked).replace(/(?<=.)\.[^.]*$/s, "");
      const path = inFolder(directory, to ? `${stem}.${target}` : unpacked);
      const rival = claimed.get(asStored(path));
      if (rival !== undefined) {
        return yield* usage(
          `--out-dir would write both ${printable(rival)} and ${printable(input)} to ${printable(path)}`,
        );
      }
      claimed.set(asStored(path), input);
      routes.push({ inputs: [input], destination: { target, plain, path } });
    }
    return routes;
  });
}

/** One directory gives its contents. Several keep their own names too, since they may well hold the same ones. */
function inputsUnder(
  operands: readonly string[],
  output: string,
  raw: boolean,
): Result.Result<Found[], Usage | IoError> {
  const folders = new Set(operands.filter((operand) => statusOf(operand)?.kind === "directory"));
  const wanted = (name: string): boolean => {
    const target = targetOf(withoutGz(name));
    return raw ? target === undefined || target === "raw" : target !== undefined && target !== "raw";
  };
  const found: Found[] = [];
  let reading = "";

  /** `barred` are the output and the folders above this one, to which a link could lead back. */
  const walk = (folder: string, prefix: string, barred: readonly (string | undefined)[]): void => {
    for (const entry of host.list(reading = folder).sort()) {
      if (entry.startsWith(".")) continue;
      const input = inFolder(folder, entry);
      const kind = statusOf(input)?.kind;
      if (kind === "directory") {
        const real = identity(input);
        if (!barred.includes(real)) walk(input, prefix + entry + SEPARATOR, [...barred, real]);
      } else if (kind !== "other" && wanted(entry)) found.push({ input, name: prefix + entry });
    }
  };

  for (const operand of operands) {
    if (!folders.has(operand)) {
      found.push({ input: operand, name: fileName(operand) });
      continue;
    }
    const real = identity(operand) ?? operand;
    const own = fileName(fileName(operand).replace(/^\.*$/, "") || real);
    const walked = Result.try({
      try: () => walk(operand, folders.size > 1 ? own + SEPARATOR : "", [identity(output), ...withAncestors(real)]),
      catch: (thrown) => systemError(`read ${printable(reading)}`, thrown),
    });
    if (Result.isFailure(walked)) return Result.fail(walked.failure);
  }
  if (found.length > 0) return Result.succeed(found);
  return usage(
    `there is no image under ${operands.map(printable).join(" or ")}`,
    "images are found by their extensions, such as .ppm, .pgm.gz and .png",
  );
}

function withAncestors(path: string): string[] {
  const parent = folderPrefix(path).slice(0, -1);
  return parent === "" ? [path, SEPARATOR] : [path, ...withAncestors(parent)];
}
