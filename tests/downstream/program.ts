/** What a user of the installed package would write. It prints one line, the same on every runtime. */

import { decode, decodeRows, DecodeStream, EncodeStream, encodeSync, generate } from "@pixmap/ppm";
import {
  ConvertStream,
  convertSync,
  isConvertError,
  readImage,
  readImageSync,
  writeImageSync,
} from "@pixmap/ppm/convert";
import { decodeGifSync, encodeGifSync } from "@pixmap/ppm/gif";
import { decodeJpegSync, encodeJpegSync } from "@pixmap/ppm/jpeg";
import { decimal, parse } from "@pixmap/ppm/parser";
import { decodePng, encodePngRows } from "@pixmap/ppm/png";
import { resize, transform } from "@pixmap/ppm/transform";
import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";

const ascii = (text: string): Uint8Array => new TextEncoder().encode(text);

const verdicts = ["P3 1 1 9 1 2 3\n", "GIF89a", "P6 1 1 70000\n", "P6 1 1 255\nab"].map((file) =>
  decode(ascii(file)).pipe(
    Effect.map((image) => image.data.join()),
    Effect.catchTag("BadMagic", (error) => Effect.succeed(error.detected)),
    Effect.catchTag("MaxvalOutOfRange", (error) => Effect.succeed(error.maxval)),
    Effect.catchTag("TruncatedRaster", (error) => Effect.succeed(error.expected - error.actual)),
    Effect.runSync,
  )
);

// @ts-expect-error: this would pass if the declarations had decayed to `any`.
Effect.catchTag(decode(ascii("")), "NoSuchTag", () => Effect.void);

const frames = new Blob(["P2 1 1 255 65\nP2 1 1 255 66\n"]).stream();
const copied = await new Response(frames.pipeThrough(new DecodeStream()).pipeThrough(new EncodeStream())).text();

// Large enough for the PNG to have several blocks.
const picture = generate({ width: 700, height: 600, maxval: 65535 }, (x, y) => [90 * x, 100 * y, x ^ y]);
const pieces = await Effect.runPromise(Stream.runCollect(encodePngRows(decodeRows(Stream.make(encodeSync(picture))))));
const back = await Effect.runPromise(decodePng(await new Blob(pieces.map((piece) => piece.slice())).arrayBuffer()));
const png = picture.data.every((sample, i) => sample === back.data[i]);

const half = Effect.runSync(readImage(encodeSync(picture)).pipe(Effect.flatMap(transform(resize({ scale: 0.5 })))));
const widths = [
  decodeJpegSync(encodeJpegSync(picture)).width,
  "maxval" in half && decodeGifSync(encodeGifSync(half))[0].width,
];

const photo = new Blob([convertSync(encodeSync(picture), { to: "jpeg", resize: { scale: 0.1 } })]).stream();
const small = await new Response(photo.pipeThrough(new ConvertStream({ to: "gif", resize: { width: 35 } })))
  .arrayBuffer();
const frame = readImageSync(small);
const converted: unknown[] = [frame.format, frame.width, frame.height];
try {
  writeImageSync([frame, frame], { to: "png" });
} catch (error) {
  if (isConvertError(error)) converted.push(error._tag);
}

const parsed = Effect.runSync(parse(decimal, ascii("42")));
console.log(JSON.stringify({ verdicts, copied, png, parsed, widths, converted }));
