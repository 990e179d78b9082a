/** The error for an option that does not exist. It names the one that was probably meant. */

import { suggestion } from "../bytes/spelling.ts";
import { kindOf, listOf, quote } from "../bytes/text.ts";
import { InvalidOption } from "../errors/errors.ts";

/** By what our command or other libraries call an option: its name here, and how to write it if that is not clear. */
const ELSEWHERE: Readonly<Record<string, readonly [name: string, form?: string]>> = {
  format: ["to"],
  type: ["to"],
  repair: ["mode", 'mode: "repair"'],
  strict: ["mode", 'mode: "strict"'],
  width: ["resize", "resize: { width }"],
  height: ["resize", "resize: { height }"],
  size: ["resize", "resize: { width, height }"],
  scale: ["resize", "resize: { scale }"],
  fit: ["resize", "resize: { width, height, fit }"],
  filter: ["resize", "resize: { filter }"],
  noEnlarge: ["resize", "resize: { enlarge: false }"],
  enlarge: ["resize", "resize: { enlarge }"],
  stride: ["raw", "raw: { stride }"],
  inputSize: ["override", "override: { width, height }"],
  inputMaxval: ["override", "override: { maxval }"],
  maxHeader: ["limits", "limits: { header }"],
  maxRow: ["limits", "limits: { row }"],
  maxImage: ["limits", "limits: { image }"],
  pixFmt: ["layout"],
  sbit: ["significantBits"],
  noProfile: ["profile", "profile: false"],
  ignoreIcc: ["profile", "profile: false"],
  extract: ["crop"],
  flop: ["mirror"],
  negate: ["invert"],
  grayscale: ["gray"],
  depth: ["maxval"],
  density: ["dpi"],
  ascii: ["plain"],
  delay: ["fps"],
  page: ["frame"],
  w: ["width"],
  h: ["height"],
  left: ["x"],
  top: ["y"],
  kernel: ["filter"],
  withoutEnlargement: ["enlarge", "enlarge: false"],
};

/** `prefix` goes before the names of the fields of an option. */
export function unknownOption(name: string, known: readonly string[], prefix = ""): InvalidOption {
  const others = Object.keys(ELSEWHERE).filter((other) => known.includes(ELSEWHERE[other][0]));
  const nearest = suggestion(name, [...known, ...others]);
  const meant = (found: string): string => {
    const [own, form] = known.includes(found) ? [found] : ELSEWHERE[found];
    return form ? `{ ${form} }` : quote(prefix + own);
  };
  const advice = nearest === undefined
    ? `the options are ${listOf(known.map((each) => prefix + each), "and")}`
    : `did you mean ${meant(nearest)}?`;
  return new InvalidOption({ option: prefix + name, message: `there is no option ${quote(prefix + name)}; ${advice}` });
}

/** The value of an option must be an object that has no other fields than these. */
export function checkFields(option: string, value: object, known: readonly string[]): void {
  if (kindOf(value) !== "Object") {
    throw new InvalidOption({ option, value, expected: `an object with ${listOf(known, "or")}` });
  }
  for (const [name, field] of Object.entries(value)) {
    if (field !== undefined && !known.includes(name)) throw unknownOption(name, known, `${option}.`);
  }
}
