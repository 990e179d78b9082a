/** Putting other people's text and our own numbers into messages. */

const QUOTED_LENGTH = 32;

/** Escapes what a terminal would obey or a reader could not see. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u00a0]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return code < 0x100 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u{${code.toString(16)}}`;
  });
}

/** Printable, and short enough for a one-line message. */
export function clip(text: string): string {
  return text.length > QUOTED_LENGTH ? `${printable(text.slice(0, QUOTED_LENGTH))}...` : printable(text);
}

export function quote(text: string): string {
  return `"${clip(text)}"`;
}

export function linesOf(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b or c". */
export function listOf(items: readonly string[], word: "and" | "or"): string {
  return items.length > 1 ? `${items.slice(0, -1).join(", ")} ${word} ${items.at(-1)}` : items.join("");
}

/** The natural order of names: frame2 comes before frame10. */
export function compareNames(a: string, b: string): number {
  const [first, second] = [a, b].map((name) =>
    `${name.replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`
  );
  return first < second ? -1 : Number(first > second);
}

export function byteSize(bytes: number): string {
  const units = ["KiB", "MiB", "GiB", "TiB"];
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), units.length);
  return power < 1 ? plural(bytes, "byte") : `${Number((bytes / 1024 ** power).toFixed(1))} ${units[power - 1]}`;
}

/** The name of a value's class, in any realm. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** Whether something that a caller passed looks like an image. */
export function isImage(value: unknown): boolean {
  return typeof value === "object" && value !== null && "width" in value && "data" in value;
}

/** What a caller passed, in a few words. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (Array.isArray(value)) return `[${clip(value.slice(0, QUOTED_LENGTH).map(String).join(", "))}]`;
  if (Object(value) !== value) return String(value);
  if (isImage(value)) return "an image";
  return `${/^[AEIO]/.test(kindOf(value)) ? "an" : "a"} ${kindOf(value)}`;
}

/** A float as a person would write it: 0.2 rather than 0.20000000298023224. */
export function floatText(value: number): string {
  const digits = [6, 7, 8].find((digits) => Math.fround(Number(value.toPrecision(digits))) === value) ?? 9;
  return Object.is(value, -0) ? "-0" : String(Number(value.toPrecision(digits)));
}

/** So many bytes are enough to tell whether data is words. */
export const WORDS_EVIDENCE = 256;

/** Whether data is words that a program has printed. `data` is its start, one character a byte. */
export function looksLikeMessage(data: string): boolean {
  // A letter that is not English takes two to four bytes of UTF-8.
  const text = data.replace(/[\xc2-\xf4]([\x80-\xbf]{1,3}|$)/g, "x").replaceAll("\x1b", "");
  return /^[\t-\r -~]*$/.test(text) && /[a-z]{2}|\d%/i.test(text);
}
