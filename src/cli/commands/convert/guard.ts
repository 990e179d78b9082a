/** Catches `ppm convert *.ppm --to png`, where the shell has made the last of the inputs OUT. */

import * as Effect from "effect/Effect";
import { formatByStart } from "../../../any_format/read.ts";
import { NO_BYTES } from "../../../bytes/bytes.ts";
import { drain } from "../../../bytes/source.ts";
import { printable } from "../../../bytes/text.ts";
import { formatOf } from "../../../netpbm/formats.ts";
import { sniff } from "../../../netpbm/sniff.ts";
import { Usage } from "../../errors.ts";
import { withInput } from "../../host/input.ts";
import { isStdout } from "../../host/output.ts";
import { extensionOf, identity, statusOf } from "../../host/paths.ts";
import { agree, FOREIGN_FORMATS, type Target, targetOf } from "../../images/destination.ts";
import { startsImage, withImages } from "../../images/read_images.ts";
import type { Reporter } from "../../report/reporter.ts";
import type { Job } from "./plan.ts";

/** Fails if OUT is a file that looks more like an input than like an earlier output of the same command. */
export const guardOutput: (job: Job, reporter: Reporter) => Effect.Effect<void, Usage> = Effect.fnUntraced(
  function* ({ inputs, reading, frame, destination: { path, target } }, reporter) {
    if (typeof path !== "string" || isStdout(path)) return;
    const status = statusOf(path);
    if (status?.kind !== "file" || status.size === 0) return;
    const misnamed = contradicts(target, path);
    const oneOfMany = inputs.length > 1 && frame === undefined &&
      inputs.every((input) => extensionOf(input) === extensionOf(path));
    if (!(misnamed || oneOfMany) || inputs.map(identity).includes(identity(path))) return;

    const name = printable(path);
    const refuse = (reason: string): Usage =>
      new Usage({
        message: `${name} would be replaced, but looks like an input: ${reason}`,
        help: "for a file from each input, pass --out-dir DIR; " +
          `to replace ${name}, give it as -o ${name}, or pass --force`,
      });
    if (misnamed && !(yield* holdsFormat(path, target))) return yield* refuse(`it is not ${target.toUpperCase()}`);
    if (oneOfMany && (yield* countImages(path, reading, reporter)) === 1) {
      return yield* refuse("it is named as they are, and holds a single image");
    }
  },
);

/** Whether the extension of a path names another format. */
export function contradicts(target: Target, path: string): boolean {
  const named = targetOf(path);
  return named ? !agree(named, target) : FOREIGN_FORMATS.has(extensionOf(path));
}

function holdsFormat(path: string, target: Target): Effect.Effect<boolean> {
  const start = withInput(
    path,
    (chunks) =>
      Effect.map(chunks, (chunk) => {
        const format = formatOfBytes(chunk ?? NO_BYTES);
        return format !== undefined && agree(format, target);
      }),
  );
  return Effect.orElseSucceed(start, () => false);
}

function formatOfBytes(start: Uint8Array): Target | undefined {
  const magic = sniff(start);
  const other = formatByStart(start);
  return magic ? formatOf(magic) : other === "gzip" ? undefined : other ?? "raw";
}

/** Counts no further than two. A damaged image counts, since repair may well read it. */
function countImages(path: string, reading: Job["reading"], reporter: Reporter): Effect.Effect<number> {
  let images = 0;
  const counted = withImages(
    path,
    { ...reading, images: 2, onWarning: () => {} },
    reporter,
    (events) => drain(events, (event) => Effect.sync(() => void (images += Number(startsImage(event))))),
  );
  return Effect.map(Effect.ignore(counted), () => images);
}
