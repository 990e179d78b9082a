/** Transforms that change nothing, but warn of what the next step will lose. */

import * as Result from "effect/Result";
import { floatText } from "../bytes/text.ts";
import type { Remedy } from "../errors/remedy.ts";
import { withRemedies } from "../errors/remedy_help.ts";
import { hasAlpha, isOpaque } from "../image/channels.ts";
import { imageSamples, type Values } from "../image/image.ts";
import { WHITE } from "./color.ts";
import { colorRange } from "./floats.ts";
import type { Transform } from "./pipeline.ts";
import type { SampleRange } from "./tone.ts";

const AS_BYTES: Remedy = { purpose: "make 255 white", options: { range: [0, 255] } };

const RANGES: readonly Remedy[] = [
  { purpose: "keep all of them", options: { normalize: true } },
  { purpose: "clamp without this warning", options: { range: [0, 1] } },
];

export const warnIfClamped: Transform = (header, { warn, imageIndex }) => {
  if (!header.floats || header.wereIntegers || !warn) return Result.succeed(undefined);
  let left: number = imageSamples(header);
  let span: SampleRange | undefined = undefined;
  const push = (data: Values): Values[] => {
    span = colorRange({ ...header, data }, span);
    if ((left -= data.length) > 0 || !span || (span[0] >= 0 && span[1] <= 1)) return [data];
    const found = {
      message: `the samples run from ${span.map(floatText).join(" to ")}, and those outside 0 to 1 were clamped`,
      help: "",
    };
    const mayBeBytes = span[0] >= 0 && span[1] >= 32 && span[1] <= 256;
    warn({ _tag: "ClampedSamples", imageIndex, ...withRemedies(found, mayBeBytes ? [AS_BYTES, ...RANGES] : RANGES) });
    return [data];
  };
  return Result.succeed({ header, push });
};

export const warnIfTransparent: Transform = (header, { warn, imageIndex }) => {
  if (!hasAlpha(header) || !warn) return Result.succeed(undefined);
  let warned = false;
  const push = (rows: Values): Values[] => {
    if (warned || isOpaque(header, rows)) return [rows];
    warned = true;
    const found = {
      message: "the output format has no transparency (alpha), so the image was placed on white",
      help: "write PNG or PAM to keep alpha",
    };
    const remedy = { purpose: "choose the colour behind it", options: { background: WHITE } };
    warn({ _tag: "AlphaComposited", imageIndex, ...withRemedies(found, [remedy]) });
    return [rows];
  };
  return Result.succeed({ header, push });
};
