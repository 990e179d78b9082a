/** The layout search finds a wrong layout, and names no cause for a file that is only cut short or too bright. */

import * as Effect from "effect/Effect";
import * as Result from "effect/Result";
import * as Stream from "effect/Stream";
import { decodeAll, decodeImages, decodeSync, encodeSync, generate, type Image } from "../../mod.ts";
import { drain } from "../../src/bytes/source.ts";
import { listenTo } from "../../src/image/notes.ts";
import { decodeNetpbm } from "../../src/netpbm/decoder.ts";
import { bundledRecovery } from "../../src/repair/bundled_recovery.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, chunked, failure, noise, pixels, seeded, text, thrown } from "../helpers.ts";
import { scene } from "../scenes.ts";

const ROUNDS = Number(Deno.env.get("PPM_ROUNDS") ?? 150);

/** Waves with a little grain, as in a photograph. */
function smooth(width: number, height: number, channels: number, seed: number): Image {
  const random = seeded(seed);
  const phases = Array.from({ length: channels }, () => random(7));
  const wave = (x: number, y: number) =>
    phases.map((p) => 125 + 110 * Math.sin(x / (1 + p / 3) + y / 19 + p) + random(4));
  return generate({ width, height, channels }, wave);
}

function pictureFor(seed: number, channels: number) {
  const random = seeded(seed + 1e6);
  const [width, height] = seed === 0 ? [701, 403] : [12 + random(50), 12 + random(30)];
  const isSmooth = seed % 2 === 0;
  const picture = isSmooth ? smooth(width, height, channels, seed) : noise(width, height, channels, 255, seed);
  return { picture, isSmooth, plain: random(2) === 0, random };
}

function fileOf({ data, width, channels }: Image, stated: Partial<Image> & { gap?: string }, plain: boolean) {
  const magic = (stated.channels === 3 ? 3 : 2) + (plain ? 0 : 3);
  const words = () => [...data].map((sample, i) => `${sample}${(i + 1) % (width * channels) ? " " : "\n"}`).join("");
  return bytes(
    `P${magic}\n${stated.width}${stated.gap ?? " "}${stated.height}\n${stated.maxval}\n`,
    plain ? words() : data,
  );
}

/** What the header says in place of the truth. */
const MISSTATEMENTS: Record<string, (picture: Image, plain: boolean) => object> = {
  "one column less": ({ width }) => ({ width: width - 1 }),
  "one row less": ({ height }) => ({ height: height - 1 }),
  "one less of both": ({ width, height }) => ({ width: width - 1, height: height - 1 }),
  "the other number of channels": ({ channels }) => ({ channels: 4 - channels }),
  "no space in the size": () => ({ gap: "" }),
  "two bytes a sample": (_, plain) => plain ? { gap: ", " } : { maxval: 1023 },
  "gray and one column less": ({ width }) => ({ channels: 1, width: width - 1 }),
};

for (const [name, misstate] of Object.entries(MISSTATEMENTS)) {
  Deno.test(`repair gives back a picture whose header has ${name}`, () => {
    for (let seed = 0; seed < ROUNDS; seed++) {
      const { picture, isSmooth, plain, random } = pictureFor(seed, seed % 3 ? 3 : 1);
      const stated = { ...picture, ...misstate(picture, plain) };
      // Noise looks the same in every layout, so it cannot settle a tie between two.
      if (!isSmooth && stated.width === stated.height) continue;
      const file = fileOf(picture, stated, plain);
      const [image] = Effect.runSync(
        Stream.runCollect(decodeImages(chunked(file, 100 + random(9000)), { mode: "repair" })),
      );
      assert(JSON.stringify(pixels(image)) === JSON.stringify(pixels(picture)), `seed ${seed}`);
    }
  });
}

const repairs = (file: Uint8Array) => decodeSync(file, { mode: "repair" }).warnings.map(({ _tag }) => _tag);

Deno.test("a correct file that is cut short gets no other cause", () => {
  for (let seed = 0; seed < 4 * ROUNDS; seed++) {
    const { picture, isSmooth, plain, random } = pictureFor(seed, seed % 3 ? 3 : 1);
    const file = encodeSync(picture, { plain });
    // A third of a raw raster is just as long as a gray one, and only a real picture can show which it is.
    const isThird = isSmooth && !plain && seed % 8 === 0;
    const end = isThird ? file.length - Math.floor(2 * picture.data.length / 3) : 24 + random(file.length - 30);
    const cut = file.subarray(0, end);
    if (!isSmooth && Math.abs(3 * (failure(decodeAll(cut)) as { actual: number }).actual - picture.data.length) <= 3) {
      continue;
    }
    assertEquals(repairs(cut), ["PaddedRaster"], `seed ${seed}`);
    assertMatch(failure(decodeAll(cut)).message, /^the raster ends after [^;]*$/, `seed ${seed}`);
  }
});

