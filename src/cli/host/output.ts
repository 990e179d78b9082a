/** Writing a file so that a failure leaves what was there before. */

import * as Effect from "effect/Effect";
import type { Stats } from "node:fs";
import { dirname, isAbsolute, sep } from "node:path";
import { Scratch } from "../../scratch.ts";
import { printable } from "../../text.ts";
import type { IoError } from "../errors.ts";
import { STDOUT } from "./terminal.ts";
import { nextTurn, writeAll } from "./descriptor.ts";
import { fs } from "./fs.ts";
import { attempt, refusal } from "./system_error.ts";
import { createTemporary, keepTemporary, removeTemporary } from "./temporary.ts";

const GATHERED_BYTES = 128 * 1024;

export interface Output {
  write(bytes: Uint8Array): Effect.Effect<void, IoError>;
  /** Makes what was written the file. */
  readonly commit: Effect.Effect<void, IoError>;
  /** Undoes what can be undone. Does nothing after `commit`. */
  readonly discard: Effect.Effect<void>;
}

/** Deno opens neither of the paths without every permission. */
export function isStdout(path: string): boolean {
  return path === "-" || path === "/dev/stdout" || path === "/dev/fd/1";
}

export const openOutput: (path: string) => Effect.Effect<Output, IoError> = Effect.fnUntraced(function* (path) {
  if (isStdout(path)) {
    const write = (bytes: Uint8Array): Effect.Effect<void, IoError> => writeAll(STDOUT, bytes, "standard output");
    return { write, commit: Effect.void, discard: Effect.void };
  }
  const name = printable(path);
  const action = `write ${name}`;
  const existing = yield* attempt(action, () => fs.statSync(path, { throwIfNoEntry: false }));
  if (existing?.isDirectory()) return yield* refusal(action, "EISDIR");
  if (existing && !existing.isFile()) return writtenThrough(yield* attempt(action, () => fs.openSync(path, "w")), name);
  return yield* attempt(action, () => replacing(followLinks(path), existing, name));
});

function writtenThrough(descriptor: number, name: string): Output {
  let open = true;
  const close = attempt(`write ${name}`, () => {
    if (!open) return;
    open = false;
    fs.closeSync(descriptor);
  });
  return { write: (bytes) => writeAll(descriptor, bytes, name), commit: close, discard: Effect.ignore(close) };
}

function replacing(target: string, existing: Stats | undefined, name: string): Output {
  // Renaming would get round the protection of a read-only file.
  if (existing) fs.closeSync(fs.openSync(target, "r+"));
  const { path, descriptor } = createTemporary(target, existing ? existing.mode & 0o777 : 0o666);
  if (existing) copyAccess(existing, descriptor);
  const file = gathering(writtenThrough(descriptor, name));
  const action = `write ${name}`;
  return {
    write: file.write,
    // Ctrl-C ends the program that feeds us too. Its early end must not be taken for the end of the input.
    commit: file.commit.pipe(
      Effect.andThen(nextTurn),
      Effect.andThen(attempt(action, () => keepTemporary(path, target))),
    ),
    discard: Effect.andThen(file.discard, Effect.ignore(attempt(action, () => removeTemporary(path)))),
  };
}

/** Joins small writes, which for small frames are most of the time. Only for a file that nobody reads until it is done. */
function gathering(output: Output): Output {
  const scratch = new Scratch();
  let filled = 0;
  const flush = Effect.suspend(() => {
    const bytes = scratch.bytes(filled);
    filled = 0;
    return output.write(bytes);
  });
  const write = (bytes: Uint8Array): Effect.Effect<void, IoError> => {
    if (filled + bytes.length > GATHERED_BYTES) return Effect.andThen(flush, output.write(bytes));
    scratch.bytes(filled + bytes.length).set(bytes, filled);
    filled += bytes.length;
    return Effect.void;
  };
  return { ...output, write, commit: Effect.andThen(flush, output.commit) };
}

function copyAccess({ mode, uid, gid }: Stats, descriptor: number): void {
  try {
    fs.fchmodSync(descriptor, mode & 0o777);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems have no modes.
  }
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. `stat` has ruled out a loop. */
function followLinks(path: string): string {
  if (!fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  const link = fs.readlinkSync(path);
  // Not `join`, which would cancel a `..` against a directory that is itself a link.
  return followLinks(isAbsolute(link) ? link : `${dirname(path)}${sep}${link}`);
}
