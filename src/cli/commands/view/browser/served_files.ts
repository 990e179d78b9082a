import * as Effect from "effect/Effect";
import { drain } from "../../../../bytes/source.ts";
import { byteSize, compareNames } from "../../../../bytes/text.ts";
import type { IoError } from "../../../errors.ts";
import { host } from "../../../host/current.ts";
import { withInput } from "../../../host/input.ts";
import { SEPARATOR, statusOf } from "../../../host/paths.ts";
import { awaited, refusal } from "../../../host/system_error.ts";
import { searchImages } from "../../../images/find_images.ts";

/** The images that the page may ask for, and their bytes. */

const SCAN_MS = 1000;

export interface Content {
  /** It changes whenever the bytes do. */
  readonly version: string;
  /** Milliseconds since they changed. */
  readonly age: number;
  readonly growing?: boolean;
  send(write: (chunk: Uint8Array) => Effect.Effect<void>): Effect.Effect<void, IoError>;
}

export interface ServedFile {
  readonly name: string;
  /** `undefined` if the file is gone. */
  content(): Content | undefined;
}

export function fileOnDisk(path: string): ServedFile {
  function content(): Content | undefined {
    const status = statusOf(path);
    if (status?.kind !== "file") return undefined;
    return {
      version: `${status.modified}-${status.size}`,
      age: Date.now() - status.modified,
      // The next read overwrites the chunk, and the socket may still need it.
      send: (write) => withInput(path, (chunks) => drain(chunks, (chunk) => write(chunk.slice()))),
    };
  }
  return { name: path.replaceAll(SEPARATOR, "/"), content };
}

/**
 * Keeps all of standard input in memory, because each page needs it from the start. It reads until it is interrupted.
 */
export function standardInput(limit: number): ServedFile & { readonly read: Effect.Effect<never, IoError> } {
  const chunks: Uint8Array[] = [];
  let size = 0;
  let growing = true;
  const keep = (chunk: Uint8Array): Effect.Effect<void, IoError> =>
    // A chunk may be a small part of a large buffer, so it is copied.
    (size += chunk.length) <= limit
      ? Effect.sync(() => void chunks.push(new Uint8Array(chunk)))
      : refusal("keep standard input", undefined, {
        reason: `it is over the limit of ${byteSize(limit)}`,
        help: "save it to a file and view that file, or pass a larger --max-image",
      });
  const read = Effect.acquireUseRelease(
    Effect.sync(() => host.streamStdin().getReader()),
    (reader) => drain(awaited("read standard input", async () => (await reader.read()).value), keep),
    (reader) => Effect.ignore(awaited("close standard input", () => reader.cancel())),
  ).pipe(Effect.flatMap(() => {
    growing = false;
    return Effect.never;
  }));
  function content(): Content {
    const arrived = chunks.slice();
    return {
      version: `${size}-${growing}`,
      age: 0,
      growing,
      send: (write) => Effect.forEach(arrived, write, { discard: true }),
    };
  }
  return { name: "standard input", content, read };
}

/** Calls `add` with the images that appear in these directories, such as the next frames of an animation. */
export function watchDirectories(
  directories: readonly string[],
  raw: boolean,
  known: Iterable<string>,
  add: (paths: string[]) => void,
): Effect.Effect<never> {
  const seen = new Set(known);
  let pause = SCAN_MS;
  const scan = Effect.sync(() => {
    const start = performance.now();
    const { found } = searchImages(directories, raw);
    const added = found.map(({ input }) => input).filter((path) => !seen.has(path) && statusOf(path)?.kind === "file");
    added.forEach((path) => seen.add(path));
    if (added.length > 0) add(added.sort(compareNames));
    // A large tree must not keep the processor busy.
    pause = Math.max(SCAN_MS, 20 * (performance.now() - start));
  });
  return directories.length === 0
    ? Effect.never
    : Effect.forever(Effect.andThen(Effect.suspend(() => Effect.sleep(pause)), scan));
}
