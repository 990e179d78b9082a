/** What `convert` does to each image on its way to a destination. */

import * as Effect from "effect/Effect";
import { adjustFloats, Developer, type Development, holdsImage } from "../../../any_format/develop.ts";
import type { PictureEvent } from "../../../any_format/read.ts";
import { forEachResult } from "../../../bytes/eager.ts";
import { printable } from "../../../bytes/text.ts";
import type { Finding } from "../../../errors/diagnostic.ts";
import type { LimitExceeded } from "../../../errors/errors.ts";
import { Assembler } from "../../../image/assemble.ts";
import { hasAlpha, isOpaque } from "../../../image/channels.ts";
import type { FloatImage } from "../../../image/float_image.ts";
import type { Header } from "../../../image/image.ts";
import { isLastBatch } from "../../../image/rows.ts";
import { grayFloats, lumaOnly, opaqueFloats, WHITE } from "../../../transform/color.ts";
import { toFloats } from "../../../transform/floats.ts";
import { partsOf, stepOf } from "../../../transform/step.ts";
import { StepRunner, transformImage } from "../../../transform/step_runner.ts";
import { bitmap, gray, opaque } from "../../../transform/steps.ts";
import { gammaCurve } from "../../../transform/tone.ts";
import type { Arguments } from "../../arguments/arguments.ts";
import { isStdout } from "../../host/output.ts";
import { isTerminal } from "../../host/terminal.ts";
import type { Destination } from "../../images/destination.ts";
import type { ImageSink, WriteError } from "../../images/write_images.ts";
import { BACKGROUND, COMMENT, DITHER, DPI, GAMMA, GRAY, MAXVAL, STRIP, THRESHOLD } from "./flags.ts";

export interface Changes {
  /** All of an image must be in memory. */
  readonly holds: boolean;
  /** Takes the events of one image after another, and hands what becomes of them to the sink. Run the result next. */
  push(
    event: PictureEvent,
    frame: number,
    sink: ImageSink,
    warn: (warning: Finding) => void,
  ): Effect.Effect<void, WriteError | LimitExceeded>;
}

const ALPHA_COMPOSITED = {
  _tag: "AlphaComposited",
  message: "the output format has no transparency (alpha), so the image was placed on a background colour",
  help: "write PNG or PAM to keep alpha, or choose the colour with --background",
};

export function changesOf(args: Arguments, tones: Development, destination: Destination): Changes {
  const gamma = args.get(GAMMA);
  const development = { ...tones, maxval: args.get(MAXVAL), ...(gamma && { curve: gammaCurve(gamma) }) };
  return (destination.target === "pfm" ? toPfm : toIntegers)(args, development, destination);
}

function toIntegers(args: Arguments, development: Development, { target, path }: Destination): Changes {
  const options = { background: args.get(BACKGROUND), threshold: args.get(THRESHOLD), dither: args.has(DITHER) };
  const toBits = target === "pbm" || args.has(THRESHOLD) || options.dither;
  const losesAlpha = toBits || target === "ppm" || target === "pgm" || target === "pnm";
  const flat = losesAlpha || args.has(BACKGROUND);
  const toGray = target === "pgm" || args.has(GRAY);
  // The tone comes first, so that the background and the threshold mean what they will look like in the output.
  // A lower maxval comes last, so that gray is made from all the levels that the input has.
  const developer = new Developer({
    ...development,
    keepsPlanes: (target === "pam" || target === "raw") && !flat && !toGray,
    keepsPrecision: toGray,
  });
  const steps = toBits
    ? [bitmap(options)]
    : flat
    ? [(toGray ? gray : opaque)(options)]
    : toGray
    ? [stepOf(lumaOnly)]
    : [];
  const runner = new StepRunner(partsOf([...steps, stepOf({ maxval: development.maxval })]));
  const dpi = args.get(DPI);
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
      forEachResult(developer.push(event, warn), (developed) => {
        if (developed._tag === "Header") watchesAlpha = losesAlpha && hasAlpha(developed.header);
        if (developed._tag === "Rows" && watchesAlpha && !isOpaque(developed.header, developed.data)) {
          watchesAlpha = false;
          warn(ALPHA_COMPOSITED);
        }
        return forEachResult(runner.push(developed), (changed) => {
          if (changed._tag === "Header") {
            return sink.begin(commented(dpi ? { ...changed.header, dpi } : changed.header), frame);
          }
          return changed._tag === "Rows" ? sink.rows(changed.data, isLastBatch(changed)) : Effect.void;
        });
      }),
  };
}

function toPfm(args: Arguments, development: Development): Changes {
  const background = args.get(BACKGROUND) ?? WHITE;
  const flattening = partsOf([opaque({ background })]);
  const finished = (floats: FloatImage, full: number): FloatImage => {
    adjustFloats(floats, development, full);
    return args.has(GRAY) ? grayFloats(floats) : floats;
  };
  let assembler = new Assembler<Header>();
  return {
    holds: true,
    push(event, frame, sink, warn): Effect.Effect<void, WriteError | LimitExceeded> {
      if (event._tag === "Floats") {
        const { channels, data } = event.image;
        if (channels === 4 && data.some((sample, i) => i % 4 === 3 && sample !== 1)) warn(ALPHA_COMPOSITED);
        return sink.floats(finished(opaqueFloats(event.image, background), 1), frame);
      }
      if (event._tag === "Header") assembler = new Assembler();
      const image = assembler.push(event);
      if (!image) return Effect.void;
      if (hasAlpha(image) && !isOpaque(image, image.data)) warn(ALPHA_COMPOSITED);
      const flat = Effect.fromResult(transformImage(image, flattening));
      return Effect.flatMap(flat, (pixels) => sink.floats(finished(toFloats(pixels), image.maxval), frame));
    },
  };
}
