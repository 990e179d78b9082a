import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { decodeSync, encodeSync, generate, InvalidOption, type Remedy, toRgba, type Warning } from "../../mod.ts";
import {
  convert,
  convertChunks,
  type ConvertOptions,
  ConvertStream,
  convertSync,
  isConvertError,
  readImage,
  readImages,
  readImagesSync,
  readImageSync,
  writeImage,
  writeImageSync,
} from "../../src/convert/mod.ts";
import { encodeGifSync } from "../../src/formats/gif/mod.ts";
import { encodeJpegSync } from "../../src/formats/jpeg/mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { FAULTY_INPUTS } from "../faulty_inputs.ts";
import { bytes, collect, failure, image, noise, text, thrown } from "../helpers.ts";

const GRAY = bytes("P5 2 1 255\nAB");
const FRAMES = bytes("P5 1 1 255\nAP5 1 1 255\nBP5 1 1 255\nC");
const CLEAR = image(1, 4, 255, [0, 0, 0, 0]);
const floats = (...samples: number[]) => ({
  width: samples.length,
  height: 1,
  channels: 1,
  data: Float32Array.from(samples),
});

Deno.test("readImage names the format, and gives integers or floats", () => {
  const one = image(1, 1, 255, [128]);
  const files = [
    GRAY,
    encodePngSync(one),
    encodeJpegSync(one),
    encodeGifSync(one),
    encodePfmSync(floats(2.5)),
    gzipSync(GRAY),
  ];
  assertEquals(files.map((file) => readImageSync(file)).map(({ format, maxval, data }) => [format, maxval, data[0]]), [
    ["netpbm", 255, 65],
    ["png", 255, 128],
    ["jpeg", 255, 128],
    ["gif", 255, 128],
    ["pfm", undefined, 2.5],
    ["netpbm", 255, 65],
  ]);
  const bare = readImageSync(bytes("abc"), { raw: { width: 1, height: 1 } });
  assertEquals([bare.format, bare.channels], ["raw", 3]);
  assert(readImageSync(GRAY).data.buffer !== GRAY.buffer);
  assertEquals([GRAY, GRAY].map(readImageSync as never).length, 2);
});

Deno.test("readImage decodes no later frame, and readImages decodes them all", () => {
  const cut = FRAMES.subarray(0, -1);
  assertEquals([readImageSync(cut).data[0], readImageSync(cut, { frame: 1, invert: true }).data[0]], [65, 255 - 66]);
  assertEquals(failure(readImages(cut))._tag, "TruncatedRaster");
  assertEquals(readImagesSync(FRAMES).map(({ data }) => data[0]), [65, 66, 67]);
  const gif = encodeGifSync([noise(20, 20, 3, 255, 1), noise(20, 20, 3, 255, 2)]).subarray(0, -50);
  assertEquals([readImageSync(gif).width, failure(readImages(gif))._tag], [20, "BadGif"]);
});

Deno.test("each image has its own warnings, also those of the steps and of what follows it", () => {
  const file = bytes("P2 1 1 9\n1\nP2 1 1 9\n-1\nP2 1 1 9\n3\nDone.");
  const tags = (warnings: readonly Warning[]) => warnings.map(({ _tag }) => _tag);
  const told: Warning[] = [];
  const all = readImagesSync(file, { mode: "repair", onWarning: (warning) => told.push(warning) });
  assertEquals(all.map(({ warnings }) => tags(warnings)), [[], ["ClampedSamples"], ["TrailingData"]]);
  assertEquals(tags(told), ["ClampedSamples", "TrailingData"]);
  assertEquals(tags(readImageSync(file, { mode: "repair", frame: 1 }).warnings), ["ClampedSamples"]);
  assertEquals(tags(readImageSync(encodePfmSync(floats(1.5)), { maxval: 255 }).warnings), ["ClampedSamples"]);
});

