/** Stands in for @std/assert: the functions of `node:assert/strict` that mean the same, under std's names. */

export {
  deepStrictEqual as assertEquals,
  match as assertMatch,
  notDeepStrictEqual as assertNotEquals,
  ok as assert,
  strictEqual as assertStrictEquals,
} from "node:assert/strict";
