/** The files that the benchmark reads, each made when it is first needed. */

import { encodeSync } from "../../mod.ts";
import { concat } from "../../src/bytes/bytes.ts";
import { segment, withSegments } from "../../tests/formats/jpeg/files.ts";
import { png } from "../../tests/formats/png/files.ts";
import { DISPLAY_P3 } from "../../tests/profiles.ts";
import { hash, page, photo, render } from "./pictures.ts";
import { folder, shell } from "./shell.ts";

export const WIDTH = 4000;
export const HEIGHT = 3000;

function repeated(bytes: Uint8Array, times: number): Uint8Array {
  const all = new Uint8Array(bytes.length * times);
  for (let i = 0; i < times; i++) all.set(bytes, i * bytes.length);
  return all;
}

/** One pixel a line, as a ray tracer writes it. This many samples in 100 are above maxval. */
function plainHd(percent: number): Uint8Array {
  const samples = Array.from(photo(1920, 1080).data, (sample, i) => (hash(i, 0, 0) < percent / 100 ? 256 : 0) + sample);
  return new TextEncoder().encode(
    `P3\n1920 1080\n255\n${samples.map((sample, i) => sample + (i % 3 === 2 ? "\n" : " ")).join("")}`,
  );
}

function contentOf(name: InputName): Uint8Array {
  return Deno.readFileSync(`${folder}/${input(name)}`);
}

/** The signature and the IHDR chunk take 33 bytes. */
function inDisplayP3(file: Uint8Array): Uint8Array {
  return concat([file.subarray(0, 33), png(["cICP", [12, 13, 0, 1]]).subarray(8), file.subarray(33)]);
}

/** Bytes, or the command that prints them. The plain file and the PNG are Netpbm's, so neither is laid out to suit us. */
const RECIPES = {
  "tiny.ppm": () => encodeSync(photo(2, 2)),
  "photo.ppm": () => encodeSync(photo(WIDTH, HEIGHT)),
  "photo16.ppm": () => encodeSync(photo(WIDTH, HEIGHT, 65535)),
  "render.ppm": () => encodeSync(render(WIDTH, HEIGHT)),
  "page.ppm": () => encodeSync(page(WIDTH, HEIGHT)),
  "plain.ppm": (): string => `pnmtoplainpnm ${input("photo.ppm")}`,
  "photo.png": (): string => `pnmtopng ${input("photo.ppm")}`,
  "framed.ppm": (): string =>
    `pamcut 200 200 ${WIDTH - 400} ${HEIGHT - 400} ${input("photo.ppm")} | pnmmargin -white 200`,
  "small.ppm": () => encodeSync(render(400, 225), { plain: true }),
  "hd.ppm": () => plainHd(0),
  "hd-bright.ppm": () => plainHd(3),
  "tiles.txt": (): string =>
    `mkdir tiles && pamcut -width 2400 -height 1920 ${input("photo.ppm")} |
      pamdice -width 48 -height 48 -outstem tiles/tile && ls tiles`,
  "photo.jpg": (): string => `cjpeg -quality 90 ${input("photo.ppm")}`,
  "p3.jpg": (): Uint8Array => withSegments(contentOf("photo.jpg"), segment(0xe2, "ICC_PROFILE\0", [1, 1], DISPLAY_P3)),
  "p3.png": (): Uint8Array => inDisplayP3(contentOf("photo.png")),
  "photo16.png": (): string => `pnmtopng ${input("photo16.ppm")}`,
  "p3-16.png": (): Uint8Array => inDisplayP3(contentOf("photo16.png")),
  "wide.ppm": () => encodeSync(render(640, 225)),
  // The camera moves, so every pixel changes from one frame to the next.
  "film.txt": (): string =>
    `mkdir film && for i in $(seq 60); do pamcut $((4 * i)) 0 400 225 ${
      input("wide.ppm")
    } > film/$i.ppm; done && ls -v film/*`,
  "pairs.txt": (): string =>
    `mkdir left right && for i in $(seq 200); do
      pamcut $((9 * i)) 0 400 225 ${input("photo.ppm")} > left/$i.ppm
      pamcut $((9 * i)) 1 400 225 photo.ppm > right/$i.ppm
    done && ls left`,
  "photo-x10.ppm": (): string => `pnmtile ${WIDTH} ${10 * HEIGHT} ${input("photo.ppm")}`,
  "photo-x10.png": (): string => `pnmtopng ${input("photo-x10.ppm")}`,
  "plain-x10.ppm": (): string => `pnmtoplainpnm ${input("photo-x10.ppm")}`,
  "frames-1000.ppm": () => repeated(encodeSync(photo(64, 48)), 1000),
  "frames-10000.ppm": () => repeated(encodeSync(photo(64, 48)), 10_000),
};

export type InputName = keyof typeof RECIPES;

const made = new Set<InputName>();

/** Makes sure that the file is there, and gives its name. */
export function input(name: InputName): string {
  if (made.has(name)) return name;
  const recipe = RECIPES[name]();
  if (typeof recipe === "string") shell(`${recipe} > ${name}`);
  else Deno.writeFileSync(`${folder}/${name}`, recipe);
  // Or the kernel would be writing it out during the first rounds.
  shell(`sync ${name}`);
  made.add(name);
  return name;
}
