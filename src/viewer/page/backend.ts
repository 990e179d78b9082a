/// <reference lib="dom" />

import { fromBase85 } from "../base85.ts";
import type { BytesWanted, Call, Jobs, Reply, Snapshot } from "../protocol.ts";

/**
 * The build puts the worker's bundle here, gzipped and in base85. A page that is opened as a file can load no other.
 */
declare const WORKER_SOURCE: string;

async function workerUrl(): Promise<string> {
  const packed = new Response(fromBase85(WORKER_SOURCE));
  const source = await new Response(packed.body?.pipeThrough(new DecompressionStream("gzip"))).text();
  return URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
}

/**
 * The page's end of the worker. The worker keeps nothing that it cannot read again, so it may be stopped at any time.
 */
export class Backend {
  readonly #url = workerUrl();
  readonly #blobOf: (id: number) => Blob | undefined;
  readonly #waiting = new Set<(reply: undefined) => void>();
  readonly #lent = new Map<number, Blob>();
  #worker = this.#start();

  /** `blobOf` gives the bytes of a snapshot. */
  constructor(blobOf: (id: number) => Blob | undefined) {
    this.#blobOf = blobOf;
  }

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
      this.#worker.then((worker) => worker.postMessage({ name, question } satisfies Call<Name>, [port2]));
    });
  }

  /** Lets the worker read these bytes too, under the ids of their snapshots, until `work` is done. */
  async lending<A>(blobs: readonly (readonly [Snapshot, Blob])[], work: () => Promise<A>): Promise<A> {
    for (const [{ id }, blob] of blobs) this.#lent.set(id, blob);
    const result = await work();
    for (const [{ id }] of blobs) this.#lent.delete(id);
    return result;
  }

  abandon(): void {
    if (this.#waiting.size === 0) return;
    this.#worker.then((worker) => worker.terminate());
    this.#worker = this.#start();
    this.#waiting.forEach((settle) => settle(undefined));
  }

  async #start(): Promise<Worker> {
    const worker = new Worker(await this.#url);
    worker.onmessage = async ({ data, ports: [port] }: MessageEvent<BytesWanted>) => {
      const wanted = (this.#lent.get(data.id) ?? this.#blobOf(data.id))?.slice(data.from, data.to).arrayBuffer();
      const bytes = await wanted?.catch(() => undefined);
      port.postMessage(bytes, bytes ? [bytes] : []);
    };
    return worker;
  }
}
