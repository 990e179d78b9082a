import * as Effect from "effect/Effect";
import { BATCH_BYTES } from "../../bytes/scratch.ts";
import type { Source } from "../../bytes/source.ts";
import type { IoError } from "../errors.ts";
import { displayName } from "../report/finding.ts";
import { host } from "./current.ts";
import { readAtOnce, readPatiently } from "./descriptor.ts";
import type { InputFile, Status } from "./host.ts";
import { statusOf } from "./paths.ts";
import { catchesSignals, nextTurn } from "./signals.ts";
import { attempt, awaited, orOutOfMemory, refusal } from "./system_error.ts";
import { expandWildcards } from "./wildcards.ts";

/** Deno opens neither of the paths without every permission. */
export function isStdin(path: string): boolean {
  return path === "-" || path === "/dev/stdin" || path === "/dev/fd/0";
}

export function inputStatus(path: string): Status | undefined {
  return isStdin(path) ? host.streamStatus(0) : statusOf(path);
}

/** The files that these operands name. With none, a pipe or a file on standard input is the one. */
export function inputsOf(operands: readonly string[]): string[] {
  return operands.length === 0 && host.hasPipedInput() ? ["-"] : expandWildcards(operands);
}

/** Touching fresh memory for each of many files would take longer than reading them. */
const spareBuffers: Uint8Array[] = [];

/** Gives `use` the chunks of a file, all in one reused buffer, and the size of a regular file. It closes the file afterwards. */
export function withInput<A, E>(
  path: string,
  use: (chunks: Source<Uint8Array, IoError>, size?: number) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError> {
  const name = displayName(path);
  const action = `read ${name}`;
  const useOpened = (file: InputFile, size?: number): Effect.Effect<A, E | IoError> =>
    Effect.suspend(() => {
      const regular = size !== undefined;
      const buffer = spareBuffers.pop() ?? new Uint8Array(BATCH_BYTES);
      const used = orOutOfMemory(action, Effect.suspend(() => use(chunksOf(file, regular, buffer, name), size)));
      // A read from a pipe may still be under way.
      return regular ? Effect.ensuring(used, Effect.sync(() => spareBuffers.push(buffer))) : used;
    });
  if (isStdin(path)) return useOpened(host.stdin);
  return Effect.flatMap(attempt(action, () => host.status(path)), (status) => {
    if (!status) return refusal(action, "ENOENT");
    if (status.kind === "directory") {
      return refusal(action, "EISDIR", {
        help: "name a file in it",
      });
    }
    return Effect.acquireUseRelease(
      status.kind === "file"
        ? attempt(action, () => host.openToRead(path))
        : awaited(action, () => host.openInBackground(path)),
      (file) => useOpened(file, status.kind === "file" ? status.size : undefined),
      (file) => Effect.sync(() => file.close()),
    );
  });
}

function chunksOf(file: InputFile, regular: boolean, buffer: Uint8Array, name: string): Source<Uint8Array, IoError> {
  let ended = false;
  const next = Effect.flatMap((regular ? readAtOnce : readPatiently)(file, buffer, name), (length) => {
    ended = length === 0;
    if (!ended) return Effect.succeed(buffer.subarray(0, length));
    // Ctrl-C ends the program that feeds us too. Its early end must not be taken for the end of the input.
    return Effect.as(!regular && catchesSignals() ? nextTurn : Effect.void, undefined);
  });
  // A terminal, asked again after its end, would wait for more.
  return Effect.suspend(() => ended ? Effect.succeed(undefined) : next);
}
