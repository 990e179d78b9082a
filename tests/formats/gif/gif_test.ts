import * as Effect from "effect/Effect";
import { compare, decodeSync, generate, type Image, InvalidOption, withGamma } from "../../../mod.ts";
import { decodeGif, decodeGifSync, encodeGif, encodeGifSync } from "../../../src/formats/gif/mod.ts";
import { resize, transform } from "../../../src/transform/mod.ts";
import { assert, assertEquals, assertMatch } from "../../assert.ts";
import { bytes, failure, fixture, image, noise, seeded, thrown } from "../../helpers.ts";

/** A sky with far more than 256 colours, and a ball at `left`. */
function sky(left: number, alpha = false): Image {
  return generate({ width: 160, height: 120, channels: alpha ? 4 : 3 }, (x, y) => {
    const ball = Math.hypot(x - left, y - 90) < 20;
    const color = ball ? [255 - 4 * (y - 70), 6 * (x - left + 20), 40] : [60 + y + x / 8, 120 + 0.8 * y, 255 - x / 3];
    return alpha ? [...color, ball || y < 60 ? 255 : 0] : color;
  });
}

/** Black, red, green and blue. Each index follows a clear code, so that every code has three bits. */
function gif(...frames: { x: number; indices: number[]; disposal?: number; transparent?: number }[]) {
  const blocks = frames.map(({ x, indices, disposal = 0, transparent }) => {
    const codes = [...indices.flatMap((index) => [4, index]), 5].reduceRight((bits, code) => 8 * bits + code, 0);
    const control = [0x21, 0xf9, 4, 4 * disposal + Number(transparent !== undefined), 7, 0, transparent ?? 0, 0];
    return bytes(control, [0x2c, x, 0, 0, 0, indices.length, 0, 1, 0, 0, 2, 3, codes, codes >> 8, codes >> 16, 0]);
  });
  return bytes("GIF89a", [3, 0, 1, 0, 0x81, 0, 0], [0, 0, 0, 9, 0, 0, 0, 9, 0, 0, 0, 9], ...blocks, ";");
}

Deno.test("each frame is drawn over what the disposal of the one before has left", () => {
  const last = (disposal: number) =>
    decodeGifSync(
      gif({ x: 0, indices: [1, 1, 1] }, { x: 1, indices: [2, 2], disposal }, { x: 1, indices: [0, 3], transparent: 0 }),
    )[2];
  assertEquals([...last(1).data], [9, 0, 0, 0, 9, 0, 0, 0, 9]);
  assertEquals([...last(2).data], [9, 0, 0, 255, 0, 0, 0, 0, 0, 0, 9, 255]);
  assertEquals([[...last(3).data], last(3).delay], [[9, 0, 0, 9, 0, 0, 0, 0, 9], 70]);
});

Deno.test("up to 256 colours are kept exactly, whatever the frame before was", () => {
  const grays = [1, 2].map((seed) => noise(160, 120, 1, 255, seed));
  const frames = [grays[0], grays[1], sky(30), noise(160, 120, 3, 1), noise(160, 120, 3, 1, 2), noise(160, 120, 1, 1)];
  decodeGifSync(encodeGifSync(frames)).forEach((frame, i) =>
    assertEquals(compare(frame, frames[i]).equal, i !== 2, `${i}`)
  );
});

Deno.test("dithering keeps the mean colour of a sky, and what stands still does not flicker", () => {
  for (const alpha of [false, true]) {
    const frames = [30, 60, 130].map((left) => sky(left, alpha));
    const decoded = decodeGifSync(encodeGifSync(frames));
    const top = ({ data, channels }: Image) => data.subarray(0, 60 * 160 * channels);
    const blurred = (each: Image) => Effect.runSync(transform(resize({ scale: 1 / 8 }))(each));
    decoded.forEach((frame, i) => {
      assertEquals(top(frame), top(decoded[0]));

      assert(compare(blurred(frame), blurred(frames[i]), { tolerance: 1, allow: "12%" }).equal);
      if (alpha) {
        assertEquals(
          frame.data.filter((_, at) => at % 4 === 3),
          frames[i].data.filter((_, at) => at % 4 === 3),
        );
      }
    });
  }
});

Deno.test("a scene that gets brighter gets no dots of a far colour", () => {
  const scene = decodeSync(fixture("spheres.ppm"));
  const frames = [1.1, 1.2, 1.3].map((gamma) => withGamma(scene, gamma));
  decodeGifSync(encodeGifSync(frames)).forEach((frame, i) => {
    assert(compare(frame, frames[i], { tolerance: 32 }).equal, `frame ${i}`);
  });
});

Deno.test("30 frames at 30 a second last one second, and a frame may keep its own delay", () => {
  const dot = image(1, 1, 255, [7]);
  const delays = (file: Uint8Array) => decodeGifSync(file).map(({ delay }) => delay);
  assertEquals(delays(encodeGifSync(Array(30).fill(dot), { fps: 30 })).reduce((sum, delay) => sum + delay), 1000);
  assertEquals(delays(encodeGifSync([{ ...dot, delay: 500 }, dot])), [500, 40]);
  assertEquals(delays(encodeGifSync({ ...dot, delay: 500 }, { fps: 10 })), [100]);
  assert(thrown(() => encodeGifSync(dot, { fps: 60 })) instanceof InvalidOption);
});

