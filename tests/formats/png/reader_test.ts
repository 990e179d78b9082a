import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { Buffer } from "node:buffer";
import { deflateSync } from "node:zlib";
import pngjs from "pngjs";
import { encodeRows, encodeSync, type Image } from "../../../mod.ts";
import { decodePngRows, decodePngSync, encodePngSync } from "../../../src/formats/png/mod.ts";
import { assert, assertEquals } from "../../assert.ts";
import { bytes, chunked, collect, noise, thrown } from "../../helpers.ts";
import { header, png, randomChunks } from "./files.ts";

function assertSame(a: ArrayBufferView, b: ArrayBufferView, about = "") {
  assert(
    Buffer.from(a.buffer, a.byteOffset, a.byteLength).equals(new Uint8Array(b.buffer, b.byteOffset, b.byteLength)),
    about,
  );
}

function assertAsPngjs(file: Uint8Array, { channels, data }: Image, about: string) {
  const rgba = pngjs.PNG.sync.read(Buffer.from(file), { skipRescale: true }).data;
  const taken = [[0], [0, 3], [0, 1, 2], [0, 1, 2, 3]][channels - 1];
  assertSame(data, data.map((_, i) => rgba[4 * Math.floor(i / channels) + taken[i % channels]]), about);
}

/** As in a browser. */
function withoutNodeZlib<A>(action: () => A): A {
  const original = process.getBuiltinModule;
  Object.assign(process, { getBuiltinModule: undefined });
  try {
    return action();
  } finally {
    process.getBuiltinModule = original;
  }
}

async function streamed(file: Uint8Array, chunkSize: number) {
  return bytes(...await collect(encodeRows(decodePngRows(chunked(file, chunkSize)), { format: "pam" })));
}

Deno.test("every colour type, depth and filter, interlaced or not, gives the samples of pngjs", async () => {
  for (let seed = 0; seed < 400; seed++) {
    const file = png(...randomChunks(seed));
    const image = decodePngSync(file);
    assertAsPngjs(file, image, `seed ${seed}`);
    assertSame(await streamed(file, 1 + seed % 50), encodeSync(image, { format: "pam" }));
    assertSame(withoutNodeZlib(() => decodePngSync(file)).data, image.data);
  }
});

Deno.test("so does a PNG that is too large to inflate at once", async () => {
  for (const seed of [1, 3, 4, 6, 9, 11]) {
    const file = png(...randomChunks(seed, [1201, 900]));
    const image = decodePngSync(file);
    assertAsPngjs(file, image, `seed ${seed}`);
    assertSame(await streamed(file, 70_001), encodeSync(image, { format: "pam" }));
  }
});

Deno.test("a streamed PNG gives rows before it has all arrived, and needs no image limit", async () => {
  const file = encodePngSync(noise(1000, 2000, 3, 255));
  let read = 0;
  const counted = Stream.tap(chunked(file, 65536), (chunk) => Effect.sync(() => read += chunk.length));
  const events = await collect(Stream.take(decodePngRows(counted, { limits: { image: 1000 } }), 2));
  assertEquals(events.map(({ _tag }) => _tag), ["Header", "Rows"]);
  assert(read < file.length / 2);
});

Deno.test("a streamed PNG withholds its last rows if its zlib stream is short, long or wrong", async () => {
  const rows = (count: number) => deflateSync(new Uint8Array(4001 * count));
  for (const data of [rows(2999), rows(30000), rows(3000).with(-1, 99), rows(3000).subarray(0, -4)]) {
    let seen = 0;
    const events = decodePngRows(Stream.make(png(header(4000, 3000), ["IDAT", data], ["IEND", []])));
    const run = Stream.runForEach(
      events,
      (event) => Effect.sync(() => void (seen += event._tag === "Rows" ? event.count : 0)),
    );
    assertEquals((await Effect.runPromise(Effect.flip(run)))._tag, "BadPng");
    assert(seen < 3000);
  }
  const padded = png(header(4000, 3000), ["IDAT", bytes(rows(3000), new Uint8Array(5e6))], ["IEND", []]);
  assertEquals((await streamed(padded, 1e6)).length > 12e6, true);
});

Deno.test("without node:zlib, PNG is still written, checked and bounded", () => {
  const picture = noise(700, 600, 3, 255);
  const file = withoutNodeZlib(() => encodePngSync(picture));
  assertAsPngjs(file, picture, "written by pako");
  for (const data of [deflateSync(new Uint8Array(1e8)), deflateSync(bytes([0, 1])).with(-1, 99)]) {
    const faulty = png(header(1, 1), ["IDAT", data], ["IEND", []]);
    assertEquals(withoutNodeZlib(() => thrown(() => decodePngSync(faulty))).name, "BadPng");
  }
});
