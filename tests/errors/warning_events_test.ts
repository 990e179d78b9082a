/** Every warning is an event, also one that comes just before a failure, or from gzip. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { gzipSync } from "node:zlib";
import { decode, decodeImages, decodeRows } from "../../mod.ts";
import { drain, fromIterable } from "../../src/bytes/source.ts";
import { CODE } from "../../src/cli/images/code_on_demand.ts";
import type { ReadOptions } from "../../src/formats/code.ts";
import { listenTo } from "../../src/image/notes.ts";
import { readPictures } from "../../src/formats/read.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure } from "../helpers.ts";

async function tagsOf(file: Uint8Array, options: ReadOptions = {}) {
  const tags: string[] = [];
  const { events } = await Effect.runPromise(readPictures({ bytes: fromIterable([file]) }, options, CODE));
  const read = drain(
    listenTo(events),
    (event) => Effect.sync(() => void tags.push((event._tag === "Warning" ? event.warning : event)._tag)),
  );
  await Effect.runPromise(Effect.catch(read, (error) => Effect.sync(() => tags.push(error._tag))));
  return tags.join(" ");
}

Deno.test("a warning of gzip, or of bare pixels, is an event, and comes once", async () => {
  const file = bytes("P5 1 1 255\na");
  assertEquals(await tagsOf(bytes(gzipSync(file), "junk")), "Header Rows TrailingData");
  assertEquals(await tagsOf(file, { raw: { width: 12, height: 1, layout: "gray" } }), "Misdescribed Header Rows");
});

Deno.test("a warning is not lost when the same step of the decoder then fails", () => {
  const told: string[] = [];
  const file = bytes("\xef\xbb\xbfP3 1 1 0\n");
  const { _tag } = failure(decode(file, { onWarning: (warning) => told.push(warning._tag) }));
  assertEquals([...told, _tag], ["TextEncoding", "MaxvalOutOfRange"]);
});

Deno.test("rows that a failed source has cut short are not given", () => {
  // The last sample would have been 255, and repair would pad the second file.
  for (const file of ["P2 2 1 255 7 25", "P5 2 1 255\na"]) {
    const given: unknown[] = [];
    const chunks = Stream.concat(Stream.make(bytes(file)), Stream.fail("unplugged"));
    const images = decodeImages(chunks, { mode: "repair" });
    assertEquals(failure(Stream.runForEach(images, (image) => Effect.sync(() => given.push(image)))), "unplugged");
    const rows = Stream.filter(decodeRows(chunks), ({ _tag }) => _tag === "Rows");
    assertEquals(failure(Stream.runForEach(rows, (event) => Effect.sync(() => given.push(event)))), "unplugged");
    assertEquals(given, []);
  }
});
