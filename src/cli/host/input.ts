import * as Effect from "effect/Effect";
import { BATCH_BYTES } from "../../scratch.ts";
import type { Source } from "../../source.ts";
import { displayName } from "../diagnostic.ts";
import type { IoError } from "../errors.ts";
import { STDIN } from "./terminal.ts";
import { readAtOnce, readPatiently } from "./descriptor.ts";
import { fs } from "./fs.ts";
import { attempt, orOutOfMemory, refusal, systemError } from "./system_error.ts";

/** Deno opens neither of the paths without every permission. */
export function isStdin(path: string): boolean {
  return path === "-" || path === "/dev/stdin" || path === "/dev/fd/0";
}

/** Gives `use` the chunks of a file, all in one reused buffer, and closes the file afterwards. */
export function withInput<A, E>(
  path: string,
  use: (chunks: Source<Uint8Array, IoError>) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError> {
  const name = displayName(path);
  const useOpened = (descriptor: number): Effect.Effect<A, E | IoError> =>
    orOutOfMemory(`read ${name}`, Effect.flatMap(chunksOf(descriptor, name), use));
  if (isStdin(path)) return useOpened(STDIN);
  return Effect.acquireUseRelease(
    openInput(path, name),
    useOpened,
    (opened) => Effect.sync(() => fs.closeSync(opened)),
  );
}

const openInput = Effect.fnUntraced(function* (path: string, name: string) {
  const action = `read ${name}`;
  const status = yield* attempt(action, () => fs.statSync(path));
  if (status.isDirectory()) return yield* refusal(action, "EISDIR");
  if (status.isFile()) return yield* attempt(action, () => fs.openSync(path, "r"));
  // Opening a named pipe waits for its writer.
  return yield* Effect.callback<number, IoError>((resume) =>
    fs.open(path, "r", (thrown, opened) => resume(thrown ? systemError(action, thrown) : Effect.succeed(opened)))
  );
});

function chunksOf(descriptor: number, name: string): Effect.Effect<Source<Uint8Array, IoError>, IoError> {
  return Effect.map(attempt(`read ${name}`, () => fs.fstatSync(descriptor)), (status) => {
    // A batch of small files should not touch a large buffer for each. Files of the kernel's claim to be empty.
    const buffer = new Uint8Array(Math.min((status.isFile() && status.size) || Infinity, BATCH_BYTES));
    const read = (status.isFile() ? readAtOnce : readPatiently)(descriptor, buffer, name);
    let ended = false;
    const next = Effect.map(read, (length) => {
      ended = length === 0;
      return ended ? undefined : buffer.subarray(0, length);
    });
    // A terminal, asked again after its end, would wait for more.
    return Effect.suspend(() => ended ? Effect.succeed(undefined) : next);
  });
}
