/// <reference lib="dom" />
/** Takes the place of jpeg/mozjpeg.ts in the page, which that WebAssembly would make half as large again. */

import * as Effect from "effect/Effect";
import { concat } from "../../bytes/bytes.ts";
import { readMarkers } from "../../jpeg/markers.ts";
import type { Unpacked } from "../../jpeg/mozjpeg.ts";
import { askPage } from "./file_bytes.ts";

export function unpack(file: Uint8Array): Effect.Effect<Unpacked> {
  // Without its metadata, the browser neither turns the picture nor changes its colours.
  const edges = [0, ...readMarkers(file).metadata.flat(), file.length];
  const parts = edges.flatMap((from, i) => i % 2 === 0 ? [file.subarray(from, edges[i + 1])] : []);
  // With an end marker, it also shows the start of a file that is cut short.
  const jpeg = concat([...parts, Uint8Array.of(0xff, 0xd9)]);
  return Effect.map(askPage({ jpeg }), (rgba) => rgba ? { rgba } : { fault: "the browser cannot decode it" });
}
