/** Transforms that change nothing, but warn of what the next step will lose. */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import { hasAlpha, isOpaque } from "../image/channels.ts";
import { imageSamples, type Values } from "../image/image.ts";
import { colorRange } from "./floats.ts";
import type { Transform } from "./pipeline.ts";
import type { SampleRange } from "./tone.ts";

export const warnIfClamped: Transform = (header, { warn, imageIndex }) => {
  if (!header.floats || !warn) return Result.succeed(undefined);
  let left: number = imageSamples(header);
  let span: SampleRange | undefined = undefined;
  const push = (data: Values): Values[] => {
    span = colorRange({ ...header, data }, span);
    if ((left -= data.length) > 0 || !span || (span[0] >= 0 && span[1] <= 1)) return [data];
    warn({
      _tag: "ClampedSamples",
      imageIndex,
      message: `the samples run from ${span.map(floatText).join(" to ")}, and those outside 0 to 1 were clamped`,
      help:
        (span[0] >= 0 && span[1] >= 32 && span[1] <= 256 ? "if 255 is meant to be white, pass --range 0:255; " : "") +
        "to keep all of them, pass --normalize; to choose the range, pass --range LO:HI; to clamp without this warning, pass --range 0:1",
    });
    return [data];
  };
  return Result.succeed({ header, push });
};

export const warnIfTransparent: Transform = (header, { warn }) => {
  if (!hasAlpha(header) || !warn) return Result.succeed(undefined);
  let warned = false;
  const push = (rows: Values): Values[] => {
    if (warned || isOpaque(header, rows)) return [rows];
    warned = true;
    warn({
      _tag: "AlphaComposited",
      message: "the output format has no transparency (alpha), so the image was placed on a background colour",
      help: "write PNG or PAM to keep alpha, or choose the colour with --background",
    });
    return [rows];
  };
  return Result.succeed({ header, push });
};
