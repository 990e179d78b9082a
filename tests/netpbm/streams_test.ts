import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import {
  type DecodeError,
  decodeImages,
  decodeRows,
  type EncodeError,
  encodeImages,
  encodeRows,
  encodeSync,
  generateFloats,
  type RowInput,
} from "../../mod.ts";
import { parseStream, u8 } from "../../src/parser/mod.ts";
import { type BadPng, decodePngRows, encodePngRows } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, collect, failure, noise, text, thrown } from "../helpers.ts";

/** Repeats a chunk for ever, and keeps count. */
function watched(chunk: Uint8Array) {
  const seen = { pulls: 0, released: false };
  const stream = Stream.fromEffectRepeat(Effect.sync(() => (seen.pulls++, chunk)))
    .pipe(Stream.ensuring(Effect.sync(() => seen.released = true)));
  return { seen, stream };
}

Deno.test("decodeImages emits a frame at its last byte, pulls no further, and releases its source", async () => {
  for (const frame of ["P6\n1 1\n255\nabc", "P4 1 1\n\0", "P3 1 1 9 1 2 3\n", "P1 1 1 1", "P5 1 1 300\n\0\0"]) {
    const { seen, stream } = watched(bytes(frame));
    assertEquals((await collect(Stream.take(decodeImages(stream), 3))).length, 3);
    assertEquals(seen, { pulls: 3, released: true }, frame);
  }
});

Deno.test("decodeImages releases its source on failure, and passes on the source's own", () => {
  const { seen, stream } = watched(bytes("P2 1 1 9 10\n"));
  assertEquals(failure(Stream.runDrain(decodeImages(stream)))._tag, "SampleOutOfRange");
  assert(seen.released);
  const unplugged = Stream.concat(Stream.make(bytes("P6 1 1 255\na")), Stream.fail("unplugged"));
  assertEquals(failure(Stream.runDrain(decodeImages(unplugged, { mode: "repair" }))), "unplugged");
});

Deno.test("decodeRows streams an image of any height", async () => {
  const { seen, stream } = watched(bytes("abc".repeat(100)));
  const events = decodeRows(Stream.concat(Stream.make(bytes("P6 100 9000000000 255\n")), stream));
  const taken = await collect(Stream.take(events, 3));
  assertEquals(taken.map((event) => event._tag === "Rows" ? event.y : event._tag), ["Header", 0, 1]);
  assertEquals(seen.pulls, 2);
});

Deno.test("decodeRows never overwrites a batch that it handed out, and emits warnings", async () => {
  const picture = noise(30, 40, 3, 1000);
  for (const plain of [false, true]) {
    const events = await collect(decodeRows(chunked(bytes(encodeSync(picture, { plain }), "junk"), 200)));
    assertEquals(events.flatMap((event) => event._tag === "Rows" ? [...event.data] : []), [...picture.data]);
    assertEquals(events.at(-1)?._tag, "Warning");
  }
});

Deno.test("encodeRows takes what decodeRows emits, and encodeImages what decodeImages does", async () => {
  const file = bytes(encodeSync(noise(30, 40, 3, 1000)), encodeSync(noise(9, 9, 1, 1)));
  assertEquals(text(bytes(...await collect(encodeRows(decodeRows(chunked(file, 100)))))), text(file));
  assertEquals(text(bytes(...await collect(encodeImages(decodeImages(chunked(file, 100)))))), text(file));
});

Deno.test("encodeRows refuses rows that do not add up", () => {
  const header: RowInput = { _tag: "Header", header: { width: 2, height: 2, channels: 1, maxval: 9 } };
  const rows = (...samples: number[]): RowInput => ({ _tag: "Rows", data: Uint8Array.from(samples) });
  const faults = [[rows(1, 2)], [header, rows(1, 2)], [header, rows(1, 2, 3)], [header, rows(1, 2, 3, 4, 5, 6)], [
    header,
    rows(1, 2, 3, 10),
  ]];
  for (const events of faults) {
    assertEquals(failure(Stream.runDrain(encodeRows(Stream.fromIterable(events))))._tag, "InvalidImage");
  }
});

Deno.test("repair reads on past the limits of its first look at an image", async () => {
  const file = bytes("P5 1 1 255\nA", " ".repeat(5000), "P5 1 1 255\nB");
  const images = await collect(decodeImages(chunked(file, 64), { mode: "repair", limits: { image: 64, header: 64 } }));
  assertEquals(images.map(({ data }) => data[0]), [65, 66]);
});

Deno.test("each function on streams also takes its options alone, and keeps the types of the stream", async () => {
  const chunks: Stream.Stream<Uint8Array, "unplugged"> = Stream.make(bytes("P2 1 1 9\n10\n"));
  const typed = async (file: Stream.Stream<Uint8Array, "unplugged" | DecodeError | EncodeError | BadPng>) =>
    text(bytes(...await collect(file)));
  const repair = { mode: "repair" } as const;
  const wanted = "P2\n1 1\n9\n9\n";
  assertEquals(await typed(chunks.pipe(decodeImages(repair), encodeImages({ plain: true }))), wanted);
  assertEquals(await typed(encodeImages(decodeImages(chunks, repair), { plain: true })), wanted);
  assertEquals(await typed(chunks.pipe(decodeRows(repair), encodeRows({ plain: true }))), wanted);
  const png = chunks.pipe(decodeRows(repair), encodePngRows());
  assertEquals(await typed(png.pipe(decodePngRows({}), encodeRows)), "P5\n1 1\n255\n\xff");
  assertEquals(await collect(chunks.pipe(parseStream(u8), Stream.take(1))), [0x50]);
  // @ts-expect-error: the error of the source must stay in the type.
  chunks.pipe(decodeImages) satisfies Stream.Stream<unknown, DecodeError>;
  assertMatch(thrown(() => decodeImages(new Blob([]).stream() as never)).message, /Stream.fromReadableStream/);
});

Deno.test("encodeImages rounds floats as encode does", async () => {
  const light = generateFloats({ width: 1, height: 1, channels: 1 }, () => 0.2);
  assertEquals(text(bytes(...await collect(Stream.make(light).pipe(encodeImages)))), "P5\n1 1\n255\n\x33");
});
