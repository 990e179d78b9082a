/** Makes inputs by damaging good, odd and broken files. The same number always gives the same input. */

import { encodeSync, type Format } from "../../mod.ts";
import { casesIn } from "../cases.ts";
import { bytes, fixture, noise, seeded, text, utf16 } from "../helpers.ts";

type Random = (below: number) => number;

const CASES = ["cases", "mistakes"].flatMap(casesIn).map(([path]) => fixture(path));

// deno-fmt-ignore
const TOKENS = [
  " ", "\n", "\r", "\r\n", "\t", "\v", "\f", " \n", "#", "# c\n", "#c\r", "#\r\n", "0", "1", "9", "255", "256", "65535",
  "65536", "-", "+", "-0", ".", ".5", "e9", "nan", "inf", "-1.#IND", "4294967297", "9".repeat(30), "0".repeat(300),
  "x".repeat(300), " ".repeat(90), "P1", "P2 ", "P3\n", "P4 ", "P5\n", "P6\n", "P7\n", "p6 ", "P5 1 1 255\nA",
  "ENDHDR\n", "WIDTH 2\n", "DEPTH 1\n", "TUPLTYPE ", "\xef\xbb\xbf", "\xff\xfe", "\xc3\x88", "\xc2", "\0", "\x1b[2J",
  ",", ", ", "(", ")", ".0", "0,5", "\x1a", "\x1b[33m", "undefined", "row 3\n", "\rLeft: 2 ", " 255", "?",
];

function pick<A>(random: Random, choices: readonly A[]): A {
  return choices[random(choices.length)];
}

function seedFile(random: Random): Uint8Array {
  if (random(2) === 0) return pick(random, CASES);
  const format = pick<Format>(random, ["pbm", "pgm", "ppm", "pam"]);
  const channels = format === "pam" ? 1 + random(5) : format === "ppm" ? 3 : 1;
  const maxval = format === "pbm" ? 1 : pick(random, [1, 13, 100, 255, 255, 256, 3000, 65535]);
  const picture = noise(1 + random(11), 1 + random(5), channels, maxval, random(1e9));
  return encodeSync(picture, { format, plain: format !== "pam" && random(2) === 0 });
}

const MUTATIONS: ((file: string, at: number, random: Random) => string)[] = [
  (file, at, random) => file.slice(0, at) + pick(random, TOKENS) + file.slice(at),
  (file, at, random) => file.slice(0, at) + pick(random, TOKENS) + file.slice(at + 1),
  (file, at, random) => file.slice(0, at) + pick(random, TOKENS.slice(0, 12)) + file.slice(at),
  (file, at, random) => file.slice(0, at) + String.fromCharCode(random(256)) + file.slice(at + 1),
  (file, at, random) => file.slice(0, at) + file.slice(at + 1 + random(4)),
  (file, _, random) => file.slice(0, random(file.length + 1)),
  (file, _, random) => file + pick(random, TOKENS),
  (file, _, random) => file + text(seedFile(random)),
  (file) => file + file,
  (file, _, random) => file.replaceAll("\n", pick(random, ["\r\n", "\r\n", "\r", " \n"])),
  (file, _, random) => file.replace(/^P\d/, `P${1 + random(7)}`),
  (file) => text(new TextEncoder().encode(file)),
  (file, _, random) => text(utf16(pick(random, ["", "\ufeff"]) + file, pick(random, ["le", "be"]))),
];

export function mutant(number: number): { input: Uint8Array; chunkSizes: number[] } {
  const random = seeded(Math.imul(number, 0x2c1b3c6d));
  let file = text(seedFile(random));
  for (let steps = 1 + random(3); steps > 0; steps--) {
    // Half of the damage goes to the header, where most of the rules are.
    file = pick(random, MUTATIONS)(file, random(random(2) === 0 ? 16 : file.length + 1), random);
  }
  return { input: bytes(file), chunkSizes: random(3) === 0 ? [1] : [1 + random(4), 1 + random(60), 1 + random(9)] };
}
