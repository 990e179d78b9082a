/// <reference lib="dom" />

import type { Call, Jobs, Reply } from "../protocol.ts";

/** The build puts the worker's bundle here, since a page that is opened as a file can load no other. */
declare const WORKER_SOURCE: string;

const WORKER_URL = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));

/** The page's end of the worker. The worker keeps nothing that it cannot read again, so it may be stopped at any time. */
export class Backend {
  #worker = new Worker(WORKER_URL);
  readonly #waiting = new Set<(reply: undefined) => void>();

  /** Gives `undefined` if the work is abandoned. */
  ask<Name extends keyof Jobs>(name: Name, question: Jobs[Name]["question"]): Promise<Reply<Name> | undefined> {
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      const settle = (reply: Reply<Name> | undefined): void => {
        this.#waiting.delete(settle);
        port1.close();
        resolve(reply);
      };
      this.#waiting.add(settle);
      port1.onmessage = ({ data }: MessageEvent<Reply<Name>>) => settle(data);
      this.#worker.postMessage({ name, question } satisfies Call<Name>, [port2]);
    });
  }

  abandon(): void {
    if (this.#waiting.size === 0) return;
    this.#worker.terminate();
    this.#worker = new Worker(WORKER_URL);
    this.#waiting.forEach((settle) => settle(undefined));
  }
}
