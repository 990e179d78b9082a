/** How the values of some steps are written in a flag. Each parser gives `undefined` for other text. */

import { isTransfer, type Transfer } from "../image/transfers.ts";
import { decimal, PIXEL_SIZE, realNumber, wholeNumber } from "../options/flag_values.ts";
import type { Color } from "./color.ts";
import type { Rectangle } from "./crop.ts";
import type { ResizeOptions } from "./resize.ts";
import { isRange, type SampleRange } from "./tone.ts";

export function parseRectangle(text: string): Rectangle | undefined {
  const [size, ...corner] = text.split("+");
  const parsed = PIXEL_SIZE.parse(size);
  const [x, y] = corner.length > 0 ? corner.map(wholeNumber(0).parse) : [0, 0];
  return parsed && x !== undefined && y !== undefined && corner.length < 3 ? { ...parsed, x, y } : undefined;
}

export function parseSize(text: string): ResizeOptions | undefined {
  if (text.endsWith("%")) {
    const percent = decimal((value) => value > 1e-300 && value < 1e300)(text.slice(0, -1));
    return percent === undefined ? undefined : { scale: percent / 100 };
  }
  const box = PIXEL_SIZE.parse(text.replace(/!$/, ""));
  if (box) return { ...box, fit: !text.endsWith("!") };
  const [width, height] = (/^(?:(\d+)x|x(\d+))$/i.exec(text)?.slice(1) ?? []).map((side = "") =>
    wholeNumber(1).parse(side)
  );
  return width || height ? { width, height } : undefined;
}

export function sizeText({ width, height, scale, fit }: ResizeOptions): string {
  if (scale !== undefined) return `${100 * scale}%`;
  return `${width ?? ""}x${height ?? ""}${width && height && !fit ? "!" : ""}`;
}

const NOT_FINITE = /* @__PURE__ */ new Map([["inf", Infinity], ["-inf", -Infinity], ["nan", NaN]]);

export function parseSample(text: string): number | undefined {
  return realNumber(text) ?? NOT_FINITE.get(text.toLowerCase().replace(/^\+|(?<=inf)inity$/g, ""));
}

export function parseRange(text: string): SampleRange | undefined {
  const ends = text.split(":").map((end) => realNumber(end) ?? NaN);
  return ends.length === 2 && isRange([ends[0], ends[1]]) ? [ends[0], ends[1]] : undefined;
}

export function parseTransfers(text: string): readonly [Transfer, Transfer] | undefined {
  const [from, to, ...more] = text.toLowerCase().split(":");
  return isTransfer(from) && isTransfer(to) && more.length === 0 ? [from, to] : undefined;
}

/** As CSS has them. */
export const NAMED_COLORS: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["white", "#fff"],
  ["black", "#000"],
  ["gray", "#808080"],
  ["red", "#f00"],
  ["green", "#008000"],
  ["blue", "#00f"],
]);

export function parseColor(text: string): Color | undefined {
  const name = text.toLowerCase();
  const hex = (NAMED_COLORS.get(name) ?? name).replace(/^#(\w)(\w)(\w)$/, "$1$1$2$2$3$3");
  // The `#` may be left out, because a shell takes it for a comment.
  const pairs = /^#?([\da-f]{2})([\da-f]{2})([\da-f]{2})$/.exec(hex)?.slice(1);
  const levels = pairs?.map((pair) => parseInt(pair, 16)) ?? text.split(/, ?/).map(wholeNumber(0, 255).parse);
  const [red, green, blue, ...more] = levels;
  return red === undefined || green === undefined || blue === undefined || more.length > 0
    ? undefined
    : [red, green, blue];
}