Deno.test("frames of two sizes, and a picture that is too wide, are refused", () => {
  assertMatch(failure(encodeGif([noise(2, 2, 1, 1), noise(3, 2, 1, 1)])).message, /frame 1 is 3x2/);
  assertMatch(failure(encodeGif(noise(65536, 1, 1, 1))).message, /at most 65535/);
});

Deno.test("a damaged GIF is a typed error, and repair keeps its start", () => {
  const file = encodeGifSync([sky(30), sky(60)]);
  const cut = file.subarray(0, -200);
  assertEquals([failure(decodeGif(cut))._tag, failure(decodeGif(file.subarray(0, -2)))._tag], ["BadGif", "BadGif"]);
  const [first, second] = decodeGifSync(cut, { mode: "repair" });
  assertEquals([first.data, second.warnings.length], [decodeGifSync(file)[0].data, 1]);
  assertEquals(
    failure(decodeGif(bytes("GIF89a\xff\xff\xff\xff", gif({ x: 0, indices: [1] }).subarray(10))))._tag,
    "LimitExceeded",
  );
  assertMatch(`${Reflect.get(thrown(() => decodeSync(file)), "help")}`, /ppm\/gif/);

  const [random, small] = [seeded(1), encodeGifSync([noise(9, 9, 3, 3), noise(9, 9, 4, 1)])];
  for (let i = 0; i < 1000; i++) {
    const mutant = small.slice(0, i % 4 === 0 ? random(small.length) : undefined);
    mutant[random(mutant.length + 1)] = random(256);
    Effect.runSync(Effect.result(decodeGif(mutant, { mode: i % 2 ? "repair" : "lenient", limits: { image: 1e6 } })));
  }
});

Deno.test("a GIF that lacks only its last byte is read, but not one that ends where a frame has begun", () => {
  const file = gif({ x: 0, indices: [1, 2, 3] }).subarray(0, -1);
  const [{ data, warnings }] = decodeGifSync(file);
  assertEquals([[...data], warnings.map(({ _tag }) => _tag)], [[9, 0, 0, 0, 9, 0, 0, 0, 9], ["MissingEnd"]]);
  for (const more of [[0x21], [0x21, 0xf9, 4, 0, 0, 0, 0, 0], [0x21, 0xfe, 9, 65], [0x2c]]) {
    assertMatch(failure(decodeGif(bytes(file, more))).message, /cut short/);
  }
});

Deno.test("repair shows a GIF with no palette as Chrome does", () => {
  const sound = gif({ x: 0, indices: [1, 2, 3], transparent: 2 });
  const file = bytes(sound.subarray(0, 10), [0, 0, 0], sound.subarray(25));
  assertMatch(failure(decodeGif(file)).help, /repair/);
  const [{ data, warnings }] = decodeGifSync(file, { mode: "repair" });
  assertEquals([[...data], warnings[0]._tag], [[0, 0, 0, 255, 0, 0, 0, 0, 0, 0, 0, 255], "NoPalette"]);
});

/** One column of eight pixels, whose palette has the red 0, 10, 20 and so on. Each index is a code of four bits. */
function column(...frames: { y: number; indices: number[]; interlaced?: boolean }[]) {
  const palette = Array.from({ length: 8 }, (_, i) => bytes([10 * i, 0, 0]));
  const blocks = frames.map(({ y, indices, interlaced }) => {
    const codes = [...indices.map((index) => 8 + 16 * index), 9];
    return bytes([0x2c, 0, 0, y, 0, 1, 0, indices.length, 0, interlaced ? 0x40 : 0, 3, codes.length], codes, [0]);
  });
  return bytes("GIF89a", [1, 0, 8, 0, 0x82, 0, 0], ...palette, ...blocks, ";");
}

const IN_ORDER = { y: 0, indices: [0, 1, 2, 3, 4, 5, 6, 7] };
const reds = ({ data }: Image) => [...data.filter((_, i) => i % 3 === 0)];

Deno.test("interlaced rows come in the order of the specification", () => {
  // It stores the rows 0; 4; 2 and 6; 1, 3, 5 and 7.
  const [frame] = decodeGifSync(column({ ...IN_ORDER, interlaced: true }));
  assertEquals(reds(frame), [0, 40, 20, 50, 10, 60, 30, 70]);
});

Deno.test("a frame is drawn at its distance from the top", () => {
  const [, frame] = decodeGifSync(column(IN_ORDER, { y: 5, indices: [1, 2] }));
  assertEquals(reds(frame), [0, 10, 20, 30, 40, 10, 20, 70]);
});

Deno.test("the limit on memory counts all frames together", () => {
  const file = column(IN_ORDER, IN_ORDER, IN_ORDER);
  assertEquals(decodeGifSync(file, { limits: { image: 3 * 24 } }).length, 3);
  assertEquals(failure(decodeGif(file, { limits: { image: 3 * 24 - 1 } }))._tag, "LimitExceeded");
});
