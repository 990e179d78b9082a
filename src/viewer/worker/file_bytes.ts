import * as Context from "effect/Context";
import * as Effect from "effect/Effect";
import type { Source } from "../../bytes/source.ts";
import { BaseError } from "../../errors/base_error.ts";
import type { Explanation } from "../../errors/place.ts";
import type { BytesWanted, Snapshot } from "../protocol.ts";

/** The bytes of a file, which the worker gets from the page piece by piece. */

const PIECE_BYTES = 4 * 2 ** 20;

export class CannotOpen extends BaseError<Explanation> {
  readonly _tag = "CannotOpen";
}

/** Gives `undefined` if the bytes cannot be read. */
type ReadBytes = (wanted: BytesWanted) => Effect.Effect<Uint8Array | undefined>;

/** Whoever runs a job provides this. */
export const BytesOfFiles: Context.Reference<ReadBytes> = Context.Reference("BytesOfFiles", {
  defaultValue: (): ReadBytes => () => Effect.succeed(undefined),
});

export function bytesBetween({ id }: Snapshot, from: number, to: number): Effect.Effect<Uint8Array, CannotOpen> {
  const read = BytesOfFiles.use((readBytes) => readBytes({ id, from, to }));
  return Effect.flatMap(read, (bytes) => bytes ? Effect.succeed(bytes) : unreadable());
}

export function chunksOf(file: Snapshot, start: number): Source<Uint8Array, CannotOpen> {
  let at = start;
  return Effect.suspend(() => at >= file.size ? Effect.succeed(undefined) : bytesBetween(file, at, at += PIECE_BYTES));
}

function unreadable(): CannotOpen {
  return new CannotOpen({
    message: "the browser cannot read this file; it may have changed or moved since you opened it",
    help: "open the file again",
  });
}
