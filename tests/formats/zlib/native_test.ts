import * as Effect from "effect/Effect";
import * as Scheduler from "effect/Scheduler";
import zlib from "node:zlib";
import { drain } from "../../../src/bytes/source.ts";
import { Input } from "../../../src/parser/input.ts";
import { nativeZlib } from "../../../src/formats/zlib/native.ts";
import { assertEquals } from "../../assert.ts";
import { bytes, text } from "../../helpers.ts";

Deno.test("an inflater that reports its last write after its end leaves the cursor alone", async () => {
  let reportWrite = () => {};
  const createInflateRaw = () => {
    const engine = zlib.createInflateRaw();
    const write = engine.write.bind(engine);
    return Object.assign(engine, {
      write: (chunk: Uint8Array, done: () => void) => (reportWrite = done, write(chunk)),
    });
  };
  const input = new Input(bytes(zlib.deflateRawSync("pixels"), "checksum, and the rest"));
  const pieces = nativeZlib({ ...zlib, createInflateRaw }).inflate(input, "raw");
  await Effect.runPromise(drain(pieces, () => Effect.void));
  assertEquals(text(input.read(8)), "checksum");
  reportWrite();
  assertEquals(text(input.ahead()), ", and the rest");
});

Deno.test("the inflater misses no event that comes while Effect lets other fibers run", async () => {
  const slowly = new Scheduler.MixedScheduler("async", (task) => {
    const timer = setTimeout(task, 2);
    return () => clearTimeout(timer);
  });
  for (let steps = 3; steps < 16; steps++) {
    let length = 0;
    const pieces = nativeZlib(zlib).inflate(new Input(bytes(zlib.deflateRawSync("pixels"))), "raw");
    const inflated = drain(pieces, (piece) => Effect.sync(() => void (length += piece.length)));
    const often = Effect.provideService(inflated, Scheduler.MaxOpsBeforeYield, steps);
    await Effect.runPromise(Effect.timeout(often, "20 seconds"), { scheduler: slowly });
    assertEquals(length, 6);
  }
});
