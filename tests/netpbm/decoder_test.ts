/** The decoder alone, with a recovery that only says when it is called. */

import * as Effect from "effect/Effect";
import { drain, fromIterable, type Source } from "../../src/bytes/source.ts";
import { decodeNetpbm } from "../../src/netpbm/decoder.ts";
import { indexOfOpening } from "../../src/netpbm/grammar/magic.ts";
import { bundledRecovery } from "../../src/repair/bundled_recovery.ts";
import { assertEquals } from "../assert.ts";
import { bytes, failure } from "../helpers.ts";

/** The samples and notes that came, and then the call that ended the manual's reading, if one did. */
function outcome(file: string) {
  const seen: (string | number)[] = [];
  const stop = (call: string) => () => Effect.die(seen.push(call));
  const events = decodeNetpbm(bytes(file), {}, () => ({
    open: stop("open"),
    readHeader: stop("readHeader"),
    readRows: stop("readRows"),
    findImage: stop("findImage"),
    trustsHeaders: () => true,
    watch: () => ({ remember() {} }),
    endRaster: () => Effect.void,
  }));
  Effect.runSyncExit(drain(events, (event) =>
    Effect.sync(() => {
      if (event._tag === "Rows") seen.push(...event.data);
      if (event._tag === "Note" && event.kind === "nextImage") seen.push(`next at ${event.offset}`);
    })));
  return seen;
}

Deno.test("a correct file needs no recovery, also as Windows and the manual's example write it", () => {
  assertEquals(outcome("P6\n# a comment\n1 1\n255\nabc"), [97, 98, 99]);
  assertEquals(outcome("P3\r\n1 1\r\n255\r\n1 2 3 \r\n\r\n"), [1, 2, 3]);
  assertEquals(outcome("P2\n2 1\n15\n 0  15\n"), [0, 15]);
  assertEquals(outcome("P1\n2 1\n01\n"), [1, 0]);
  assertEquals(outcome("P7\nWIDTH 1\nHEIGHT 1\nDEPTH 1\nMAXVAL 255\nENDHDR\na"), [97]);
  assertEquals(outcome("P5 1 1 255\na".repeat(3) + "P5 2 1 255\nbc"), [
    97,
    "next at 12",
    97,
    "next at 24",
    97,
    "next at 36",
    98,
    99,
  ]);
});

Deno.test("the recovery is called where the manual's reading stops", () => {
  assertEquals(outcome("\nP5 1 1 255\na"), ["open"]);
  assertEquals(outcome("P5 1 x 255\na"), ["readHeader"]);
  assertEquals(outcome("P5 1 1 255\r\na"), ["readHeader"]);
  assertEquals(outcome("P5 1#c\n 1 255\na"), ["readHeader"]);
  assertEquals(outcome("P2 1 1 9\n# late\n1\n"), ["readHeader"]);
  assertEquals(outcome("P5 1 2 255\na"), [97, "readRows"]);
  assertEquals(outcome("P2 2 1 9 1\x0e 2 3 4 5 6\n"), ["readRows"]);
  assertEquals(outcome("P2 2 1 9 1 \x0e2 3 4 5 6\n"), ["readRows"]);
  assertEquals(outcome("P5 1 1 255\na\n"), [97, "findImage"]);
  assertEquals(outcome(`P2 1 1 9 1${" ".repeat(20)}2`), [1, "findImage"]);
  assertEquals(outcome("P5 1 1 255\na".repeat(2) + "p5 1 1 255\na").at(-1), "readHeader");
});

Deno.test("if the source fails, the warnings still come, and no rows that were made up", () => {
  const chunks = fromIterable([bytes("\xef\xbb\xbfP2 2 1 9 1")]);
  const unplugged: Source<Uint8Array, string> = Effect.flatMap(
    chunks,
    (chunk) => chunk ? Effect.succeed(chunk) : Effect.fail("unplugged"),
  );
  const tags: string[] = [];
  const events = decodeNetpbm(unplugged, { mode: "repair" }, bundledRecovery());
  assertEquals(failure(drain(events, ({ _tag }) => Effect.sync(() => void tags.push(_tag)))), "unplugged");
  assertEquals(new Set(tags), new Set(["Warning"]));
});

Deno.test("the start of an image is found only with the byte after its magic number", () => {
  assertEquals(["xP6\n", "xP6", "xP5\n", "PP6x P6#"].map((text) => indexOfOpening(bytes(text), "P6")), [1, -1, -1, 5]);
});
