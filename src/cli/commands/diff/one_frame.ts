import * as Effect from "effect/Effect";
import { expand } from "../../../bytes/source.ts";
import { noSuchFrame } from "../../../convert/frame_errors.ts";
import { type PictureEvent, withOwnSamples } from "../../../image/rows.ts";
import { BadFile } from "../../errors.ts";
import type { ImageEvents } from "../../images/read_images.ts";

/** The events of one image. A file with a single image gives that one, so it is kept until a second image starts. */
export function oneFrame(events: ImageEvents, frame: number, file: string): ImageEvents {
  let seen: number = 0;
  let first: PictureEvent[] = [];
  return expand(events, (event) => {
    if (!event) {
      return seen <= frame && seen !== 1
        ? new BadFile({ file, error: noSuchFrame(frame, seen) })
        : Effect.succeed(first);
    }
    if (event._tag === "Header" && ++seen === 2) first = [];
    if (seen === frame + 1) return Effect.succeed([event]);
    if (seen === 1) {
      first.push(withOwnSamples(event));
    }
    return Effect.succeed([]);
  });
}
