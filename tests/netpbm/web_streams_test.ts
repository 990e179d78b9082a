import { setTimeout as sleep } from "node:timers/promises";
import { DecodeStream, EncodeStream, InvalidImage, SampleOutOfRange, TruncatedRaster } from "../../mod.ts";
import { assert, assertEquals, assertStrictEquals } from "../assert.ts";
import { bytes, image, split, text } from "../helpers.ts";

const FRAME = "P5\n1 1\n255\nA";

function watched(chunk: string) {
  const seen = { pulls: 0 };
  const { promise: cancelled, resolve: cancel } = Promise.withResolvers();
  const pull = (controller: ReadableStreamDefaultController) => (seen.pulls++, controller.enqueue(bytes(chunk)));
  return { seen, cancelled, stream: new ReadableStream<Uint8Array>({ pull, cancel }, { highWaterMark: 0 }) };
}

function rejection(promise: Promise<unknown>) {
  return promise.then(() => "no rejection", (reason) => reason);
}

Deno.test("DecodeStream into EncodeStream gives the bytes back", async () => {
  const source = ReadableStream.from(split(bytes(FRAME.repeat(5)), [7]));
  const chunks = await Array.fromAsync(source.pipeThrough(new DecodeStream()).pipeThrough(new EncodeStream()));
  assertEquals(text(bytes(...chunks)), FRAME.repeat(5));
});

Deno.test("DecodeStream respects back-pressure, and cancels its source when its reader leaves", async () => {
  const { seen, cancelled, stream } = watched(FRAME);
  const reader = stream.pipeThrough(new DecodeStream()).getReader();
  assertEquals((await reader.read()).value?.data[0], 65);
  await sleep(30);
  assert(seen.pulls <= 3, `${seen.pulls} pulls`);
  await reader.cancel("enough");
  assertEquals(await cancelled, "enough");
});

Deno.test("DecodeStream hands over the good frames before it fails, then cancels its source", async () => {
  const { cancelled, stream } = watched(`${FRAME}${FRAME}P2 1 1 9 10\n`);
  const reader = stream.pipeThrough(new DecodeStream()).getReader();
  assertEquals([(await reader.read()).done, (await reader.read()).done], [false, false]);
  const error = await rejection(reader.read());
  assert(error instanceof SampleOutOfRange);
  assertStrictEquals(await cancelled, error);
});

Deno.test("DecodeStream fails at an early end, and with the error of its source", async () => {
  const short = ReadableStream.from([bytes("P6 1 1 255\na")]).pipeThrough(new DecodeStream());
  assert(await rejection(Array.fromAsync(short)) instanceof TruncatedRaster);
  const broken = new ReadableStream<Uint8Array>({ pull: (controller) => controller.error("unplugged") });
  assertEquals(await rejection(Array.fromAsync(broken.pipeThrough(new DecodeStream()))), "unplugged");
});

Deno.test("DecodeStream lets its writer finish after trailing data", async () => {
  const { readable, writable } = new DecodeStream();
  const source = ReadableStream.from([FRAME, "x".repeat(99), "more", "more\n"].map((part) => bytes(part)));
  const [frames] = await Promise.all([Array.fromAsync(readable), source.pipeTo(writable)]);
  assertEquals(frames.length, 1);
});

Deno.test("EncodeStream lets a writer reuse its samples once a write has resolved", async () => {
  const { readable, writable } = new EncodeStream();
  const output = Array.fromAsync(readable);
  const writer = writable.getWriter();
  const frame = image(1, 1, 255, [65]);
  for (; frame.data[0] < 68; frame.data[0]++) await writer.write(frame);
  await writer.close();
  assertEquals(text(bytes(...await output)), [..."ABC"].map((sample) => FRAME.replace("A", sample)).join(""));
});

Deno.test("EncodeStream fails on an inconsistent image", async () => {
  const output = ReadableStream.from([image(1, 1, 9, [10])]).pipeThrough(new EncodeStream());
  assert(await rejection(Array.fromAsync(output)) instanceof InvalidImage);
});

/** What the source, the pipe and the reader have seen a moment after an abort. */
async function afterAbort(pair: TransformStream, value: unknown, reads: number) {
  const seen: Record<string, unknown> = {};
  const source = new ReadableStream({
    start: (controller) => reads > 0 ? controller.enqueue(value) : undefined,
    cancel: (reason) => void (seen.source = reason),
  });
  const stop = new AbortController();
  source.pipeTo(pair.writable, { signal: stop.signal }).catch((reason) => seen.pipe = reason);
  const reader = pair.readable.getReader();
  reader.closed.catch((reason) => seen.reader = reason);
  for (let read = 0; read < reads; read++) await reader.read();
  await sleep(5);
  stop.abort("stop");
  await sleep(50);
  return seen;
}

Deno.test("an abort ends both streams as it ends a native one, when idle and after a frame", async () => {
  for (const reads of [0, 1]) {
    const native = await afterAbort(new TransformStream(), "frame", reads);
    assertEquals(native, { source: "stop", pipe: "stop", reader: "stop" });
    assertEquals(await afterAbort(new DecodeStream(), bytes(FRAME + FRAME), reads), native);
    assertEquals(await afterAbort(new EncodeStream(), image(1, 1, 255, [65]), reads), native);
  }
});
