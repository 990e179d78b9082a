/// <reference lib="dom" />
/** Takes the place of jpeg/mozjpeg.ts in the page, which that WebAssembly would make half as large again. */

import * as Effect from "effect/Effect";
import { asBytes, concat } from "../../bytes/bytes.ts";
import { readMarkers } from "../../jpeg/markers.ts";
import type { Unpacked } from "../../jpeg/mozjpeg.ts";

export function unpack(file: Uint8Array): Effect.Effect<Unpacked> {
  return Effect.promise(() => decoded(file).catch(() => ({ fault: "the browser cannot decode it" })));
}

async function decoded(file: Uint8Array): Promise<Unpacked> {
  // Without its metadata, the browser neither turns the picture nor changes its colours.
  const edges = [0, ...readMarkers(file).metadata.flat(), file.length];
  const parts = edges.flatMap((from, i) => i % 2 === 0 ? [file.subarray(from, edges[i + 1])] : []);
  // With an end marker, it also shows the start of a file that is cut short.
  const bitmap = await createImageBitmap(
    new Blob([concat([...parts, Uint8Array.of(0xff, 0xd9)])], { type: "image/jpeg" }),
  );
  const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
  context?.drawImage(bitmap, 0, 0);
  const pixels = context?.getImageData(0, 0, bitmap.width, bitmap.height);
  bitmap.close();
  return { rgba: pixels && asBytes(pixels.data) };
}
