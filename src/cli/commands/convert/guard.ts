/** Catches `ppm convert *.ppm --to png`, where the shell has made the last of the inputs OUT. */

import * as Effect from "effect/Effect";
import { NO_BYTES } from "../../../bytes/bytes.ts";
import { drain } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import type { FileFormat } from "../../../formats/formats.ts";
import { isGzip } from "../../../formats/gzip/decoder.ts";
import { formatByStart, hasHeader, isImageName } from "../../../formats/names.ts";
import { sniff } from "../../../formats/netpbm/sniff.ts";
import { formatOf } from "../../../netpbm/formats.ts";
import { Usage } from "../../errors.ts";
import { isStdin, withInput } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, isDirectory, statusOf } from "../../host/paths.ts";
import { entryOf, inputFinder } from "../../host/same_file.ts";
import { shellWord } from "../../host/shell_words.ts";
import { mayBeExpanded } from "../../host/wildcards.ts";
import { agree, targetOf } from "../../images/destination.ts";
import { filesBesides, searchImages } from "../../images/find_images.ts";
import { withImages } from "../../images/read_images.ts";
import { Reporter } from "../../report/reporter.ts";
import { foreignFormatNamed } from "./foreign_formats.ts";
import type { Job } from "./plan.ts";
import { FOUND_IN_INPUT } from "./route.ts";

/**
 * Fails if OUT holds another format than the one that is written. If it may have been meant as an input, gives the reason
 * to keep a copy of it. `names` are the operands, and the last is OUT.
 */
export const guardOutput: (job: Job, names: readonly string[]) => Effect.Effect<string | undefined, Usage> = Effect
  .fnUntraced(function* (job, names) {
    const { path } = job.destination;
    if (typeof path !== "string" || isStdout(path)) return undefined;
    const status = statusOf(path);
    if (status?.kind !== "file" || status.size === 0) return undefined;
    // A wildcard gives no name twice.
    if (names.slice(0, -1).some((name) => !isStdin(name) && entryOf(name) === entryOf(path))) return undefined;
    const held = yield* formatIn(path);
    if (!isOtherFormat(job, path, held)) return yield* reasonForCopy(job, path, names, held !== undefined);
    const holds = held ? `holds ${held.toUpperCase()}, and ` : "";
    return yield* new Usage({
      message: `${
        printable(path)
      } would be replaced, but looks like an input: it ${holds}is not ${job.destination.target.name.toUpperCase()}`,
      help: "to convert each input to its own file, pass --out-dir DIR; " +
        `to replace ${printable(path)}, give it as -o ${shellWord(path)}, or pass --force`,
    });
  });

function isOtherFormat({ inputs, destination: { target } }: Job, path: string, held: string | undefined): boolean {
  const namesAnyPnm = extensionOf(path) === "pnm" && agree(target.name, "pnm");
  const fits = held ? agree(held, namesAnyPnm ? "pnm" : target.name) : !hasHeader(target);
  // A name such as /tmp/tmp.x5Tq may be used for one format after another.
  return !fits && (inputs.length > 1 || (held !== undefined && isImageName(path)) || contradicts(target, path));
}

const reasonForCopy = Effect.fnUntraced(
  function* (job: Job, path: string, names: readonly string[], isImage: boolean): Effect.fn.Return<string | undefined> {
    const { inputs, readOptions, options: { frame } } = job;
    if (mayBeExpanded(names)) return "the names may come from a wildcard";
    const { found } = searchImages(
      names.slice(0, -1).filter((name) => isDirectory(name)),
      readOptions.raw !== undefined,
    );
    if (filesBesides(path, found, []).length < found.length) return FOUND_IN_INPUT;
    // With one input, OUT is replaced as `cp` does.
    if (inputs.length === 1) return undefined;
    const isLink = inputFinder(inputs.filter((input) => !isStdin(input)))(path).length > 0;
    const writesSeveral = frame === undefined;
    const isUnlikeResult = isLink || (isImage && writesSeveral !== (yield* holdsSeveralImages(path, readOptions)));
    return isUnlikeResult ? "it looks like one more input" : undefined;
  },
);

/** Whether the extension of a path names another format. */
export function contradicts(target: FileFormat, path: string): boolean {
  const named = targetOf(path);
  if (named) return !agree(named.name, target.name);
  return extensionOf(path) === "gz" || foreignFormatNamed(extensionOf(path)) !== undefined;
}

function formatIn(path: string): Effect.Effect<string | undefined> {
  const found = withInput(path, (chunks) =>
    Effect.map(chunks, (start = NO_BYTES) => {
      const magic = sniff(start);
      return magic ? formatOf(magic) : isGzip(start) ? "gzip" : formatByStart(start)?.name;
    }));
  return Effect.orElseSucceed(found, () => undefined);
}

/** A damaged image counts, since repair may well read it. */
function holdsSeveralImages(path: string, { limits }: Job["readOptions"]): Effect.Effect<boolean> {
  let images = 0;
  const counted = withImages(
    path,
    { limits, images: 2 },
    Object.assign(new Reporter(), { quiet: true }),
    (events) => drain(events, (event) => Effect.sync(() => void (images += Number(event._tag === "Header")))),
  );
  return Effect.map(Effect.ignore(counted), () => images > 1);
}
