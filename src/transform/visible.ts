/** Brings a PAM's channels to those that can be looked at: gray or RGB, with or without alpha. */

import * as Result from "effect/Result";
import { isCmyk, meaningfulChannels } from "../image/channels.ts";
import type { Values } from "../image/image.ts";
import { pickChannels } from "../image/samples.ts";
import type { Transform } from "./pipeline.ts";

/** Drops the planes beyond those of the tuple type, as pam(5) advises, and turns CMYK into RGB. */
export const visible: Transform = (header) => {
  const { channels, maxval } = header;
  if (isCmyk(header)) {
    return Result.succeed({
      header: { ...header, channels: channels - 1, tupleType: channels === 5 ? "RGB_ALPHA" : "RGB" },
      run: (source, target) => inksToLight(source, channels, maxval, target),
    });
  }
  const kept = meaningfulChannels(header);
  if (kept === channels) return Result.succeed(undefined);
  const order = Array.from({ length: kept }, (_, channel) => channel);
  return Result.succeed({
    header: { ...header, channels: kept },
    run: (source, target) => pickChannels(source, channels, order, target),
  });
};

/** Red is (1 - cyan)(1 - black), and so on. No profile is used. */
function inksToLight(source: Values, channels: number, maxval: number, target: Values): void {
  for (let from = 0, to = 0; from < source.length; from += channels) {
    const paper = (maxval - source[from + 3]) / maxval;
    for (let c = 0; c < 3; c++) target[to++] = (maxval - source[from + c]) * paper + 0.5;
    if (channels === 5) target[to++] = source[from + 4];
  }
}
