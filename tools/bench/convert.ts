/** The entry `./convert`, inside one process. */

import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { compare, decodeSync } from "../../mod.ts";
import { convertSync, readImageSync } from "../../src/convert/mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { input, type InputName } from "./inputs.ts";
import { compete } from "./race.ts";
import { byNetpbm, folder, peakMemory, shell } from "./shell.ts";
import { heading, row } from "./table.ts";

interface JimpImage {
  scaleToFit(size: { w: number; h: number }): JimpImage;
  getBuffer(type: string, options: { quality: number }): Promise<Uint8Array>;
}

function bytesOf(name: InputName): Uint8Array<ArrayBuffer> {
  return Deno.readFileSync(`${folder}/${input(name)}`);
}

export async function oneCall(): Promise<void> {
  // By a computed name, which keeps it out of the package's dependencies and its lock file.
  const { Jimp }: { Jimp: { read(bytes: Buffer): Promise<JimpImage> } } = await import(`npm:${"jimp@2.3.0"}`);
  heading("One call", ["job", "ours", "peers", "ratio"]);

  const jpeg = Buffer.from(bytesOf("photo.jpg").buffer);
  const ours = (): Uint8Array => convertSync(jpeg, { to: "jpeg", resize: { width: 200, height: 200, fit: true } });
  const theirs = async (): Promise<Uint8Array> =>
    (await Jimp.read(jpeg)).scaleToFit({ w: 200, h: 200 }).getBuffer("image/jpeg", { quality: 90 });
  assert.ok(compare(readImageSync(ours()), readImageSync(await theirs()), { tolerance: 24 }).equal);
  await compete("A thumbnail of a JPEG", ours, { Jimp: theirs }, 21);

  const raw = bytesOf("photo.ppm");
  const inOneCall = (): Uint8Array => convertSync(raw, { to: "png" });
  const inTwoCalls = (): Uint8Array => encodePngSync(decodeSync(raw));
  assert.equal(Buffer.compare(inOneCall(), inTwoCalls()), 0);
  await compete("P6 to PNG by `convertSync`", inOneCall, { "`decodeSync` and `encodePngSync`": inTwoCalls }, 21);

  streamMemory();
}

function streamMemory(): void {
  heading("Memory of `ConvertStream`", ["job", "12 megapixels", "120 megapixels"]);
  const jobs: [name: string, to: string, inputs: InputName[]][] = [
    ["P6 to PNG", "png", ["photo.ppm", "photo-x10.ppm"]],
    ["PNG to P6", "ppm", ["photo.png", "photo-x10.png"]],
  ];
  for (const [name, to, inputs] of jobs) {
    const peaks = inputs.map((file) => {
      const program = `"$DENO" run --config "$PROJECT/deno.json" "$PROJECT/tools/bench/convert_stream.ts" ${to}`;
      const { megabytes } = peakMemory(`${program} < ${input(file)} > out.${to}`);
      shell(`cmp <(${byNetpbm(`out.${to}`)}) <(${byNetpbm(file)})`);
      return `${megabytes.toFixed(0)} MB`;
    });
    row([name, ...peaks]);
  }
}
