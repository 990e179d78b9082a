/** Writing a file so that a failure leaves what was there before. */

import * as Effect from "effect/Effect";
import { Scratch } from "../../bytes/scratch.ts";
import { printable } from "../../bytes/text.ts";
import type { IoError } from "../errors.ts";
import { host } from "./current.ts";
import { writeAll } from "./descriptor.ts";
import type { OutputFile, Status } from "./host.ts";
import { replaceKeepingCopy } from "./old_copy.ts";
import { folderPrefix, followLinks } from "./paths.ts";
import { shellWord } from "./shell_words.ts";
import { noticeSignalsIfDue, noticeSignalsNow } from "./signals.ts";
import { attempt, codeOf, mayNotBeUtf8, orUndefined, refusal } from "./system_error.ts";
import { createTemporary } from "./temporary.ts";

const GATHERED_BYTES = 128 * 1024;

export interface Output {
  write(bytes: Uint8Array): Effect.Effect<void, IoError>;
  /** Makes what was written the file. */
  readonly commit: Effect.Effect<void, IoError>;
  /**
   * The same, but the file that was there gets another name, which this gives, unless its content stays the same. It is
   * missing if no file is replaced.
   */
  readonly commitKeepingOld?: Effect.Effect<string | undefined, IoError>;
  /** Undoes what can be undone. Does nothing after `commit`. */
  readonly discard: Effect.Effect<void>;
}

/** Deno opens neither of the paths without every permission. */
export function isStdout(path: string): boolean {
  return path === "-" || path === "/dev/stdout" || path === "/dev/fd/1";
}

export function makeDirectory(path: string): Effect.Effect<void, IoError> {
  return attempt(`make the directory ${printable(path)}`, () => host.makeDirectory(path));
}

/** With `syncs`, the new file is on the disk before it takes the place of the old one, so a power cut cannot lose both. */
export function openOutput(path: string, syncs: boolean): Effect.Effect<Output, IoError> {
  if (isStdout(path)) {
    const write = (bytes: Uint8Array): Effect.Effect<void, IoError> => writeAll(host.stdout, bytes, "standard output");
    return Effect.succeed({ write, commit: Effect.void, discard: Effect.void });
  }
  const name = printable(path);
  const action = `write ${name}`;
  return Effect.flatMap(attempt(action, () => host.status(path)), (existing) => {
    if (existing?.kind === "directory") {
      return refusal(action, "EISDIR", {
        help: `to convert into it, pass --out-dir ${shellWord(path)} in place of OUT`,
      });
    }
    if (existing?.kind === "other") return attempt(action, () => writtenThrough(host.openToWrite(path), name));
    const replaced = Effect.flatMap(
      attempt(action, () => followLinks(path)),
      (target) =>
        mayNotBeUtf8(target) && !mayNotBeUtf8(path) && !host.status(target)
          ? refusal(action, undefined, { reason: "it is a link to a name that is not UTF-8" })
          : attempt(action, () => replacing(target, existing, name, syncs)),
    );
    return Effect.mapError(replaced, (error) => {
      const folder = folderPrefix(path);
      if (error.code === "NotCapable") {
        return refusal(action, undefined, {
          reason: "Deno has no permission for its folder, in which ppm first writes a temporary file",
          help: `run Deno with --allow-write=${shellWord(folder || ".")}`,
        });
      }
      if (error.code !== "ENOENT" || folder === "") return error;
      return refusal(action, error.code, {
        help: `the folder ${printable(folder)} does not exist; make it first: mkdir ${
          host.system === "windows" ? "" : "-p "
        }${shellWord(folder)}`,
      });
    });
  });
}

function writtenThrough(file: OutputFile, name: string, syncs = false): Output {
  let open = true;
  const close = attempt(`write ${name}`, () => {
    if (!open) return;
    open = false;
    file.close();
  });
  const commit = syncs ? Effect.andThen(attempt(`write ${name}`, () => sync(file)), close) : close;
  return { write: (bytes) => writeAll(file, bytes, name), commit, discard: Effect.ignore(close) };
}

function sync(file: OutputFile): void {
  try {
    file.sync();
  } catch (thrown) {
    // Some file systems cannot do it.
    if (codeOf(thrown) !== "EINVAL" && codeOf(thrown) !== "ENOTSUP") throw thrown;
  }
}

function replacing(target: string, existing: Status | undefined, name: string, syncs: boolean): Output {
  // Renaming would get round the protection of a read-only file.
  if (existing) host.openToWrite(target).close();
  const temporary = createTemporary(target, existing ? existing.mode & 0o777 : 0o666);
  // Only root may give a file away, and some file systems have no modes.
  if (existing) orUndefined(() => host.setAccess(temporary.path, existing));
  const { write, commit, discard } = gathering(writtenThrough(temporary.file, name, syncs));
  const finished = Effect.andThen(commit, noticeSignalsNow);
  return {
    write,
    commit: Effect.andThen(finished, attempt(`write ${name}`, temporary.keep)),
    commitKeepingOld: existing &&
      Effect.andThen(finished, attempt(`keep a copy of ${name}`, () => replaceKeepingCopy(target, temporary))),
    discard: Effect.map(discard, temporary.remove),
  };
}

/**
 * Joins small writes, which for small frames are most of the time. Only for a file that nobody reads until it is done.
 */
function gathering(output: Output): Output {
  const scratch = new Scratch();
  let filled = 0;
  const flush = Effect.suspend(() => {
    const bytes = scratch.bytes(filled);
    filled = 0;
    return output.write(bytes);
  });
  const write = (bytes: Uint8Array): Effect.Effect<void, IoError> => {
    // A writer gives no bytes when it is busy.
    if (bytes.length === 0) return noticeSignalsIfDue;
    if (filled + bytes.length > GATHERED_BYTES) return Effect.andThen(flush, output.write(bytes));
    scratch.bytes(filled + bytes.length).set(bytes, filled);
    filled += bytes.length;
    return Effect.void;
  };
  return { ...output, write, commit: Effect.andThen(flush, output.commit) };
}
