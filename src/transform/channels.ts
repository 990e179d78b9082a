import * as Result from "effect/Result";
import { InvalidOption, type UnsupportedFormat } from "../errors/errors.ts";
import { type Layout, requireLayout } from "../image/channels.ts";
import { pickChannels } from "../image/samples.ts";
import { widen, withChannels } from "./color.ts";
import type { Transform } from "./pipeline.ts";
import { refuseImage, type Step, stepOf } from "./step.ts";
import { visible } from "./visible.ts";

export const CHANNEL_LETTERS = "one to four of the letters r, g, b and a, such as bgr";

export function isChannelLetters(letters: string): boolean {
  return typeof letters === "string" && /^[rgba]{1,4}$/.test(letters);
}

/**
 * Chooses and orders channels, as `pamchannel` does. One letter gives gray, and `bgr` exchanges red and blue. Of two or
 * four letters, the last becomes alpha. In a gray image `r`, `g` and `b` are all its gray, and a missing `a` is opaque.
 */
export function channels(letters: string): Step<UnsupportedFormat> {
  refuseImage("channels", letters);
  if (!isChannelLetters(letters)) {
    throw new InvalidOption({ option: "channels", value: letters, expected: CHANNEL_LETTERS });
  }
  return stepOf(visible, widen({ colors: 1, alpha: letters.includes("a") }), picked(letters));
}

function picked(letters: string): Transform<UnsupportedFormat> {
  return (header) =>
    Result.map(requireLayout(header), (layout) => {
      const order = [...letters].map((letter) => indexOf(letter, layout));
      if (order.length === header.channels && order.every((from, to) => from === to)) return undefined;
      return withChannels(
        header,
        order.length,
        (source, target) => pickChannels(source, header.channels, order, target),
      );
    });
}

function indexOf(letter: string, { colors }: Layout): number {
  if (letter === "a") return colors;
  return colors === 1 ? 0 : "rgb".indexOf(letter);
}
