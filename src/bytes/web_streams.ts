import * as Effect from "effect/Effect";
import { withPauses } from "./pauses.ts";
import type { Source } from "./source.ts";

/** A value that has been written, and the means to settle its write. */
interface Offer<A> {
  /** `undefined` closes the input. */
  readonly value: A | undefined;
  readonly accept: () => void;
  readonly refuse: (reason: unknown) => void;
}

/**
 * Runs a stage written for sources as the two ends of a web transform stream.
 *
 * A real `TransformStream` pushes: it would turn a whole chunk into values regardless of demand, and drop the values
 * still queued when it fails. This pair does one pull for each read. As in a real one, a write resolves during the read
 * that takes its value, or an abort would wait for it. The stage is not done by then, so it gets a `copy`.
 */
export function throughWebStreams<A, B>(
  stage: (source: Source<A, unknown>) => Source<B, unknown>,
  copy: (value: A) => A,
): { readable: ReadableStream<B>; writable: WritableStream<A> } {
  let waiting: Offer<A> | undefined;
  let wake: (() => void) | undefined;
  let stopped: { reason: unknown } | undefined;
  let closed = false;
  let inlet: WritableStreamDefaultController;
  let outlet: ReadableStreamDefaultController<B>;

  const offer = (value: A | undefined): Promise<void> =>
    new Promise((accept, refuse) => {
      waiting = { value, accept, refuse };
      wake?.();
    });

  const take = async (): Promise<A | undefined> => {
    // A source may be asked again after its end.
    if (closed) return undefined;
    while (!waiting && !stopped) await new Promise<void>((resolve) => wake = resolve);
    if (stopped || !waiting) throw stopped?.reason;
    const value = waiting.value === undefined ? undefined : copy(waiting.value);
    closed = value === undefined;
    waiting.accept();
    waiting = undefined;
    return value;
  };

  const stop = (reason: unknown): void => {
    stopped ??= { reason };
    inlet.error(reason);
    outlet.error(reason);
    waiting?.refuse(reason);
    wake?.();
  };

  const writable = new WritableStream<A>({
    start: (controller) => void (inlet = controller),
    write: offer,
    close: () => void offer(undefined).catch(() => {}),
    abort: stop,
  });

  const output = withPauses(stage(Effect.tryPromise({ try: take, catch: (reason) => reason })));
  const readable = new ReadableStream<B>({
    start: (controller) => void (outlet = controller),
    async pull(): Promise<void> {
      try {
        const value = await Effect.runPromise(output);
        if (value !== undefined) return outlet.enqueue(value);
        outlet.close();
        // A stage may finish before its input does. The rest is let through, so that the writer ends as usual.
        while ((await take().catch(() => undefined)) !== undefined);
      } catch (error) {
        stop(error);
      }
    },
    cancel: stop,
  }, { highWaterMark: 0 });

  return { readable, writable };
}
