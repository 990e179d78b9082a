/** The counting of lines, against a simple model. */

import { Locator, type LocatorOptions } from "../../src/parser/locator.ts";
import { assertEquals } from "../assert.ts";
import { bytes, seeded } from "../helpers.ts";

/** docs/errors.md: "A line ends at LF, or at a lone CR before the first LF." */
function linesOf(text: string): string[] {
  const firstLf = text.includes("\n") ? text.indexOf("\n") : text.length;
  const early = text.slice(0, firstLf).split("\r");
  if (firstLf === text.length) return early;
  if (text[firstLf - 1] === "\r") early.pop();
  return [...early, ...text.slice(firstLf + 1).split("\n")];
}

function randomText(random: (below: number) => number): string {
  // Some bytes differ from LF in only one bit.
  const alphabet = ["\r\r\nab ", "\n\x0b\x8a\x08\xff\0ab", "\n", "ab\r", "\r\nabcdefghijklmnop"][random(5)];
  return Array.from({ length: random(2) ? random(20) : random(1500) }, () => alphabet[random(alphabet.length)]).join(
    "",
  );
}

/** As an input does, it forgets the bytes that have been released. */
function locatorOf(text: string, options: LocatorOptions = {}, misalignment = 0) {
  const data = bytes("x".repeat(misalignment), text).subarray(misalignment);
  const locator = new Locator((from, to) => data.subarray(from, to), options);
  const release = (at: number) => {
    locator.release(at);
    data.fill(0x21, 0, at);
  };
  return { locator, release };
}

Deno.test("lines and columns are right in any order of asking, while earlier bytes are released", () => {
  const random = seeded(1);
  for (let round = 0; round < 400; round++) {
    const text = randomText(random);
    const { locator, release } = locatorOf(text, {}, random(4));
    let floor = 0;
    for (let question = 0; question < 12; question++) {
      const at = floor + random(text.length - floor + 1);
      const lines = linesOf(text.slice(0, at));
      assertEquals(locator.locate(at), { offset: at, line: lines.length, column: lines.at(-1)!.length + 1 });
      if (random(3) === 0) locator.expectFrom(random(text.length + 1));
      if (random(5) === 0) release(floor += random(at - floor + 1));
    }
  }
});

Deno.test("long lines are counted without their line ends, and the first is placed in the original bytes", () => {
  const options = { longestLine: 3, originalLength: ({ length }: Uint8Array) => 2 * length };
  const text = "abc\r\nabc\r\n\nabcd\nab\nabcdefgh\nabc";
  const { locator } = locatorOf(text, options);
  assertEquals(locator.longLinesBefore(5), { count: 0, first: undefined });
  assertEquals(locator.longLinesBefore(text.length), { count: 2, first: { offset: 28, line: 4, column: 4 } });
  assertEquals(locator.locate(12), { offset: 24, line: 4, column: 2 });
});

Deno.test("a byte-order mark takes no column, and binary data has no lines", () => {
  const { locator } = locatorOf("\xef\xbb\xbfab\ncd");
  locator.skipMark(3);
  assertEquals([0, 3, 4, 7].map((at) => locator.locate(at).column), [1, 1, 2, 2]);
  locator.leaveText();
  assertEquals(locator.locate(8), { offset: 8 });
});

Deno.test("going back again and again does not count from the start each time", () => {
  const data = bytes("a\n".repeat(5000));
  let looked = 0;
  const locator = new Locator((from, to) => (looked += to - from, data.subarray(from, to)), {});
  for (let at = 0; at < data.length; at += 10) {
    locator.expectFrom(at);
    for (const distance of [8, 2, 8, 2]) locator.locate(at + distance);
  }
  assertEquals(looked < 4 * data.length, true);
});
