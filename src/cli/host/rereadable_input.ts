import * as Effect from "effect/Effect";
import { type Source, startingWith } from "../../bytes/source.ts";
import type { IoError } from "../errors.ts";
import { isStdin, withInput } from "./input.ts";
import { statusOf } from "./paths.ts";

/** A pipe can be read only once, so a copy of its start is kept. This is enough for a 4K picture in P3. */
const MOST_KEPT = 128 * 2 ** 20;

type Chunks = Source<Uint8Array, IoError>;

/** Reads the input again from its start. It does nothing if too much of a pipe has gone by. */
type Again = <E>(use: (chunks: Chunks) => Effect.Effect<unknown, E>) => Effect.Effect<unknown, E | IoError>;

export function withRereadableInput<A, E>(
  path: string,
  use: (chunks: Chunks, again: Again) => Effect.Effect<A, E>,
): Effect.Effect<A, E | IoError> {
  return withInput(path, (chunks) => {
    if (!isStdin(path) && statusOf(path)?.kind === "file") return use(chunks, (useAgain) => withInput(path, useAgain));
    const kept: Uint8Array[] = [];
    let length = 0;
    const copied = Effect.map(chunks, (chunk) => {
      length += chunk?.length ?? 0;
      if (length > MOST_KEPT) kept.length = 0;
      else if (chunk) kept.push(chunk.slice());
      return chunk;
    });
    return use(copied, (useAgain) => length > MOST_KEPT ? Effect.void : useAgain(startingWith(kept, chunks)));
  });
}
