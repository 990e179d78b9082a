/** Catches `ppm convert *.ppm --to png`, where the shell has made the last of the inputs OUT. */

import * as Effect from "effect/Effect";
import { isGzip } from "../../../any_format/gzip.ts";
import { formatByStart, INPUTS, isImageName } from "../../../any_format/inputs.ts";
import type { OutputFormat } from "../../../any_format/outputs.ts";
import { NO_BYTES } from "../../../bytes/bytes.ts";
import { drain } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import { formatOf, isPlain } from "../../../netpbm/formats.ts";
import { sniff } from "../../../netpbm/sniff.ts";
import { Usage } from "../../errors.ts";
import { isStdin, withInput } from "../../host/input.ts";
import { isStdout, openToCompare } from "../../host/output.ts";
import { extensionOf, isDirectory, statusOf } from "../../host/paths.ts";
import { entryOf, inputFinder } from "../../host/same_file.ts";
import { shellWord } from "../../host/shell_words.ts";
import { looksExpanded } from "../../host/wildcards.ts";
import { agree, targetOf } from "../../images/destination.ts";
import { filesBesides, searchImages } from "../../images/find_images.ts";
import { withImages } from "../../images/read_images.ts";
import { Reporter } from "../../report/reporter.ts";
import { foreignFormatNamed } from "./foreign_formats.ts";
import { runJob } from "./job.ts";
import type { Job } from "./plan.ts";

/**
 * Fails if OUT is probably not the output of an earlier run. If it may be either, gives the reason to keep a copy of it.
 * `names` are the operands, and the last is OUT.
 */
export const guardOutput: (job: Job, names: readonly string[]) => Effect.Effect<string | undefined, Usage> = Effect
  .fnUntraced(function* (job, names) {
    const { path } = job.destination;
    if (typeof path !== "string" || isStdout(path)) return undefined;
    const status = statusOf(path);
    if (status?.kind !== "file" || status.size === 0) return undefined;
    const reason = yield* reasonToProtect(job, path, looksExpanded(names));
    if (reason === undefined) return reasonForCopy(job, path, names);
    return yield* new Usage({
      message: `${printable(path)} would be replaced, but looks like an input: ${reason}`,
      help: "to convert each input to its own file, pass --out-dir DIR; " +
        `to replace ${printable(path)}, give it as -o ${shellWord(path)}, or pass --force`,
    });
  });

function reasonForCopy({ inputs, readOptions }: Job, path: string, names: readonly string[]): string | undefined {
  const named = names.slice(0, -1);
  // A wildcard gives no name twice.
  if (named.some((name) => !isStdin(name) && entryOf(name) === entryOf(path))) return undefined;
  if (inputs.length > 1 && looksExpanded(names)) return "the names may come from a wildcard";
  const { found } = searchImages(named.filter((name) => isDirectory(name)), readOptions.raw !== undefined);
  return filesBesides(path, found, []).length < found.length
    ? "it was in a directory that you gave as input"
    : undefined;
}

const reasonToProtect = Effect.fnUntraced(
  function* (job: Job, path: string, expanded: boolean): Effect.fn.Return<string | undefined> {
    const { inputs, readOptions, options: { frame }, destination: { target, options: { plain } } } = job;
    const several = inputs.length > 1;
    // Standard input is no part of a wildcard.
    const same = inputFinder(inputs.filter((input) => !isStdin(input)))(path);
    // A wildcard gives no name twice.
    if (same.some((input) => entryOf(input) === entryOf(path))) return undefined;
    if ((several || expanded) && same.length > 0) return `it is the same file as ${printable(same[0])}`;

    const held = yield* formatIn(path);
    const isReadable = isImageName(`name.${target.extensions[0]}`);
    const namesAnyPnm = extensionOf(path) === "pnm" && agree(target.name, "pnm");
    const fits = held ? agree(held.name, namesAnyPnm ? "pnm" : target.name) : !isReadable;
    // A name such as /tmp/tmp.x5Tq may be used for one format after another.
    const isImage = held ? expanded || isImageName(path) : expanded && readOptions.raw !== undefined;
    if (!fits && (several || isImage || contradicts(target, path))) {
      return `it ${held ? `holds ${held.name.toUpperCase()}, and ` : ""}is not ${target.name.toUpperCase()}`;
    }
    // With one input, OUT is replaced as `cp` does.
    if (!several) return undefined;
    if (held && held.plain !== plain) {
      return `it is not in the ${plain ? "plain" : "binary"} form that this command writes`;
    }
    if (held) {
      const holdsSeveral = yield* holdsSeveralImages(path, { limits: readOptions.limits });
      if (holdsSeveral && frame !== undefined) return "it holds several images, and this command writes one";
      if (!holdsSeveral && frame === undefined) return "it holds a single image, and this command writes several";
      if (holdsSeveral && !(expanded && (yield* holdsSeveralImages(inputs[0], readOptions)))) return undefined;
    }
    if (!expanded || (yield* holdsResult(job))) return undefined;
    return "the names may come from a wildcard, and it is not what this command writes";
  },
);

/** Whether the extension of a path names another format. */
export function contradicts(target: OutputFormat, path: string): boolean {
  const named = targetOf(path);
  if (named) return !agree(named.name, target.name);
  return extensionOf(path) === "gz" || foreignFormatNamed(extensionOf(path)) !== undefined;
}

function formatIn(path: string): Effect.Effect<{ name: string; plain: boolean } | undefined> {
  const found = withInput(path, (chunks) =>
    Effect.map(chunks, (start = NO_BYTES) => {
      const magic = sniff(start);
      const name = magic ? formatOf(magic) : isGzip(start) ? "gzip" : formatByStart(INPUTS, start)?.name;
      return name === undefined ? undefined : { name, plain: magic !== undefined && isPlain(magic) };
    }));
  return Effect.orElseSucceed(found, () => undefined);
}

/** A damaged image counts, since repair may well read it. A pipe is not read, because its data would be gone. */
function holdsSeveralImages(path: string, readOptions: Job["readOptions"]): Effect.Effect<boolean> {
  if (statusOf(path)?.kind !== "file") return Effect.succeed(false);
  let images = 0;
  const counted = withImages(
    path,
    { ...readOptions, images: 2 },
    silent(),
    (events) => drain(events, (event) => Effect.sync(() => void (images += Number(event._tag === "Header")))),
  );
  return Effect.map(Effect.ignore(counted), () => images > 1);
}

/** So that a command can be run twice. It stops at the first byte that differs. */
function holdsResult(job: Job): Effect.Effect<boolean> {
  if (job.inputs.some((input) => statusOf(input)?.kind !== "file")) return Effect.succeed(true);
  return Effect.isSuccess(runJob({ ...job, destination: { ...job.destination, open: openToCompare } }, silent()));
}

function silent(): Reporter {
  return Object.assign(new Reporter(), { quiet: true });
}
