/// <reference lib="dom" />

import * as Effect from "effect/Effect";
import type { UnsupportedFormat } from "../../errors/errors.ts";
import { requireLayout } from "../../image/channels.ts";
import { type Image, rowSamples } from "../../image/image.ts";
import { toRgba } from "../../transform/rgba.ts";
import type { Tile } from "../protocol.ts";

/** Every graphics card takes a texture of this size. */
const TILE_SIZE = 4096;

export const tilesOf: (image: Image) => Effect.Effect<Tile[], UnsupportedFormat> = Effect.fnUntraced(function* (image) {
  yield* Effect.fromResult(requireLayout(image));
  const { width } = image;
  const tiles: Tile[] = [];
  for (let y = 0; y < image.height; y += TILE_SIZE) {
    const height = Math.min(TILE_SIZE, image.height - y);
    const rows = image.data.subarray(y * rowSamples(image), (y + height) * rowSamples(image));
    const band = new ImageData(toRgba({ ...image, height, data: rows }).data, width, height);
    for (let x = 0; x < width; x += TILE_SIZE) {
      const bitmap = yield* Effect.promise(() => createImageBitmap(band, x, 0, Math.min(TILE_SIZE, width - x), height));
      tiles.push({ x, y, bitmap });
    }
  }
  return tiles;
});
