/** The library against the npm packages, in one process. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Readable } from "node:stream";
import { decodeSync, encodeSync, toRgba } from "../../mod.ts";
import { HEIGHT, input, WIDTH } from "./inputs.ts";
import { failedAttempts } from "./parsers.ts";
import { photo } from "./pictures.ts";
import { compete } from "./race.ts";
import { folder } from "./shell.ts";
import { heading } from "./table.ts";

interface Peers {
  readonly thing: { read(bytes: Uint8Array): { toImageData(): ImageData }; asPPM(image: unknown): Uint8Array };
  readonly fitbit: { default: { parse(bytes: Buffer): { toRGBA8888(): Uint8Array } } };
  readonly ppm: { parse(text: Readable, done: (error: unknown, rows: number[][][]) => void): void };
}

/** By computed names, which keeps the peers out of the package's dependencies and its lock file. */
async function loadPeers(): Promise<Peers> {
  // @thi.ng/pixel needs tslib and does not declare it.
  await import(`npm:${"tslib"}`);
  const names = ["@thi.ng/pixel-io-netpbm@2.1.22", "@fitbit/portable-pixmap@1", "ppm"];
  const [thing, fitbit, ppm] = await Promise.all(names.map((name) => import(`npm:${name}`)));
  return { thing, fitbit: fitbit.default.default ? fitbit.default : fitbit, ppm: ppm.default };
}

function assertSameBytes(a: ArrayBufferView, b: ArrayBufferView): void {
  const [first, second] = [a, b].map((view) => Buffer.from(view.buffer, view.byteOffset, view.byteLength));
  assert.ok(first.equals(second), "the outputs differ");
}

export async function library(): Promise<void> {
  const { thing, fitbit, ppm } = await loadPeers();
  const raw = Buffer.from(Deno.readFileSync(`${folder}/${input("photo.ppm")}`).buffer);
  const image = decodeSync(raw);
  heading("In process", ["job", "ours", "peers", "ratio"]);

  const rgba = {
    ours: () => toRgba(decodeSync(raw)).data,
    thing: () => thing.read(raw).toImageData().data,
    fitbit: () => fitbit.default.parse(raw).toRGBA8888(),
  };
  assertSameBytes(rgba.ours(), rgba.thing());
  assertSameBytes(rgba.ours(), rgba.fitbit());
  await compete("P6 to RGBA", rgba.ours, { "@thi.ng": rgba.thing, "@fitbit": rgba.fitbit });
  await compete("the same, the peer stopping at its own pixel format", rgba.ours, { "@thi.ng": () => thing.read(raw) });

  const theirs = thing.read(raw);
  assertSameBytes(encodeSync(image).subarray(-image.data.length), thing.asPPM(theirs).subarray(-image.data.length));
  await compete("P6 encode", () => encodeSync(image), { "@thi.ng": () => thing.asPPM(theirs) });

  // `ppm` makes an array of every pixel, and needs gigabytes for the whole picture.
  const rows = HEIGHT / 12;
  const strip = { ...image, height: rows, data: image.data.subarray(0, 3 * WIDTH * rows) };
  const plain = Buffer.from(encodeSync(strip, { plain: true }));
  const parse = (): Promise<number[][][]> =>
    new Promise((resolve, reject) =>
      ppm.parse(Readable.from([plain]), (error, rows) => error ? reject(error) : resolve(rows))
    );
  assertSameBytes(decodeSync(plain).data, Uint8Array.from((await parse()).flat(2)));
  await compete("P3 decode, 1 megapixel", () => decodeSync(plain), { ppm: parse }, 5);
  await smallDecodes(fitbit);
  const { ours, parsimmon } = await failedAttempts();
  await compete("`many(opt(alt(…)))` over four literals, 100 kB", ours, { Parsimmon: parsimmon });
}

/** No two files in a row have the same header, so remembering the last one is no help. */
async function smallDecodes(fitbit: Peers["fitbit"]): Promise<void> {
  const files = Array.from({ length: 1000 }, (_, i) => Buffer.from(encodeSync(photo(15 + i % 40, 15 + i % 37))));
  for (const file of files) assertSameBytes(toRgba(decodeSync(file)).data, fitbit.default.parse(file).toRGBA8888());
  const each = (decode: (file: Buffer) => unknown) => (): void => files.forEach((file) => decode(file));
  await compete("`decodeSync` of 1,000 small P6 files", each(decodeSync), {
    "@fitbit": each((file) => fitbit.default.parse(file)),
  });
}
