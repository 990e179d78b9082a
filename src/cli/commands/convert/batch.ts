/** Finds the inputs of `--out-dir`, under directories too, and an output for each. */

import * as Result from "effect/Result";
import { type Arguments, usage } from "../../arguments/arguments.ts";
import type { IoError, Usage } from "../../errors.ts";
import { isStdin } from "../../host/input.ts";
import { inFolder } from "../../host/paths.ts";
import { identity } from "../../host/same_file.ts";
import { expandWildcards } from "../../host/wildcards.ts";
import { checkEncoding, checkOutputs } from "../../images/check_outputs.ts";
import { stemOf, targetOf, withoutGz } from "../../images/destination.ts";
import { findImages } from "../../images/find_images.ts";
import { FORCE, TO } from "./flags.ts";
import { isForeign } from "./foreign_formats.ts";
import { batchThroughProgram } from "./other_commands.ts";
import { cannotTell, formatOfLayout, FOUND_IN_INPUT, type Route } from "./route.ts";

type BatchRoute = Route & { readonly path: string };

export function batchRoutes(
  args: Arguments,
  directory: string,
  raw: boolean,
): Result.Result<{ routes: Route[]; unreadable: IoError[] }, Usage> {
  return Result.gen(function* () {
    if (args.operands.length === 0) return yield* usage("--out-dir needs at least one input");
    if (args.operands.some(isStdin)) {
      return yield* usage("--out-dir names each output after its input, so it cannot read -");
    }
    const to = args.get(TO) ?? formatOfLayout(args);
    const planned: BatchRoute[] = [];
    const operands = expandWildcards(args.operands);
    const { found, unreadable } = yield* findImages(operands, raw, directory);
    if (isForeign(to)) {
      const paths = found.map(({ name }) => inFolder(directory, name));
      return yield* batchThroughProgram(to, operands, directory, paths, args);
    }
    for (const { input, name } of found) {
      const unpacked = withoutGz(name);
      const target = to ?? targetOf(unpacked);
      if (!target) return yield* usage(cannotTell(input));
      const path = inFolder(directory, to ? `${stemOf(name)}.${target.extensions[0]}` : unpacked);
      planned.push({ inputs: [input], target, path, inBatch: true });
    }
    const routes = withoutOwnOutputs(planned, operands, args.has(FORCE));
    const inputs = routes.map(({ inputs: [input] }) => input);
    yield* checkEncoding(directory, inputs);
    yield* checkOutputs("--out-dir", routes.map(({ path, inputs: [source] }) => ({ path, source })), inputs);
    return { routes, unreadable };
  });
}

/**
 * A directory does not stand for the files that the run writes into it. Such a file is probably from an earlier run. But it
 * may be an original, so it is kept under another name if it changes.
 */
function withoutOwnOutputs(routes: BatchRoute[], operands: readonly string[], force: boolean): BatchRoute[] {
  const named = new Set(operands);
  const byPath = new Map<string, BatchRoute[]>();
  for (const route of routes) byPath.set(route.path, [...byPath.get(route.path) ?? [], route]);
  return [...byPath].flatMap(([path, sharing]) => {
    if (sharing.length === 1) return sharing;
    const others = sharing.filter(({ inputs: [input] }) => named.has(input) || identity(input) !== identity(path));
    if (others.length === sharing.length || force) return others;
    return others.map((route) => ({ ...route, reasonForCopy: FOUND_IN_INPUT }));
  });
}