Deno.test("writeImage adapts alpha, depth and colour to the format, and warns of what is lost", () => {
  const told: Warning[] = [];
  const written = (picture: Parameters<typeof writeImage>[0], options: ConvertOptions) =>
    text(writeImageSync(picture, { ...options, onWarning: (warning) => told.push(warning) }));
  assertEquals(written(CLEAR, { to: "ppm" }), "P6\n1 1\n255\n\xff\xff\xff");
  assertEquals(written(CLEAR, { to: "ppm", ...told[0].remedies[0].options }), "P6\n1 1\n255\n\xff\xff\xff");
  assertEquals(written(image(1, 3, 255, [255, 0, 0]), { to: "pgm", plain: true }), "P2\n1 1\n255\n77\n");
  assertEquals(written(floats(0.2, 7), { to: "raw" }), "\x33\xff");
  assertEquals(written(floats(0.25, 7), { to: "csv" }), "0.25,7\n");
  assertEquals(told.map(({ _tag, count, imageIndex }) => [_tag, count, imageIndex]), [
    ["AlphaComposited", 1, 0],
    ["ClampedSamples", 1, 0],
  ]);
});

Deno.test("writeImage takes from a generator only what it needs, and each image before the next", () => {
  function* endless() {
    const frame = image(1, 1, 255, [0]);
    for (;; frame.data[0]++) yield frame;
  }
  assertEquals([...writeImageSync(endless(), { to: "raw", frame: 3 })], [3]);
  assertEquals([...writeImageSync(endless().take(3), { to: "raw" })], [0, 1, 2]);
  assertEquals(failure(writeImage(endless(), { to: "png" }))._tag, "SeveralImages");
  assertMatch(failure(writeImage([], { to: "png" })).message, /there is no image/);
  assertMatch(failure(writeImage(GRAY as never, { to: "png" })).message, /the image is a Uint8Array/);
  assertMatch(failure(writeImage(toRgba(CLEAR) as never, { to: "png" })).message, /fromRgba/);
});

Deno.test("isConvertError knows every error of a conversion, and no other", () => {
  const one = image(1, 1, 255, [0]);
  const calls = {
    BadMagic: () => convertSync(bytes("RIFF....WEBP"), { to: "png" }),
    BadPng: () => convertSync(encodePngSync(one).subarray(0, 20), { to: "png" }),
    BadJpeg: () => convertSync(encodeJpegSync(noise(30, 30, 3, 255)).subarray(0, -99), { to: "png" }),
    BadGif: () => convertSync(bytes("GIF89a"), { to: "png" }),
    BadGzip: () => convertSync(bytes(gzipSync(FRAMES).subarray(0, -8), "wrongsum"), { to: "png", frame: 0 }),
    BadCrop: () => convertSync(GRAY, { to: "png", crop: { width: 3, height: 1 } }),
    NoSuchFrame: () => convertSync(FRAMES, { to: "png", frame: 3 }),
    SeveralImages: () => convertSync(FRAMES, { to: "png" }),
    InvalidImage: () => writeImageSync({ ...one, width: 2 }, { to: "png" }),
    UnsupportedFormat: () => writeImageSync([one, decodeSync(GRAY)], { to: "gif" }),
  };
  const caught = Object.values(calls).map((call): unknown => thrown(call)).filter(isConvertError);
  assertEquals(caught.map(({ _tag }) => _tag), Object.keys(calls));
  assertEquals(caught.map(({ name }) => name), Object.keys(calls));
  assertEquals(
    [new Error("x"), { _tag: "BadPng" }, null, thrown(() => convertSync(GRAY, {} as never))].filter(isConvertError),
    [],
  );
});

/** Gives the error, or else the warnings. */
function findingsOf(file: Uint8Array, options: ConvertOptions) {
  const warnings: Warning[] = [];
  const converted = convert(file, { ...options, onWarning: (warning) => warnings.push(warning) });
  const error = Effect.runSync(Effect.match(converted, { onFailure: (error) => error, onSuccess: () => undefined }));
  return { error, all: error ? [error] : warnings };
}

