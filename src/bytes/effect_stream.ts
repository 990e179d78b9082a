import * as Cause from "effect/Cause";
import * as Effect from "effect/Effect";
import * as Pull from "effect/Pull";
import * as Stream from "effect/Stream";
import { withPauses } from "./pauses.ts";
import { type Source, unbatch } from "./source.ts";

/**
 * Runs a stream through a stage written for sources. The stage is built again for each run of the stream. It
 * can be interrupted between two values.
 */
export function throughStream<A, B, E, E2, R>(
  stream: Stream.Stream<A, E, R>,
  stage: (source: Source<A, E>) => Source<B, E2>,
): Stream.Stream<B, E2, R> {
  return Stream.fromPull(Effect.map(Stream.toPull(stream), (pull) => {
    const arrays: Source<readonly A[], E> = Pull.catchDone(pull, () => Effect.succeed(undefined));
    const output = withPauses(stage(unbatch(arrays)));
    return Effect.flatMap(output, (value) => value === undefined ? Cause.done() : Effect.succeed([value] as const));
  })).pipe(Stream.scoped);
}
