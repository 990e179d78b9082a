/** Catches `ppm convert *.ppm --to png`, where the shell has made the last of the inputs OUT. */

import * as Effect from "effect/Effect";
import { isGzip } from "../../../any_format/gzip.ts";
import { formatByStart, INPUTS } from "../../../any_format/inputs.ts";
import type { OutputFormat } from "../../../any_format/outputs.ts";
import { NO_BYTES } from "../../../bytes/bytes.ts";
import { drain } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import { formatOf, isPlain } from "../../../netpbm/formats.ts";
import { sniff } from "../../../netpbm/sniff.ts";
import { Usage } from "../../errors.ts";
import { withInput } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, identity, statusOf } from "../../host/paths.ts";
import { shellWord } from "../../host/shell_words.ts";
import { agree, type Destination, FOREIGN_FORMATS, targetOf } from "../../images/destination.ts";
import { withImages } from "../../images/read_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

/**
 * Fails if OUT is a file that this same command could not have written. With one input, OUT is replaced as `cp` does.
 */
export const guardOutput: (job: Job, reporter: Reporter) => Effect.Effect<void, Usage> = Effect.fnUntraced(
  function* ({ inputs, readOptions, frame, destination }, reporter) {
    const { path, target, options: { plain } } = destination;
    if (typeof path !== "string" || isStdout(path) || (inputs.length === 1 && !contradicts(target, path))) return;
    const status = statusOf(path);
    if (status?.kind !== "file" || status.size === 0 || inputs.map(identity).includes(identity(path))) return;
    const refuse = (reason: string): Usage =>
      new Usage({
        message: `${printable(path)} would be replaced, but looks like an input: ${reason}`,
        help: "to convert each input to its own file, pass --out-dir DIR; " +
          `to replace ${printable(path)}, give it as -o ${shellWord(path)}, or pass --force`,
      });
    if (!(yield* holdsFormat(path, destination))) {
      return yield* refuse(
        `it is not ${target.name.toUpperCase()} in the ${plain ? "plain" : "binary"} form that this command writes`,
      );
    }
    // Frames with no header cannot be counted.
    if (inputs.length === 1 || target.name === "raw") return;
    const several = (yield* countImages(path, { limits: readOptions.limits }, reporter)) > 1;
    if (several && frame !== undefined) return yield* refuse("it holds several images, and this command writes one");
    if (!several && frame === undefined) {
      return yield* refuse("it holds a single image, and this command writes several");
    }
  },
);

/** Whether the extension of a path names another format. */
export function contradicts(target: OutputFormat, path: string): boolean {
  const named = targetOf(path);
  return named ? !agree(named.name, target.name) : FOREIGN_FORMATS.has(extensionOf(path));
}

function holdsFormat(path: string, { target, options: { plain } }: Destination): Effect.Effect<boolean> {
  const start = withInput(
    path,
    (chunks) =>
      Effect.map(chunks, (chunk) => {
        const format = formatOfBytes(chunk ?? NO_BYTES);
        const magic = chunk && sniff(chunk);
        return format !== undefined && agree(format, target.name) && (!magic || isPlain(magic) === plain);
      }),
  );
  return Effect.orElseSucceed(start, () => false);
}

function formatOfBytes(start: Uint8Array): string | undefined {
  const magic = sniff(start);
  return magic ? formatOf(magic) : isGzip(start) ? undefined : formatByStart(INPUTS, start)?.name ?? "raw";
}

/** Counts no further than two. A damaged image counts, since repair may well read it. */
function countImages(path: string, readOptions: Job["readOptions"], reporter: Reporter): Effect.Effect<number> {
  let images = 0;
  const counted = withImages(
    path,
    { ...readOptions, images: 2, onWarning: () => {} },
    reporter,
    (events) => drain(events, (event) => Effect.sync(() => void (images += Number(event._tag === "Header")))),
  );
  return Effect.map(Effect.ignore(counted), () => images);
}
