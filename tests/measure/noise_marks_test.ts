import { compare, diffImage, encodeSync, type Image } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { cliTest } from "../cli/harness.ts";
import { text } from "../helpers.ts";
import { changed, noisy, scene } from "../scenes.ts";

const REFERENCE = scene(3, 400, 300);
const isInside = (x: number, y: number, margin = 0) => Math.hypot(x - 250, y - 110) < 30 + margin;

/** The part of the pixels that are red: well inside the spot, and well away from it. */
function marked({ data, width }: Image) {
  const counts = { inside: [0, 0], outside: [0, 0] };
  for (let pixel = 0; pixel < data.length / 3; pixel++) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)];
    const count = isInside(x, y, -4) ? counts.inside : isInside(x, y, 5) ? [] : counts.outside;
    count[0] += Number(data[3 * pixel + 1] === 0);
    count[1]++;
  }
  return [counts.inside, counts.outside].map(([red, all]) => red / all);
}

const spoilt = (change: (color: number[], x: number, y: number) => number[]) =>
  noisy(changed(REFERENCE, (at, x, y) => isInside(x, y) ? change(at(x, y), x, y) : at(x, y)), 20);

const MISTAKES = {
  "an object": spoilt(() => [200, 30, 30]),
  "a shadow": spoilt((color) => color.map((level) => 0.8 * level)),
  "a colour": spoilt(([red, green, blue]) => [red - 28, green, blue]),
  "a texture of the same mean": spoilt((color, x, y) => color.map((level) => level + ((x ^ y) & 4 ? 30 : -30))),
};

Deno.test("with minPsnr, what stands out from the noise is marked, and the noise is not", () => {
  for (const [name, picture] of Object.entries(MISTAKES)) {
    const [inside, outside] = marked(diffImage(REFERENCE, picture, { minPsnr: 30 }));
    assert(inside > 0.9 && outside < 0.002, `${name}: ${inside} and ${outside}`);
  }
  assert(marked(diffImage(REFERENCE, noisy(REFERENCE, 60), { minPsnr: 30 })).every((part) => part < 0.01));
  assert(marked(diffImage(REFERENCE, noisy(REFERENCE, 20), { minPsnr: 30, tolerance: 0 }))[1] > 0.9);
});

Deno.test("compare takes minPsnr", () => {
  // Noise that is even from -20 to 20 has a variance of 140: 10 log10(255 * 255 / 140) = 26.7.
  assertEquals([26, 30].map((minPsnr) => compare(REFERENCE, noisy(REFERENCE, 20), { minPsnr }).equal), [true, false]);
});

cliTest("the command marks the same pixels, from rows that come in other batches", async (box) => {
  box.write({ "a.ppm": encodeSync(REFERENCE), "b.ppm": encodeSync(MISTAKES["a shadow"], { plain: true }) });
  await box.ppm("diff a.ppm b.ppm --min-psnr 30 -o m.ppm");
  assert(box.read("m.ppm") === text(encodeSync(diffImage(REFERENCE, MISTAKES["a shadow"], { minPsnr: 30 }))));
});
