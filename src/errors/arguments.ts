/** Checks on arguments from callers who have no types. Each throws `InvalidOption`. */

import * as Effect from "effect/Effect";
import { asBytes } from "../bytes/bytes.ts";
import { Scratch } from "../bytes/scratch.ts";
import type { Source } from "../bytes/source.ts";
import { isImage, kindOf, listOf } from "../bytes/text.ts";
import { InvalidOption } from "./errors.ts";

export function inputBytes(value: Uint8Array | ArrayBuffer): Uint8Array {
  if (isBytes(value)) return asBytes(value);
  throw new InvalidOption({
    option: "bytes",
    value,
    expected: `a Uint8Array or an ArrayBuffer${howToGetBytes(value)}`,
  });
}

function howToGetBytes(value: unknown): string {
  if (typeof value === "string") {
    return "; for a file, read it first, as in readFileSync(path) with no encoding; for text, use new TextEncoder().encode(text)";
  }
  if (isImage(value)) return "; to make a file of an image, call writeImage of @pixmap/ppm/convert";
  if (kindOf(value) === "ReadableStream") return "; await new Response(stream).arrayBuffer() first";
  if (kindOf(value) === "Promise") return "; await it first";
  return /^(Blob|File|Response)$/.test(kindOf(value)) ? "; await its arrayBuffer() first" : "";
}

function inputChunk(value: Uint8Array): Uint8Array {
  if (isBytes(value)) return asBytes(value);
  throw new InvalidOption({ option: "a chunk", value, expected: "a Uint8Array; open the stream with no encoding" });
}

export function inputChunks<E>(chunks: Source<Uint8Array, E>): Source<Uint8Array, E> {
  return Effect.map(chunks, (chunk) => chunk === undefined ? chunk : inputChunk(chunk));
}

/** For a web stream. A decoder is done with one chunk when it asks for the next, so one buffer holds every copy. */
export function chunkCopier(): (chunk: Uint8Array) => Uint8Array {
  const scratch = new Scratch();
  return (chunk) => {
    const bytes = inputChunk(chunk);
    const own = scratch.bytes(bytes.length);
    own.set(bytes);
    return own;
  };
}

/** Only a string is refused, because `files.map(decodeSync)` passes a number here and means nothing by it. */
export function checkedOptions<Options extends object>(options: Options): Options {
  if (typeof options !== "string") return options;
  throw new InvalidOption({ option: "options", value: options, expected: "an object of named options" });
}

export function checkedWhole(option: string, value: number | undefined, least: number, most?: number): number {
  if (value !== undefined && Number.isSafeInteger(value) && value >= least && value <= (most ?? Infinity)) return value;
  throw new InvalidOption({ option, value, expected: `a whole number from ${least} ${most ? `to ${most}` : "up"}` });
}

export function checkBoolean(option: string, value: boolean): void {
  if (typeof value !== "boolean") throw new InvalidOption({ option, value, expected: "true or false" });
}

export function checkOneOf(option: string, value: string, names: readonly string[]): void {
  if (!names.includes(value)) throw new InvalidOption({ option, value, expected: listOf(names, "or") });
}

/** The value must be a key of the table. */
export function checkName(option: string, value: string, table: object): void {
  checkOneOf(option, value, Object.keys(table));
}

function isBytes(value: unknown): boolean {
  return ArrayBuffer.isView(value) || Array.isArray(value) || kindOf(value).endsWith("ArrayBuffer");
}
