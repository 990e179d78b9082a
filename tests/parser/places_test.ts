import * as Effect from "effect/Effect";
import { fromIterable } from "../../src/bytes/source.ts";
import { Input } from "../../src/parser/input.ts";
import { binaryPlace, textPlace, trailingData } from "../../src/parser/places.ts";
import { assertEquals } from "../assert.ts";
import { bytes, split } from "../helpers.ts";

/** The marked part is in brackets. */
function marked({ excerpt }: { excerpt?: { text: string; start: number; length: number } }) {
  if (!excerpt) return undefined;
  const { text, start, length } = excerpt;
  return `${text.slice(0, start)}[${text.slice(start, start + length).padEnd(length)}]${text.slice(start + length)}`;
}

function shown(text: string, at: number, length?: number) {
  const [whole, inBytes] = [bytes(text), fromIterable(split(bytes(text), [1]))].map((source) => {
    const input = new Input(source);
    Effect.runSync(input.fill(at));
    return Effect.runSync(textPlace(input, at, length));
  });
  assertEquals(inBytes, whole);
  return marked(whole);
}

Deno.test("a place in text shows its line, with 32 bytes on each side, however the input is split", () => {
  const side = "x".repeat(32);
  assertEquals(shown("one\ntwo\tthree\r\nfour", 8, 5), "two [three]");
  assertEquals(shown("abc", 1), "a[b]c");
  assertEquals(shown("ab\ncd", 2), "ab[ ]");
  assertEquals(shown("\n\n", 1), undefined);
  assertEquals(shown(`${side}!${side}`, 32), `${side}[!]${side}`);
  assertEquals(shown(`y${side}!${side}y`, 33), `...${side}[!]${side}...`);
  assertEquals(shown(`${side}yz`, 0, 100), `[${side}]yz`);
});

Deno.test("a place in text waits for the end of its line, and no further than it shows", () => {
  for (const [text, needed] of [["ab\ncd", 3], ["x".repeat(99), 34]] as const) {
    const input = new Input(fromIterable(split(bytes(text), [1])));
    Effect.runSync(textPlace(input));
    assertEquals(input.available, needed);
  }
});

Deno.test("a place in binary data shows up to 8 bytes before it and of it, and none after it", () => {
  const input = new Input(Uint8Array.from({ length: 32 }, (_, i) => i));
  assertEquals(marked(binaryPlace(input, 10, 2)), "02 03 04 05 06 07 08 09 [0a 0b]");
  assertEquals(marked(binaryPlace(input, 10, 20, 9)), "09 [0a 0b 0c 0d 0e 0f 10 11]");
  assertEquals(marked(binaryPlace(input)), "[00]");
  assertEquals(binaryPlace(input, 32, 0, 31).excerpt, { kind: "hex", text: "1f", start: 3, length: 1 });
  assertEquals(binaryPlace(input, 32, 0, 32), { offset: 32, imageIndex: 0 });
  assertEquals(trailingData(input, "PNG").unread, true);
});
