import { compare, decodeSync, generate, InvalidOption, UnsupportedFormat } from "../../mod.ts";
import { assert, assertEquals } from "../assert.ts";
import { image, noise, pam, thrown } from "../helpers.ts";
import { mistakesIn, noisy, scene } from "../scenes.ts";

Deno.test("NaN, infinity and floats outside 0 to 1 equal no integer", () => {
  for (const [float, integer] of [[NaN, 0], [7.5, 255], [-3, 0], [Infinity, 255], [1.0001, 255], [-1e-6, 0]]) {
    const [a, b] = [{ width: 1, height: 1, channels: 1, data: Float32Array.of(float) }, image(1, 1, 255, [integer])];
    assertEquals([compare(a, b).equal, compare(b, a).equal], [false, false], `${float}`);
  }
  assert(compare({ width: 1, height: 1, channels: 1, data: Float32Array.of(0.501) }, image(1, 1, 255, [128])).equal);
});

Deno.test("channels are converted to the same meaning, or refused", () => {
  const of = (type: string, ...samples: number[]) => decodeSync(pam(type, 1, samples.length, samples));
  assert(!compare(of("CMYK", 0, 255, 255, 0), of("RGB_ALPHA", 0, 255, 255, 0)).equal);
  assert(compare(of("CMYK", 0, 255, 255, 0), of("RGB", 255, 0, 0)).equal);
  assert(compare(of("YCbCr", 1, 2, 3), of("YCbCr", 1, 2, 3)).equal);
  for (const [a, b, depth] of [["YCbCr", "RGB", 3], ["RGB", "RGB_ALPHA", 4], ["UV", "GRAYSCALE_ALPHA", 2]] as const) {
    const samples = [1, 2, 3, 4].slice(0, depth);
    assert(thrown(() => compare(of(a, ...samples), of(b, ...samples))) instanceof UnsupportedFormat, a);
  }
});

Deno.test("allow takes a percentage", () => {
  const [black, some] = [0, 29].map((count) => generate({ width: 100, height: 1 }, (x) => Number(x < count)));
  assertEquals([compare(black, some, { allow: "29%" }).equal, compare(black, some, { allow: "28.9%" }).equal], [
    true,
    false,
  ]);
  for (const allow of ["101%", "-1%"] as const) {
    assert(thrown(() => compare(black, some, { allow })) instanceof InvalidOption);
  }
});

Deno.test("8-bit RGB gives the same figures as the same samples in 16 bits", () => {
  const pair = [1, 2].map((seed) => noise(50, 9, 3, 255, seed));
  const wide = pair.map((each) => ({
    ...each,
    maxval: 510,
    data: Uint16Array.from(each.data, (sample) => 2 * sample),
  }));
  const [a, b] = [compare(pair[0], pair[1], { tolerance: 190.5 }), compare(wide[0], wide[1], { tolerance: 381 })];
  assertEquals({ ...a, maxval: 510, maxDifference: 2 * a.maxDifference }, b);
});

Deno.test("each cause is found through noise", () => {
  for (let seed = 0; seed < 10; seed++) {
    const reference = noisy(scene(seed), 20, 99);
    for (const [cause, faulty] of Object.entries(mistakesIn(scene(seed)))) {
      assertEquals(compare(reference, noisy(faulty, 30, seed)).cause, cause, `${seed}`);
    }
    assertEquals(compare(reference, noisy(scene(seed), 30)).cause, undefined);
  }
});

Deno.test("unrelated pictures have no cause", () => {
  const flat = [0, 60, 255].map((level) => generate({ width: 120, height: 68 }, () => level));
  const pictures = [
    ...Array.from({ length: 25 }, (_, seed) => scene(seed)),
    ...flat,
    ...flat.map((each, seed) => noisy(each, 60, seed)),
  ];
  for (const a of pictures) for (const b of pictures) assertEquals(compare(a, b).cause, undefined);
});