Deno.test("each remedy can be added to the options, and ends its fault", () => {
  const scaled = FAULTY_INPUTS.find(({ name }) => name === "a PFM with the scale 4")!.file;
  const bare = FAULTY_INPUTS.find(({ name }) => name === "bare pixels")!.file;
  const cases: [Uint8Array, ConvertOptions][] = [
    ...FAULTY_INPUTS.map(({ file }): [Uint8Array, ConvertOptions] => [file, { to: "ppm" }]),
    [FRAMES, { to: "png" }],
    [FRAMES, { to: "png", frame: 9 }],
    [GRAY, { to: "png", crop: { x: 1, width: 5, height: 5 } }],
    [encodeSync(CLEAR), { to: "png", colormap: "turbo" }],
    [bytes(GRAY, FRAMES), { to: "gif" }],
    [scaled, { to: "png", normalize: true }],
    [bare, { to: "png", byteOrder: "little" }],
  ];
  const tried = new Set<string>();
  for (const [file, options] of cases) {
    for (const { _tag, remedies } of findingsOf(file, options).all) {
      for (const remedy of remedies satisfies readonly Remedy[]) {
        // The range of floats is a fault of its own, which shows only when they have been read.
        const range = remedy.options.mode && text(file).startsWith("Pf") ? { normalize: true } : {};
        const again = findingsOf(file, { ...options, ...remedy.options, ...range });
        const isLeft = !remedy.options.mode && again.all.some((each) => each._tag === _tag);
        assert(!again.error && !isLeft, `${_tag}, ${remedy.purpose}: ${again.all[0]?.message}`);
        Object.keys(remedy.options).forEach((name) => tried.add(name));
      }
    }
  }
  const wanted = ["mode", "override", "raw", "frame", "crop", "gray", "resize", "range", "normalize", "flip"];
  assertEquals(wanted.filter((name) => !tried.has(name)), []);
});

Deno.test("an option for reading does not silence a warning whose remedy has that option", () => {
  const { all } = findingsOf(bytes("P2 2 1 9\n1 2 3 4\n"), { to: "pgm", mode: "lenient", override: { maxval: 9 } });
  assertEquals(all.map(({ _tag }) => _tag), ["TrailingData"]);
  const odd = FAULTY_INPUTS.filter(({ file }) => !findingsOf(file, { to: "pam" }).error);
  const counts = (options: Partial<ConvertOptions>) =>
    odd.map(({ file }) => findingsOf(file, { to: "pam", ...options }).all.length);
  assertEquals(counts({ mode: "lenient", override: {}, limits: {} }), counts({}));
});

Deno.test("a wrong option is named, with the right one, before any byte is read", () => {
  const faults: [object, string, RegExp][] = [
    [{ qualty: 8 }, "qualty", /no option "qualty"; did you mean "quality"\?/],
    [{ byteorder: "big" }, "byteorder", /did you mean "byteOrder"\?/],
    [{ greyscale: true }, "greyscale", /did you mean "gray"\?/],
    [{ repair: true }, "repair", /did you mean \{ mode: "repair" \}\?/],
    [{ zzz: 1 }, "zzz", /the options are raw, .*fps$/],
    [{ crop: { left: 1, width: 1, height: 1 } }, "crop.left", /did you mean "crop.x"\?/],
    [{ to: "image/jpeg" }, "to", /did you mean "jpeg"\?/],
    [{ to: undefined }, "to", /is undefined; expected ppm, /],
    [{ quality: 80 }, "quality", /cannot be used with png output: for a choice of quality, write jpeg/],
    [{ to: "jpeg", maxval: 256 }, "maxval", /more than 8 bits/],
    [{ normalize: true, range: [0, 1] }, "range", /range and normalize cannot be used together/],
    [{ resize: "50%" }, "resize", /expected an object with width/],
    [{ resize: { width: 0 } }, "resize.width", /from 1 up/],
    [{ raw: { width: 4, height: 4, stride: 4 } }, "raw.stride", /from 12 up/],
    [{ transfer: "srgb" }, "transfer", /two names/],
    [{ threshold: null }, "threshold", /is null/],
    [{ gamma: 0 }, "gamma", /positive/],
    [{ flip: "vertical" }, "flip", /true or false/],
    [{ rotate: 45 }, "rotate", /90, 180/],
  ];
  for (const [given, option, words] of faults) {
    const options = { to: "png", ...given } as ConvertOptions;
    for (
      const call of [
        () => convertSync(bytes("junk"), options),
        () => convertChunks(options),
        () => new ConvertStream(options),
      ]
    ) {
      const error = thrown(call);
      assertEquals(error instanceof InvalidOption && error.option, option);
      assertMatch(error.message, words);
    }
  }
  assertMatch(thrown(() => readImageSync(GRAY, { to: "png" } as never)).message, /readImage does not take to/);
  assertMatch(
    thrown(() => writeImageSync(CLEAR, { to: "png", mode: "repair" } as never)).message,
    /does not take mode/,
  );
  assertEquals(convertSync(GRAY, { to: "csv", plain: false, comment: [], quality: undefined }), bytes("65,66\n"));
});

