/** Every warning is an event, also one that comes just before a failure, or from gzip. */

import * as Effect from "effect/Effect";
import { gzipSync } from "node:zlib";
import { CODECS } from "../../src/any_format/codecs.ts";
import { readPictures } from "../../src/any_format/read.ts";
import { drain, fromIterable } from "../../src/bytes/source.ts";
import type { ReadOptions } from "../../src/image/read_options.ts";
import { decode } from "../../mod.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure } from "../helpers.ts";

async function tagsOf(file: Uint8Array, options: ReadOptions = {}) {
  const tags: string[] = [];
  const { events } = await Effect.runPromise(readPictures(fromIterable([file]), options, CODECS));
  const read = drain(
    events,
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
