/** What `convert` does to each image on its way to a destination. */

import * as Effect from "effect/Effect";
import { adjustFloats, Developer, type Development, holdsImage } from "../../../any_format/develop.ts";
import type { PictureEvent } from "../../../any_format/read.ts";
import { forEachNow } from "../../../bytes/eager.ts";
import { printable } from "../../../bytes/text.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import { Assembler } from "../../../image/assemble.ts";
import { hasAlpha, isOpaque } from "../../../image/channels.ts";
import type { FloatImage } from "../../../image/float_image.ts";
import type { Header } from "../../../image/image.ts";
import { isLastBatch } from "../../../image/rows.ts";
import { grayFloats, lumaOnly } from "../../../transform/color.ts";
import { toFloats } from "../../../transform/floats.ts";
import { RowTransformer } from "../../../transform/pipeline.ts";
import { stepOf, transformImage, transformsOf } from "../../../transform/step.ts";
import { bitmap, gray, opaque } from "../../../transform/steps.ts";
import { gammaCurve } from "../../../transform/tone.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { isStdout } from "../../host/output.ts";
import { isTerminal } from "../../host/terminal.ts";
import type { Destination } from "../../images/destination.ts";
import type { ImageSink, WriteError } from "../../images/write_images.ts";
import { BACKGROUND, COMMENT, GAMMA, GRAY, MAXVAL, STRIP, THRESHOLD } from "./flags.ts";

export interface Changes {
  /** All of an image must be in memory. */
  readonly holds: boolean;
  /** Takes the events of one image after another, and hands what becomes of them to the sink. Run the result next. */
  push(
    event: PictureEvent,
    frame: number,
    sink: ImageSink,
    warn: (warning: Finding) => void,
  ): Effect.Effect<void, WriteError>;
}

const ALPHA_COMPOSITED = {
  _tag: "AlphaComposited",
  message: "the output has no alpha channel, so the image was composited over the background",
  help: "write PNG or PAM to keep alpha, or choose the colour with --background",
};

export function changesOf(args: Arguments, tones: Development, destination: Destination): Changes {
  const gamma = args.get(GAMMA);
  const development = { ...tones, maxval: args.get(MAXVAL), ...(gamma && { curve: gammaCurve(gamma) }) };
  return (destination.target === "pfm" ? toPfm : toIntegers)(args, development, destination);
}

function toIntegers(args: Arguments, development: Development, { target, path }: Destination): Changes {
  const options = { background: args.get(BACKGROUND), threshold: args.get(THRESHOLD) };
  const toBits = target === "pbm" || args.has(THRESHOLD);
  const losesAlpha = toBits || target === "ppm" || target === "pgm" || target === "pnm";
  const flat = losesAlpha || args.has(BACKGROUND);
  const toGray = target === "pgm" || args.has(GRAY);
  // The tone comes first, so that the background and the threshold mean what they will look like in the output.
  const developer = new Developer({
    ...development,
    keepsPlanes: (target === "pam" || target === "raw") && !flat && !toGray,
  });
  const steps = toBits
    ? [bitmap(options)]
    : flat
    ? [(toGray ? gray : opaque)(options)]
    : toGray
    ? [stepOf(lumaOnly)]
    : [];
  const transformer = new RowTransformer(transformsOf(steps));

  const [strip, added] = [args.has(STRIP), args.all(COMMENT)];
  const onScreen = typeof path === "string" && isStdout(path) && isTerminal("stdout");
  const commented = (header: Header): Header => {
    if (!strip && !onScreen && added.length === 0) return header;
    const comments = [...(strip ? [] : header.comments ?? []), ...added];
    return { ...header, comments: onScreen ? comments.map(printable) : comments };
  };

  let watchesAlpha = false;
  return {
    holds: holdsImage(development),
    push: (event, frame, sink, warn) =>
      forEachNow(developer.push(event, warn), (developed) => {
        if (developed._tag === "Header") watchesAlpha = losesAlpha && hasAlpha(developed.header);
        if (developed._tag === "Rows" && watchesAlpha && !isOpaque(developed.header, developed.data)) {
          watchesAlpha = false;
          warn(ALPHA_COMPOSITED);
        }
        return Effect.flatMapEager(Effect.fromResult(transformer.push(developed)), (changed) => {
          if (changed._tag === "Header") return sink.begin(commented(changed.header), frame);
          return changed._tag === "Rows" ? sink.rows(changed.data, isLastBatch(changed)) : Effect.void;
        });
      }),
  };
}

function toPfm(args: Arguments, development: Development): Changes {
  const flattening = transformsOf([opaque({ background: args.get(BACKGROUND) })]);
  const finished = (floats: FloatImage, full: number): FloatImage => {
    adjustFloats(floats, development, full);
    return args.has(GRAY) ? grayFloats(floats) : floats;
  };
  let assembler = new Assembler<Header>();
  return {
    holds: true,
    push(event, frame, sink, warn): Effect.Effect<void, WriteError> {
      if (event._tag === "Floats") return sink.floats(finished(event.image, 1), frame);
      if (event._tag === "Header") assembler = new Assembler();
      const image = assembler.push(event);
      if (!image) return Effect.void;
      if (hasAlpha(image) && !isOpaque(image, image.data)) warn(ALPHA_COMPOSITED);
      const flat = Effect.fromResult(transformImage(image, flattening));
      return Effect.flatMap(flat, (pixels) => sink.floats(finished(toFloats(pixels), image.maxval), frame));
    },
  };
}
