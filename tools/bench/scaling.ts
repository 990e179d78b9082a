/** That time grows with the input and no faster, and that memory does not grow at all. */

import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import assert from "node:assert/strict";
import { decodeImages, encodeSync, type Image } from "../../mod.ts";
import { HEIGHT, input, type InputName, WIDTH } from "./inputs.ts";
import { photo } from "./pictures.ts";
import { median, medianBeyond, race, raceCommands } from "./race.ts";
import { byNetpbm, OURS, peakMemory, shell } from "./shell.ts";
import { heading, milliseconds, row } from "./table.ts";

const PAIRS: readonly { name: string; inputs: [InputName, InputName]; output: string; flags?: string }[] = [
  { name: "P3 to P6, 12 and 120 megapixels", inputs: ["plain.ppm", "plain-x10.ppm"], output: "out.ppm" },
  { name: "P6 to P3, the same", inputs: ["photo.ppm", "photo-x10.ppm"], output: "out.ppm", flags: "--plain" },
  { name: "P6 to PNG, the same", inputs: ["photo.ppm", "photo-x10.ppm"], output: "out.png" },
  { name: "PNG to P6, the same", inputs: ["photo.png", "photo-x10.png"], output: "out.ppm" },
  ...["--resize 25%", "--mirror", "--crop 2000x1500+1000+750"].map((flags) => ({
    name: `\`${flags.replace(/ \d+x.*/, "")}\`, the same`,
    inputs: ["photo.ppm", "photo-x10.ppm"] satisfies [InputName, InputName],
    output: "out.ppm",
    flags,
  })),
  { name: "1,000 and 10,000 frames", inputs: ["frames-1000.ppm", "frames-10000.ppm"], output: "out.ppm" },
];

export async function scaling(): Promise<void> {
  heading("Ten times the input", ["job", ...Object.keys(OURS).flatMap((name) => [`${name}: growth`, "memory"])]);
  for (const { name, inputs, output, flags = "" } of PAIRS) {
    const cells = [name];
    for (const ppm of Object.values(OURS)) {
      // The rectangle does not fit the tiny picture.
      const tiny = `${ppm} convert ${input("tiny.ppm")} ${output} ${flags.replace(/--crop \S+/, "--crop 1x1")}`;
      const both = inputs.map((file) => `${ppm} convert ${input(file)} ${output} ${flags}`);
      const [startUp, ...laps] = await raceCommands([tiny, ...both], 3);
      const times = laps.map((series) => medianBeyond(series, startUp));
      const peaks = both.map((command) => `${peakMemory(command).megabytes.toFixed(0)} MB`);
      // The steps are checked where they are timed against their peers.
      if (!/resize|mirror|crop/.test(flags)) shell(`cmp <(${byNetpbm(output)}) <(${byNetpbm(inputs[1])})`);
      cells.push((times[1] / times[0]).toFixed(1), peaks.join(", "));
    }
    row(cells);
  }
  await tinyChunks();
  longPipes();
}

async function tinyChunks(): Promise<void> {
  heading("One byte a chunk", ["input", "bytes", "time", "growth"]);
  const kinds: Record<string, (scale: number) => [Image, { plain?: boolean }]> = {
    "P3": (scale) => [photo(100, 20 * scale), { plain: true }],
    "P6, one long row": (scale) => [photo(8000 * scale, 1), {}],
    "a long comment": (scale) => [{ ...photo(1, 1), comments: ["x".repeat(24_000 * scale)] }, {}],
  };
  for (const [name, make] of Object.entries(kinds)) {
    const files = [1, 10].map(make).map(([image, options]) => ({ image, bytes: encodeSync(image, options) }));
    const laps = await race(
      files.map(({ image, bytes }) => async () => {
        const chunks = Stream.map(Stream.range(0, bytes.length - 1), (at) => bytes.subarray(at, at + 1));
        const [decoded] = await Effect.runPromise(Stream.runCollect(decodeImages(chunks)));
        assert.deepEqual(decoded.data, image.data);
      }),
      3,
    );
    const times = laps.map(median);
    const sizes = files.map(({ bytes }) => bytes.length).join(", ");
    row([name, sizes, times.map(milliseconds).join(", "), (times[1] / times[0]).toFixed(1)]);
  }
}

function longPipes(): void {
  heading("Long pipes", ["input", ...Object.keys(OURS)]);
  const raster = `tail -c ${3 * WIDTH * HEIGHT} ${input("photo.ppm")}`;
  const tall = `(printf 'P6\\n${WIDTH} ${125 * HEIGHT}\\n255\\n'; for i in $(seq 125); do ${raster}; done)`;
  throughPipe("one image of 4.5 GB, to a pipe", tall, "-");
  throughPipe(
    "500,000 frames, 4.6 GB, to a file",
    `for i in $(seq 50); do cat ${input("frames-10000.ppm")}; done`,
    "out.ppm",
  );
}

function throughPipe(name: string, feed: string, target: string): void {
  const expected = shell(`${feed} | cksum`);
  row([
    name,
    ...Object.values(OURS).map((ppm) => {
      shell("rm -f out.*");
      const start = performance.now();
      const { megabytes, output } = peakMemory(`${ppm} convert - ${target} --to ppm`, feed, "cksum");
      const time = performance.now() - start;
      assert.equal(target === "-" ? output : shell(`cksum < ${target}`), expected);
      return `${milliseconds(time)}, ${megabytes.toFixed(0)} MB`;
    }),
  ]);
}
