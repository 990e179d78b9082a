/** The one PNG decoder: bytes in, headers and batches of rows out. */

import * as Effect from "effect/Effect";
import { latin1 } from "../../bytes/bytes.ts";
import { type Source, unbatch, unwrap } from "../../bytes/source.ts";
import { EventQueue } from "../../image/event_queue.ts";
import { excessOf, resolveLimits } from "../../image/limits.ts";
import type { Note } from "../../image/notes.ts";
import type { RowEvent } from "../../image/rows.ts";
import { feed, type Input } from "../../parser/input.ts";
import { trailingData } from "../../parser/places.ts";
import { upcoming } from "../../parser/primitives.ts";
import { asShown } from "../../transform/as_shown.ts";
import { planPipeline } from "../../transform/pipeline.ts";
import type { Reader, ReadOptions } from "../code.ts";
import type { Zlib } from "../zlib/zlib.ts";
import { appearanceOf } from "./appearance.ts";
import { SIGNATURE } from "./chunk.ts";
import { PngColors, type PngHeader } from "./colors.ts";
import { damaged } from "./errors.ts";
import { PALETTE, passesOf } from "./grammar.ts";
import { inflateAtOnce, inflateInPieces, PIECE_BYTES } from "./image_data.ts";
import { ImageReader } from "./image_reader.ts";
import { type PngError, PngStructure, type Settings } from "./structure.ts";

type PngEvent = RowEvent<PngHeader>;

/**
 * The samples of a batch are valid until the next pull. If it is given all the bytes and the caller holds the image,
 * it inflates each PNG at once. That is faster, and never waits.
 */
export function decodePngEvents<E = never>(
  bytes: Uint8Array | Source<Uint8Array, E>,
  options: ReadOptions,
  zlib: Zlib,
): Source<PngEvent | Note, PngError | E> {
  const limits = resolveLimits(options.limits);
  const { input, run } = feed(bytes);
  input.locator.leaveText();
  const findings = new EventQueue<PngEvent | Note>();
  const settings = {
    zlib,
    limits,
    onExtra: findings.noteExtra,
    repairs: options.mode === "repair",
    whole: !Effect.isEffect(bytes) && options.holds === "image",
    held: options.holds === "image",
    usesProfile: options.profile !== false,
    significantBits: options.significantBits === true,
  };
  let image: ImageReader | undefined;
  let finished = false;

  const step = Effect.fnUntraced(function* (): Effect.fn.Return<Iterable<PngEvent | Note> | undefined, PngError> {
    if (finished) return undefined;
    if (image && !image.done) return yield* image.read();
    if (image) {
      if (image.breaksOff) return undefined;
      if (input.item + 1 === options.images) return undefined;
      const next = latin1(yield* upcoming(SIGNATURE.length)(input));
      finished = next !== latin1(SIGNATURE);
      if (finished) return next === "" ? [] : [{ _tag: "Warning", warning: trailingData(input, "PNG") }];
      input.item++;
      image = undefined;
      return [{ _tag: "Note", kind: "nextImage", offset: input.offset }];
    }
    image = yield* openImage(input, settings);
    return [{ _tag: "Header", header: image.header }];
  });
  return findings.mergedInto(unbatch(run(Effect.suspend(step))));
}

export const readPng: Reader = (bytes, options, { zlib }) =>
  unwrap(Effect.map(zlib, (loaded) => decodePngEvents(bytes, options, loaded)));

const openImage = /* @__PURE__ */ Effect.fnUntraced(function* (
  input: Input,
  settings: Settings & { whole: boolean; held: boolean; significantBits: boolean },
): Effect.fn.Return<ImageReader, PngError> {
  const { limits, whole, held, significantBits } = settings;
  const png = yield* PngStructure.open(input, settings);
  const place = png.dataPlace;
  // A chunk that changes the picture may come after the pixels, as ImageMagick writes eXIf.
  const first = yield* png.readData(whole ? Infinity : Math.max(png.repairs ? limits.image : 0, PIECE_BYTES));
  if (png.ihdr.colorType === PALETTE && (png.colorChunks.get("PLTE")?.length ?? 0) < 3) {
    return yield* damaged(png.dataPlace, "it has no palette");
  }
  const colors = new PngColors(png, significantBits);
  const excess = excessOf(colors.header, limits, held || png.ihdr.interlaced);
  if (excess) return yield* excess(place);

  const { warning, ...appearance } = appearanceOf(png.colorChunks, colors.header.channels >= 3, settings);
  if (warning) png.warn("ColorSpace", png.dataPlace, warning);
  const hasOwnColors = settings.usesProfile ? warning ?? appearance.conversion : png.colorChunks.has("cHRM");
  if (hasOwnColors) settings.onExtra("colour profile");
  const shown = yield* Effect.fromResult(planPipeline(colors.header, asShown(appearance, limits), place));

  const size = passesOf(png.ihdr).reduce((sum, { rows, stride }) => sum + rows * (1 + stride), 0);
  const atOnce = png.ended && !png.repairs && (whole || size <= 4 * PIECE_BYTES);
  const inflated = atOnce
    ? yield* inflateAtOnce(png, settings.zlib, first, size)
    : inflateInPieces(png, settings.zlib, first, size);
  return new ImageReader(png, colors, shown, feed(inflated), limits);
});
