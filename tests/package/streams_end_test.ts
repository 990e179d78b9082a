/** Every public stream ends, with a result or a typed error, wherever its input stops. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { gzipSync } from "node:zlib";
import { decodeImages, decodeRows, DecodeStream, EncodeStream } from "../../mod.ts";
import {
  convertChunks,
  type ConvertOptions,
  ConvertStream,
  convertSync,
  isConvertError,
  writeImageSync,
} from "../../src/convert/mod.ts";
import { image as imageParser } from "../../src/netpbm/grammar/mod.ts";
import { parseStream } from "../../src/parser/mod.ts";
import { decodePngRows } from "../../src/formats/png/mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { bytes, chunked, noise, split, text } from "../helpers.ts";

const PICTURE = noise(2, 2, 3, 255);
const written = (options: ConvertOptions) => writeImageSync(PICTURE, options);

const FILES: [name: string, file: Uint8Array, options?: Partial<ConvertOptions>][] = [
  ...(["ppm", "pgm", "pbm", "pam", "pfm", "png", "jpeg", "gif", "npy"] as const).map((
    to,
  ): [string, Uint8Array] => [to, written({ to })]),
  ["plain", written({ to: "ppm", plain: true })],
  ["gzip", gzipSync(written({ to: "ppm" }))],
  ["raw", written({ to: "raw" }), { raw: { width: 2, height: 2 } }],
  ["table", written({ to: "csv" }), { raw: { width: 2, height: 2, layout: "rgbtext" } }],
];

/** Deno fails a test that waits for a promise which nothing can settle, so a stream that hangs needs no timer. */
function outcome(result: () => Uint8Array[] | Promise<Uint8Array[]>) {
  return Promise.try(result).then((chunks) => text(bytes(...chunks)), (error) => {
    assert(isConvertError(error), error);
    return `error[${error._tag}]`;
  });
}

for (const [name, file, more] of FILES) {
  Deno.test(`every stream ends on every prefix of a ${name} file`, async () => {
    const options: ConvertOptions = { to: "pam", ...more };
    for (let length = 0; length <= file.length; length++) {
      const prefix = file.subarray(0, length);
      const wanted = await outcome(() => [convertSync(prefix, options)]);
      for (const size of [3, 9999]) {
        const web = () => ReadableStream.from(split(prefix, [size]));
        const chunks = chunked(prefix, size);
        const results = [
          await outcome(() => Array.fromAsync(web().pipeThrough(new ConvertStream(options)))),
          await outcome(() => Effect.runPromise(Stream.runCollect(chunks.pipe(convertChunks(options))))),
        ];
        assertEquals(results, [wanted, wanted], `${length} bytes`);
        await outcome(() => Array.fromAsync(web().pipeThrough(new DecodeStream()).pipeThrough(new EncodeStream())));
        for (
          const stream of [
            decodeImages(chunks),
            decodeRows(chunks),
            decodePngRows(chunks),
            parseStream(imageParser, chunks),
          ]
        ) {
          await Effect.runPromise(Effect.result(Stream.runDrain(stream as Stream.Stream<unknown, unknown>)));
        }
      }
    }
  });
}
