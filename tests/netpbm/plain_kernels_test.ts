/** Slower code reads what a kernel leaves. So only here does it show if a kernel stops too early. */

import { scanDecimals } from "../../src/netpbm/raster/plain_kernels.ts";
import { assertEquals } from "../assert.ts";
import { bytes } from "../helpers.ts";

function scanned(text: string) {
  const target = new Uint16Array(8);
  const scan = { index: 0, filled: 0 };
  scanDecimals(bytes(text, " ".repeat(8)), target, 65535, scan);
  return [...target.subarray(0, scan.filled)];
}

Deno.test("the kernel reads numbers of every length between any whitespace, and stops at anything else", () => {
  assertEquals(scanned("0 19\t255\r\n1023\v65535\f 007"), [0, 19, 255, 1023, 65535, 7]);
  for (const other of ["\x08", "\x0e", "/", ":", "65536 "]) {
    assertEquals(scanned(`1 ${other}2`), [1], other);
    assertEquals(scanned(`1 2${other}`), [1], other);
  }
});
