import * as Result from "effect/Result";
import { withRemedies } from "../errors/remedy_help.ts";
import { hasAlpha, isOpaque } from "../image/channels.ts";
import type { Values } from "../image/image.ts";
import { WHITE } from "./color.ts";
import type { Transform } from "./pipeline.ts";

/** It changes nothing, but warns that the next step will remove transparency. */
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
