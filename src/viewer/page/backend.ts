/// <reference lib="dom" />

import type { BytesWanted, Call, Jobs, Reply } from "../protocol.ts";
import type { Backend, Blobs } from "../state/tasks.ts";
import { packedCode } from "./packed_code.ts";

async function workerUrl(): Promise<string> {
  return URL.createObjectURL(new Blob([await packedCode("worker")], { type: "text/javascript" }));
}

/**
 * The page's end of the worker. The worker keeps nothing that it cannot read again, so it may be stopped at any time.
 */
export class WorkerBackend implements Backend {
  readonly #url = workerUrl();
  /** The calls that have no reply yet, each with the bytes that the worker may ask for. */
  readonly #waiting = new Map<(reply: undefined) => void, Blobs>();
  #worker = this.#start();

  ask<Name extends keyof Jobs>(
    name: Name,
    question: Jobs[Name]["question"],
    blobs: Blobs,
  ): Promise<Reply<Name> | undefined> {
    return new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      const settle = (reply: Reply<Name> | undefined): void => {
        this.#waiting.delete(settle);
        port1.close();
        resolve(reply);
      };
      this.#waiting.set(settle, blobs);
      port1.onmessage = ({ data }: MessageEvent<Reply<Name>>) => settle(data);
      this.#worker.then((worker) => worker.postMessage({ name, question } satisfies Call<Name>, [port2]));
    });
  }

  abandon(): void {
    if (this.#waiting.size === 0) return;
    this.#worker.then((worker) => worker.terminate());
    this.#worker = this.#start();
    this.#waiting.forEach((_, settle) => settle(undefined));
  }

  async #start(): Promise<Worker> {
    const worker = new Worker(await this.#url);
    worker.onmessage = async ({ data, ports: [port] }: MessageEvent<BytesWanted>) => {
      const blob = [...this.#waiting.values()].find((blobs) => blobs.has(data.id))?.get(data.id);
      const wanted = blob?.slice(data.from, data.to).arrayBuffer();
      const bytes = await wanted?.catch(() => undefined);
      port.postMessage(bytes, bytes ? [bytes] : []);
    };
    return worker;
  }
}