Deno.test("a few samples out of range get no other cause", () => {
  for (let seed = 0; seed < ROUNDS; seed++) {
    const { picture, random } = pictureFor(seed, seed % 3 ? 3 : 1);
    const data = Uint16Array.from(picture.data);
    for (let count = 1 + random(5); count > 0; count--) data[random(seed % 4 ? data.length : 2)] = 256 + random(900);
    const file = fileOf({ ...picture, data }, picture, true);
    assertEquals(repairs(file), ["ClampedSamples"], `seed ${seed}`);
    assert(failure(decodeAll(file)).message.endsWith(`the greatest is ${data.reduce((a, b) => Math.max(a, b))}`));
  }
});

Deno.test("another width is suggested and not applied, and override applies it", () => {
  const picture = scene(1, 60, 40);
  const file = fileOf(picture, { ...picture, width: 80, height: 48 }, false);
  assertEquals(failure(decodeAll(file)).remedies[0].options, { override: { width: 60, height: 40 } });
  assertEquals(decodeSync(file, { mode: "repair" }).width, 80);
  assertEquals(pixels(decodeSync(file, { override: { width: 60, height: 40 } })), pixels(picture));
});

Deno.test("override replaces a value that the header gets wrong, and is itself checked", () => {
  const file = bytes("P2 -5 0 65536 7 8\n");
  assertEquals(pixels(decodeSync(file, { override: { width: 2, height: 1, maxval: 9 } })).samples, [7, 8]);
  assertMatch(thrown(() => decodeSync(file, { override: { maxval: 0 } })).message, /override.maxval/);
});

Deno.test("sums above 65535 are scaled to that", () => {
  assertEquals([...decodeSync(bytes("P2 3 1 255\n200000 40000 0\n"), { mode: "repair" }).data], [65535, 13107, 0]);
});

Deno.test("an audit warns of exchanged sizes and of swapped bytes, and of nothing in a valid picture", () => {
  const audited = (file: Uint8Array) => {
    const said: string[] = [];
    const events = listenTo(decodeNetpbm(file, {}, bundledRecovery({ measuresEveryImage: true })));
    Effect.runSync(
      drain(events, (event) => Effect.sync(() => void (event._tag === "Warning" && said.push(event.warning.message)))),
    );
    return said.join();
  };
  const picture = scene(2, 61, 40);
  const deep = encodeSync({ ...picture, maxval: 65535, data: Uint16Array.from(picture.data, (s) => 201 * s) });
  for (const plain of [true, false]) {
    assertEquals(audited(fileOf(picture, picture, plain)), "");
    assertMatch(audited(fileOf(picture, { ...picture, width: 40, height: 61 }, plain)), /as 61x40/);
  }
  assertMatch(
    audited(
      fileOf(generate({ width: 61, height: 40, channels: 1 }, () => [9]), { width: 40, height: 61, maxval: 255 }, true),
    ),
    /as 61x40/,
  );
  assertEquals(audited(deep), "");
  const start = deep.length - 2 * picture.data.length;
  assertMatch(
    audited(bytes(deep.subarray(0, start), text(deep.subarray(start)).replace(/(.)(.)/gs, "$2$1"))),
    /swapped/,
  );
});

Deno.test("repair reads no further ahead than the limits allow before it gives rows", () => {
  for (const [start, filler] of [["P5 1 1 255\nA", 0], ["P2 1 1 255\n7", 32]] as const) {
    let read = 0;
    const chunks = Stream.forever(Stream.sync(() => (read++, new Uint8Array(1000).fill(filler))));
    const source = Stream.concat(Stream.make(bytes(start)), Stream.take(chunks, 5000));
    const images = decodeImages(source, { mode: "repair", limits: { image: 10_000, header: 1000 } });
    assert(Result.isSuccess(Effect.runSync(Effect.result(Stream.runHead(images)))));
    assert(read < 30, `${read} chunks`);
  }
});
