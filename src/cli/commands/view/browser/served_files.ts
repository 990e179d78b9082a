import * as Effect from "effect/Effect";
import * as Hash from "effect/Hash";
import * as Result from "effect/Result";
import { drain } from "../../../../bytes/source.ts";
import { byteSize } from "../../../../bytes/text.ts";
import { remarkForStudent } from "../../../../measure/comparison/remark.ts";
import type { Stamp } from "../../../../viewer/protocol.ts";
import type { IoError } from "../../../errors.ts";
import { host } from "../../../host/current.ts";
import { withInput } from "../../../host/input.ts";
import { SEPARATOR, statusOf } from "../../../host/paths.ts";
import { awaited, refusal } from "../../../host/system_error.ts";
import { searchImages } from "../../../images/find_images.ts";
import { type Student, studentsIn } from "../../../images/students.ts";

/** The images that the page may ask for, and their bytes. */

const SCAN_MS = 500;
/** A student with no picture is served as an empty file, which must not look like a render that has just begun. */
const LONG_AGO_MS = 2 ** 40;

export interface Content {
  readonly stamp: Stamp;
  /** Milliseconds since they changed. */
  readonly age: number;
  readonly growing?: boolean;
  send(write: (chunk: Uint8Array) => Effect.Effect<void>): Effect.Effect<void, IoError>;
}

export interface ServedFile {
  readonly name: string;
  /** It was not named by itself. */
  readonly inFolder?: boolean;
  /** `undefined` if the file is gone. */
  content(): Content | undefined;
}

export function fileOnDisk(path: string): ServedFile {
  function content(): Content | undefined {
    const status = statusOf(path);
    if (status?.kind !== "file") return undefined;
    return {
      stamp: { id: `${status.modified}-${status.size}` },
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
      stamp: { id: `${size}-${growing}` },
      age: 0,
      growing,
      send: (write) => Effect.forEach(arrived, write, { discard: true }),
    };
  }
  return { name: "standard input", content, read };
}

/** Each call gives the files that have appeared since the one before, such as the next frames of an animation. */
export type Scan = () => ServedFile[];

export function imageScan(directories: readonly string[], raw: boolean, known: Iterable<string>): Scan {
  const seen = new Set(known);
  return () => {
    const paths = searchImages(directories, raw).found.map(({ input }) => input);
    const added = paths.filter((path) => !seen.has(path) && statusOf(path)?.kind === "file");
    added.forEach((path) => seen.add(path));
    return added.map((path) => ({ ...fileOnDisk(path), inFolder: true }));
  };
}

/** A student keeps one row, whichever file the latest scan has found in the folder. */
export function studentScan(directory: string, reference: string, raw: boolean): Scan {
  const known = new Set<string>();
  let students = new Map<string, Student>();
  const contentOf = (name: string): Content | undefined => {
    const { file, fault } = students.get(name) ?? {};
    if (file === undefined) return undefined;
    if (!fault) {
      const found = fileOnDisk(file);
      const content = found.content();
      return content && { ...content, stamp: { id: `${content.stamp.id}-${hashOf(file)}`, path: found.name } };
    }
    const remark = remarkForStudent({ error: fault.error });
    return {
      stamp: { id: hashOf(remark), fault: { verdict: fault.verdict, remark } },
      age: LONG_AGO_MS,
      send: () => Effect.void,
    };
  };
  return () => {
    students = new Map(
      Result.getOrElse(studentsIn(directory, reference, raw), () => []).map((each) => [each.student, each]),
    );
    const added = [...students.keys()].filter((name) => !known.has(name));
    added.forEach((name) => known.add(name));
    return added.map((name) => ({ name, inFolder: true, content: () => contentOf(name) }));
  };
}

/** The id of a stamp goes into an HTTP header, which cannot hold every name. */
function hashOf(text: string): string {
  return `${Hash.string(text)}`;
}

/** Calls `add` whenever a scan has found something new. */
export function watching(scan: Scan, add: (files: ServedFile[]) => void): Effect.Effect<never> {
  let pause = SCAN_MS;
  const once = Effect.sync(() => {
    const start = performance.now();
    const added = scan();
    if (added.length > 0) add(added);
    // A large tree must not keep the processor busy.
    pause = Math.max(SCAN_MS, 20 * (performance.now() - start));
  });
  return Effect.forever(Effect.andThen(Effect.suspend(() => Effect.sleep(pause)), once));
}
