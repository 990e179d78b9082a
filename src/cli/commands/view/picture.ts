/** Reads one image of a file, at the size in which it is to be shown. */

import * as Effect from "effect/Effect";
import { Developer, type Development, holdsImage } from "../../../any_format/develop.ts";
import type { ReadOptions } from "../../../any_format/read.ts";
import { expandResults, type Source } from "../../../bytes/source.ts";
import type { UnsupportedFormat } from "../../../errors/errors.ts";
import type { Warning } from "../../../errors/warnings.ts";
import { type Header, type Image, rowSamples } from "../../../image/image.ts";
import { flatten, WHITE, widen } from "../../../transform/color.ts";
import { planPipeline } from "../../../transform/pipeline.ts";
import { visible } from "../../../transform/visible.ts";
import { type BadFile, type ImageError, inFile, type IoError } from "../../errors.ts";
import { imagesIn, noSuchFrame } from "../../images/read_images.ts";
import { RowCursor } from "../../images/row_cursor.ts";
import type { Reporter } from "../../report/reporter.ts";
import { fitted, Shrinker, type Size } from "./shrink.ts";

export interface Viewing {
  readonly file: string;
  readonly reading: ReadOptions;
  readonly development: Development;
  readonly frame?: number;
  readonly zoom: number;
}

export interface Shown {
  /** 8-bit RGB. */
  readonly picture: Image;
  readonly original: Size;
  /** What there was room for. */
  readonly zoom: number;
}

/** `show` runs before what follows the image is read. Gives whether another image does. */
export function withPicture<E>(
  chunks: Source<Uint8Array, IoError>,
  { file, reading, development, frame, zoom }: Viewing,
  room: Size,
  reporter: Reporter,
  show: (shown: Shown) => Effect.Effect<void, E>,
): Effect.Effect<boolean, ImageError | IoError | BadFile | E> {
  const { onWarning = (warning: Warning): void => reporter.warn(warning, file) } = reading;
  const options: ReadOptions = {
    ...reading,
    images: frame === undefined ? undefined : frame + 1,
    holds: holdsImage(development) ? "image" : "rows",
  };
  return Effect.flatMap(imagesIn(chunks, file, options, reporter), (events) =>
    Effect.gen(function* () {
      const developer = new Developer({ ...development, maxval: 255 });
      const cursor = new RowCursor<never>(
        Effect.mapError(expandResults(events, (event) => developer.push(event, onWarning)), inFile(file)),
      );
      let header: Header | undefined;
      for (let index = 0; !header || index <= (frame ?? 0); index++) {
        header = yield* cursor.nextImage();
        if (!header) return yield* noSuchFrame(file, frame ?? 0, index);
      }
      const factor = Math.max(Math.floor(Math.min(zoom, room.width / header.width, room.height / header.height)), 1);
      yield* show({
        picture: enlarged(yield* thumbnail(cursor, header, room), factor),
        original: header,
        zoom: factor,
      });
      return (yield* cursor.nextImage()) !== undefined;
    }));
}

const thumbnail = Effect.fnUntraced(function* (
  cursor: RowCursor,
  header: Header,
  room: Size,
): Effect.fn.Return<Image, UnsupportedFormat | IoError | BadFile> {
  const pipeline = yield* Effect.fromResult(
    planPipeline(header, [visible, flatten(WHITE), widen({ colors: 3, alpha: false })]),
  );
  const shrinker = new Shrinker(header, fitted(header, room));
  for (let left = header.height * rowSamples(header); left > 0;) {
    const samples = cursor.take(yield* cursor.ready());
    shrinker.add(pipeline.run(samples));
    left -= samples.length;
  }
  return shrinker.result();
});

/** Each pixel becomes a square. */
function enlarged(picture: Image, factor: number): Image {
  if (factor === 1) return picture;
  const [width, height] = [factor * picture.width, factor * picture.height];
  const data = new Uint8Array(3 * width * height);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const from = 3 * (Math.floor(y / factor) * picture.width + Math.floor(x / factor));
      for (let c = 0; c < 3; c++) data[to++] = picture.data[from + c];
    }
  }
  return { ...picture, width, height, data };
}
