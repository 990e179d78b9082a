import * as Effect from "effect/Effect";

/** Loads code when it is first used, because on a small file loading takes most of the time. */
export function loadedOnce<A>(load: () => Promise<A>): Effect.Effect<A> {
  let loaded: A | undefined;
  return Effect.suspend(() => loaded ? Effect.succeed(loaded) : Effect.promise(async () => loaded = await load()));
}