Deno.test("limits.image bounds each image of the input, the frames together, and the result", async () => {
  const flat = generate({ width: 100, height: 100, channels: 1 }, () => 200);
  const png = encodePngSync(flat);
  const limits = (image: number) => ({ limits: { image } });
  assertMatch(failure(convert(png, { to: "png", ...limits(9000) })).message, /a 100x100 image needs 9.8 KiB, over/);
  assertMatch(failure(convert(png, { to: "png", ...limits(9999) })).message, /a 100x100 image is over the image limit/);
  assertEquals(readImageSync(png, limits(10000)).width, 100);
  assertMatch(failure(convert(png, { to: "csv", ...limits(39999) })).message, /the result is over/);
  assertEquals(convertSync(png, { to: "csv", ...limits(40000) }).length, 40000);
  assertMatch(failure(readImages(bytes(png, png), limits(19999))).message, /holding 2 frames/);
  const streamed = await collect(Stream.make(png).pipe(convertChunks({ to: "csv", ...limits(10) })));
  assertEquals(bytes(...streamed).length, 40000);
  assertEquals(failure(readImage(bytes("P6 99999 99999 255\n")))._tag, "LimitExceeded");
});

Deno.test("ConvertStream gives rows before its input ends, and stops its source at a fault", async () => {
  let cancelled: unknown;
  const chunks = ["P5 2 2 9\n\x01\x02", "\x03\x04P5 2 1 9\n\x01\x02"];
  const source = new ReadableStream<Uint8Array>({
    pull: (controller) => void (chunks.length > 0 && controller.enqueue(bytes(chunks.shift()!))),
    cancel: (reason) => void (cancelled = reason),
  }, { highWaterMark: 0 });
  const stream = new ConvertStream({ to: "csv" });
  const piped = source.pipeTo(stream.writable).catch(() => {});
  const reader = stream.readable.getReader();
  assertEquals(text((await reader.read()).value!), "1,2\n");
  assertEquals(text((await reader.read()).value!), "3,4\n");
  const error = await reader.read().catch((thrown) => thrown);
  await piped;
  assertEquals([error._tag, cancelled], ["SeveralImages", error]);
});

Deno.test("a stream that never ends is left as soon as the wanted frame is written", async () => {
  const endless = Stream.forever(Stream.make(FRAMES));
  assertEquals(bytes(...await collect(endless.pipe(convertChunks({ to: "raw", frame: 4 })))), bytes("B"));
});

Deno.test("a large PNG is converted without waiting, also when it is gzipped or repaired", () => {
  const large = noise(1800, 1800, 3, 255);
  const png = encodePngSync(large);
  for (const [file, mode] of [[png, "lenient"], [png, "repair"], [gzipSync(png, { level: 1 }), "lenient"]] as const) {
    assertEquals(Buffer.compare(convertSync(file, { to: "raw", mode }), bytes(large.data)), 0);
  }
});

Deno.test("the buffers of the GIF reader and writer count against the image limit", () => {
  const canvas = (side: string, frame: string) =>
    bytes(`GIF89a${side}${side}\x80\0\0\0\0\0\xff\xff\xff,\0\0\0\0${frame}${frame}\0\x02\x02D\x01\0;`);
  const huge = "\x80\x3e";
  assertMatch(
    failure(convert(canvas(huge, "\x01\0"), { to: "gif" })).message,
    /writing a 16000x16000 GIF needs 1.4 GiB/,
  );
  assertMatch(
    failure(convert(canvas(huge, huge), { to: "png", mode: "repair" })).message,
    /drawing a frame needs 1.2 GiB/,
  );
});
