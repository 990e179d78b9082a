import * as Effect from "effect/Effect";
import type * as Result from "effect/Result";

/**
 * A pull-based sequence: each run gives the next value, and `undefined` after the last.
 *
 * The core passes data through sources rather than `Stream`s because it reuses its values: a chunk or a batch of rows
 * is valid only until the next pull, so that each stage can reuse one buffer. The public streams copy at the edge.
 */
export type Source<A, E = never> = Effect.Effect<A | undefined, E>;

/** Runs `consume` on each value, finishing with one before it pulls the next. */
export function drain<A, E, E2>(
  source: Source<A, E>,
  consume: (value: A) => Effect.Effect<void, E2>,
): Effect.Effect<void, E | E2> {
  const loop: Effect.Effect<void, E | E2> = Effect.flatMap(
    source,
    (value) => value === undefined ? Effect.void : Effect.flatMapEager(consume(value), () => loop),
  );
  return loop;
}

/** `drain` for values that are at hand. Unlike `Effect.forEach`, it asks for each only when the one before is done with. */
export function drainIterable<A, E>(
  values: Iterable<A>,
  consume: (value: A) => Effect.Effect<void, E>,
): Effect.Effect<void, E> {
  let iterator: Iterator<A>;
  const rest = (): Effect.Effect<void, E> => {
    const next = iterator.next();
    return next.done ? Effect.void : Effect.flatMap(consume(next.value), rest);
  };
  return Effect.suspend(() => {
    iterator = values[Symbol.iterator]();
    return rest();
  });
}

export function fromIterable<A>(values: Iterable<A>): Source<A> {
  const iterator = values[Symbol.iterator]();
  return Effect.sync(() => {
    const next = iterator.next();
    return next.done ? undefined : next.value;
  });
}

/** Puts values back in front of a source. Each leaves `unread` when it is pulled, so that its memory can be freed. */
export function startingWith<A, E>(unread: A[], rest: Source<A, E>): Source<A, E> {
  return Effect.suspend(() => unread.length > 0 ? Effect.succeed(unread.shift()) : rest);
}

/**
 * The values that `fill` puts into `queue`. It runs whenever the queue is empty, until it gives false. If it fails, what
 * it has put there comes first.
 */
export function fromQueue<A, E>(queue: A[], fill: Effect.Effect<boolean, E>): Source<A, E> {
  let ending: Source<A, E> | undefined;
  const next = (): Source<A, E> => queue.length > 0 ? Effect.succeed(queue.shift()) : ending ?? filled;
  const filled: Source<A, E> = Effect.matchEffect(fill, {
    onSuccess(goesOn): Source<A, E> {
      if (!goesOn) ending = Effect.succeed(undefined);
      return next();
    },
    onFailure(error): Source<A, E> {
      ending = Effect.fail(error);
      return next();
    },
  });
  return Effect.suspend(next);
}

/** Replaces each value with any number of others. `expand` also sees the `undefined` that ends `source`. */
export function expand<A, B, E, E2>(
  source: Source<A, E>,
  expandOne: (value: A | undefined) => Effect.Effect<Iterable<B>, E2>,
): Source<B, E | E2> {
  let pending: Iterator<B> | undefined;
  let ended = false;
  const next: Source<B, E | E2> = Effect.suspend(() => {
    const step = pending?.next();
    if (step && !step.done) return Effect.succeed(step.value);
    if (ended) return Effect.succeed(undefined);
    return Effect.flatMap(source, (value) => {
      ended = value === undefined;
      return Effect.flatMapEager(expandOne(value), (values) => {
        pending = values[Symbol.iterator]();
        const first = pending.next();
        return first.done ? next : Effect.succeed(first.value);
      });
    });
  });
  return next;
}

/** The values of each batch, one at a time. */
export function unbatch<A, E>(batches: Source<Iterable<A>, E>): Source<A, E> {
  return expand(batches, (values) => Effect.succeed(values ?? []));
}

/** `expand` for a function that gives a result, and has no use for the end. */
export function expandResult<A, B, E, E2>(
  source: Source<A, E>,
  expandOne: (value: A) => Result.Result<Iterable<B>, E2>,
): Source<B, E | E2> {
  return expand(source, (value) => value === undefined ? Effect.succeed([]) : Effect.fromResult(expandOne(value)));
}

/** The values of `first`, and then those of `second`. */
export function followedBy<A, E>(first: Source<A, E>, second: Source<A, E> | undefined): Source<A, E> {
  if (!second) return first;
  let current = first;
  return Effect.flatMap(Effect.suspend(() => current), (value) => {
    if (value !== undefined || current === second) return Effect.succeed(value);
    current = second;
    return second;
  });
}

/** The values of the source that `open` gives. That runs at the first pull. */
export function unwrap<A, E, E2>(open: Effect.Effect<Source<A, E>, E2>): Source<A, E | E2> {
  let opened: Source<A, E> | undefined;
  return Effect.suspend((): Source<A, E | E2> => opened ?? Effect.flatMap(open, (source) => opened = source));
}

/** A generator that runs Effects with `yield*`, as in `Effect.gen`, and hands values on with a plain `yield`. */
export type Producer<A, E, Result = void> = Generator<A | Effect.Effect<unknown, E>, Result, unknown>;

/** Runs a producer up to its next value, which goes into `queue`. Gives whether there was one. This suits `fromQueue`. */
export function produceNext<A, E>(producer: Producer<A, E>, queue: A[]): Effect.Effect<boolean, E> {
  const resume = (result?: unknown): Effect.Effect<boolean, E> => {
    const { done, value } = producer.next(result);
    if (done) return Effect.succeed(false);
    if (isWork(value)) return Effect.flatMap(value, resume);
    queue.push(value);
    return Effect.succeed(true);
  };
  return Effect.suspend(resume);
}

function isWork<A, E>(value: A | Effect.Effect<unknown, E>): value is Effect.Effect<unknown, E> {
  return Effect.isEffect(value);
}

export function asChunks<E>(bytes: Uint8Array | Source<Uint8Array, E>): Source<Uint8Array, E> {
  return Effect.isEffect(bytes) ? bytes : fromIterable([bytes]);
}
