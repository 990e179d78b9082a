/// <reference lib="dom" />

/** The worker. It passes messages between the page and the jobs. */

import * as Effect from "effect/Effect";
import { type BytesWanted, type Call, type Jobs, type Reply, seenIn, tilesIn } from "../protocol.ts";
import { BytesOfFiles } from "./file_bytes.ts";
import { replyTo } from "./jobs.ts";

function askPage(question: BytesWanted): Effect.Effect<Uint8Array | undefined> {
  return Effect.callback((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data }: MessageEvent<ArrayBuffer | undefined>) => {
      port1.close();
      resume(Effect.succeed(data && new Uint8Array(data)));
    };
    postMessage(question, { transfer: [port2] });
  });
}

/** These are handed over and not copied, because copying them would block the page. */
function largeParts(reply: Reply<keyof Jobs>): Transferable[] {
  const { views = [], difference } = seenIn(reply) ?? {};
  return [
    ...tilesIn(reply).map(({ bitmap }) => bitmap),
    ...[difference?.heat, ...views.flatMap(({ picture, spots }) => [picture?.data, spots?.heat])]
      .flatMap((array) => array?.buffer ?? []),
  ];
}

addEventListener("message", async ({ data, ports: [port] }: MessageEvent<Call>) => {
  const reply = await Effect.runPromise(Effect.provideService(replyTo(data), BytesOfFiles, askPage));
  port.postMessage(reply, largeParts(reply));
});
