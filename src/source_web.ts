import * as Effect from "effect/Effect";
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
 * still queued when it fails. This pair does one pull for each read. A write resolves only when the stage has finished
 * with its value and asks for another, so the writer may then reuse the buffer.
 */
export function throughWebStreams<A, B>(
  stage: (source: Source<A, unknown>) => Source<B, unknown>,
): { readable: ReadableStream<B>; writable: WritableStream<A> } {
  let waiting: Offer<A> | undefined;
  let inUse: Offer<A> | undefined;
  let wake: (() => void) | undefined;
  let stopped: { reason: unknown } | undefined;
  let inlet: WritableStreamDefaultController;

  const offer = (value: A | undefined): Promise<void> =>
    new Promise((accept, refuse) => {
      waiting = { value, accept, refuse };
      wake?.();
    });

  const take = async (): Promise<A | undefined> => {
    inUse?.accept();
    while (!waiting && !stopped) await new Promise<void>((resolve) => wake = resolve);
    if (stopped) throw stopped.reason;
    [inUse, waiting] = [waiting, undefined];
    return inUse?.value;
  };

  const stop = (reason: unknown): void => {
    stopped ??= { reason };
    inlet.error(reason);
    inUse?.refuse(reason);
    waiting?.refuse(reason);
    wake?.();
  };

  const writable = new WritableStream<A>({
    start: (controller) => void (inlet = controller),
    write: offer,
    close: () => void offer(undefined).catch(() => {}),
    abort: stop,
  });

  const output = stage(Effect.tryPromise({ try: take, catch: (reason) => reason }));
  const readable = new ReadableStream<B>({
    async pull(controller): Promise<void> {
      try {
        const value = await Effect.runPromise(output);
        if (value !== undefined) return controller.enqueue(value);
        controller.close();
        // A stage may finish before its input does. The rest is let through, so that the writer ends as usual.
        while ((await take().catch(() => undefined)) !== undefined);
      } catch (error) {
        stop(error);
        throw error;
      }
    },
    cancel: stop,
  }, { highWaterMark: 0 });

  return { readable, writable };
}
