/** The kinds of value that flags take. */

import type { Switch, ValueFlag } from "./option.ts";

type Kind<A> = Omit<ValueFlag<A>, keyof Switch>;

export function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): Kind<number> {
  return {
    placeholder: "N",
    expected: `a whole number from ${least} ${most === Number.MAX_SAFE_INTEGER ? "up" : `to ${most}`}`,
    parse: (text) => /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  };
}

/** `Number` alone would also take "", "0x10" and "Infinity". */
export function decimal(accepts: (value: number) => boolean): (text: string) => number | undefined {
  return (text) => /^(\d+\.?\d*|\.\d+)$/.test(text) && accepts(Number(text)) ? Number(text) : undefined;
}

/** It may have a sign and an exponent. */
export function realNumber(text: string): number | undefined {
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function oneOf<Name extends string>(names: readonly Name[]): Omit<Kind<Name>, "placeholder"> {
  return {
    expected: `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`,
    parse: (text) => names.find((name) => name === text.toLowerCase()),
  };
}

export const PIXEL_SIZE: Kind<{ width: number; height: number }> = {
  placeholder: "WxH",
  expected: "a width and a height from 1 up, such as 640x480",
  parse(text): { width: number; height: number } | undefined {
    const [width, height, ...more] = text.toLowerCase().split("x").map(wholeNumber(1).parse);
    return width && height && more.length === 0 ? { width, height } : undefined;
  },
};

/** For a flag that gives one field of an option. */
export function asField<Name extends string, A>(name: Name, kind: Kind<A>): Kind<Record<Name, A>>;
export function asField<A>(name: string, kind: Kind<A>): Kind<Record<string, A>> {
  const parse = (text: string): Record<string, A> | undefined => {
    const value = kind.parse(text);
    return value === undefined ? undefined : { [name]: value };
  };
  return { ...kind, parse };
}
