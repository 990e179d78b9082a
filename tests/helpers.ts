import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import type { Image } from "../mod.ts";

/** Text as one byte a character, numbers as bytes. */
export function bytes(...parts: (string | ArrayLike<number>)[]): Uint8Array<ArrayBuffer> {
  const buffers = parts.map((part) => typeof part === "string" ? Buffer.from(part, "latin1") : Uint8Array.from(part));
  return new Uint8Array(Buffer.concat(buffers));
}

export function text(data: Uint8Array): string {
  return Buffer.from(data).toString("latin1");
}

export function utf16(content: string, order: "le" | "be" = "le"): Uint8Array {
  const buffer = Buffer.from(content, "utf16le");
  return new Uint8Array(order === "le" ? buffer : buffer.swap16());
}

export function projectPath(path: string): string {
  return fileURLToPath(new URL(`../${path}`, import.meta.url));
}

export function projectText(path: string): string {
  return Deno.readTextFileSync(projectPath(path));
}

export function fixture(path: string): Uint8Array<ArrayBuffer> {
  return Deno.readFileSync(projectPath(`testdata/${path}`));
}

export function image(
  width: number,
  channels: number,
  maxval: number,
  samples: number[],
  more: Partial<Image> = {},
): Image {
  const data = maxval > 255 ? Uint16Array.from(samples) : Uint8Array.from(samples);
  return { width, height: samples.length / width / channels, channels, maxval, data, ...more };
}

/** Everything about an image that is picture rather than packaging. */
export function pixels({ width, height, channels, maxval, data }: Image) {
  return { width, height, channels, maxval, samples: [...data] };
}

/** The typed error of an effect. Throws if it succeeds or dies. */
export function failure<A, E>(effect: Effect.Effect<A, E>): E {
  return Effect.runSync(Effect.flip(effect));
}

export function thrown(action: () => unknown): Error {
  try {
    action();
  } catch (error) {
    if (error instanceof Error) return error;
  }
  throw new Error("no error was thrown");
}

/** In chunks of these sizes, over and over. */
export function split(data: Uint8Array, sizes: readonly number[]): Uint8Array[] {
  const chunks = [];
  for (let at = 0; at < data.length; at += chunks.at(-1)!.length) {
    chunks.push(data.slice(at, at + sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

export function chunked(data: Uint8Array, ...sizes: number[]): Stream.Stream<Uint8Array> {
  return Stream.fromIterable(split(data, sizes));
}

export function collect<A, E>(stream: Stream.Stream<A, E>): Promise<A[]> {
  return Effect.runPromise(Stream.runCollect(stream));
}

/** A repeatable source of whole numbers below a bound. */
export function seeded(seed: number): (below: number) => number {
  let state = seed;
  return (below) => {
    let bits = state = (state + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % below;
  };
}

export function noise(width: number, height: number, channels: number, maxval: number, seed = 1): Image {
  const random = seeded(seed);
  return image(width, channels, maxval, Array.from({ length: width * height * channels }, () => random(maxval + 1)));
}

/** The blocks of code under a heading of docs/recipes.md. */
export function recipe(heading: string): string[] {
  const section = projectText("docs/recipes.md").split(/^## /m).find((part) => part.startsWith(heading));
  return [...section!.matchAll(/^```.*\n([^]*?)^```/gm)].map(([, code]) => code);
}

/** A PAM of one row, with maxval 255. */
export function pam(tupleType: string, width: number, depth: number, samples: number[]) {
  return bytes(`P7\nWIDTH ${width}\nHEIGHT 1\nDEPTH ${depth}\nMAXVAL 255\nTUPLTYPE ${tupleType}\nENDHDR\n`, samples);
}
