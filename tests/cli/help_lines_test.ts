/** Each help line that names a flag or a command leads to the right result. */

import { gzipSync } from "node:zlib";
import { encodeSync, generate } from "../../mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { bytes, text } from "../helpers.ts";
import { scene } from "../scenes.ts";
import { AS_GIVEN, followHelp, type HelpCase } from "./follow_help.ts";
import { BRIGHT, cliTest, GREEN, RED, UNIX } from "./harness.ts";

const picture = generate({ width: 48, height: 32 }, (x, y) => [5 * x, 128 + 100 * Math.sin(x / 4), 3 * y]);
const smooth = text(encodeSync(picture));
const floats = (...samples: number[]) => new Uint8Array(Float32Array.from(samples).buffer);
const deep = Array.from({ length: 1024 }, (_, i) => 1000 + 37 * (i >> 5) + (i & 31));

const FILES = {
  "red.ppm": RED,
  "green.ppm": GREEN,
  "two.ppm": RED + GREEN,
  "bright.ppm": BRIGHT,
  "smooth.ppm": smooth,
  "smooth.png": encodePngSync(picture),
  "no-end.png": encodePngSync(picture).slice(0, -12),
  "exchanged.ppm": smooth.replace("48 32", "32 48"),
  "tall.ppm": smooth.replace("48 32", "48 20"),
  "deep.pgm": `P2 32 32 65535\n${deep.join("\n")}\n`,
  "little.pgm": bytes("P5 32 32 65535\n", new Uint8Array(Uint16Array.from(deep).buffer)),
  "over.pgm": "P2 4 1 255 10 20 300 400\n",
  "wide.pfm": bytes("Pf\n2 1\n-1\n", floats(0, 4)),
  "photoshop.pfm": bytes("Pf\n1\n2\n-1\n", floats(0, 1)),
  "remark.pam": "P7\nWIDTH 1 # pixels\nHEIGHT 1\nDEPTH 3\nMAXVAL 255\nENDHDR\n\xff\0\0",
  "alpha.pam": "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n\0\0\0\0",
  "rgba.raw": "\xff\0\0\xff",
  "scene.ppm": encodeSync(scene(1)),
  "scene.bin": Uint8Array.from(scene(1).data),
  "padded.bin": "\x01\x02.\x03\x04.\x05\x06.",
  "swapped.pfm": bytes("Pf\n2 1\n1\n", floats(0.2, 0.6)),
  "bytes.pfm": bytes("Pf\n2 1\n-1\n", floats(51, 200)),
  "both.ppm": text(encodeSync(scene(1), { plain: true })).replace("120 68", "68 120").replace(
    /\n255\n\d+/,
    "\n255\n300",
  ),
  "packed": gzipSync(bytes("\xff\0\0")),
  "my folder/a.ppm": RED,
};

const is = (file: string, text: string) => `test "$(echo $(ppm convert ${file} - --plain --strip))" = "${text}"`;

const CASES: Record<string, HelpCase> = {
  "--repair": {
    mistake: "ppm convert bright.ppm out.ppm",
    advice: /pass (--repair)/,
    verify: is("out.ppm", "P3 2 1 255 1 2 3 255 255 12"),
  },
  "--input-maxval": {
    mistake: "ppm convert over.pgm out.pgm",
    advice: /pass (--input-maxval \d+)/,
    verify: is("out.pgm", "P2 4 1 400 10 20 300 400"),
  },
  "--input-size for extra rows": {
    mistake: "ppm convert tall.ppm out.ppm",
    advice: /(--input-size \d+x\d+)/,
    verify: "cmp out.ppm smooth.ppm",
  },
  "--input-size from check": {
    mistake: "ppm check exchanged.ppm",
    advice: /(--input-size \d+x\d+)/,
    follow: (flag) => `ppm convert exchanged.ppm out.ppm ${flag}`,
    verify: "cmp out.ppm smooth.ppm",
  },
  "--byte-order from check": {
    mistake: "ppm check little.pgm",
    advice: /(--byte-order \w+)/,
    follow: (flag) => `ppm convert little.pgm out.pgm ${flag}`,
    verify: "ppm diff out.pgm deep.pgm",
  },
  "--input-size for a file that is too bright as well": {
    mistake: "ppm convert both.ppm out.ppm",
    advice: /(--input-size \S+ --repair)/,
    verify: "ppm diff out.ppm scene.ppm --allow 1",
  },
  "the measured --raw": {
    mistake: "ppm convert scene.bin out.ppm",
    advice: /pass (--raw \S+)/,
    verify: "cmp out.ppm scene.ppm",
  },
  "--stride": {
    mistake: "ppm convert padded.bin out.pgm --raw 2x3:gray",
    advice: /(--stride \d+)/,
    verify: is("out.pgm", "P2 2 3 255 1 2 3 4 5 6"),
  },
  "--byte-order for a PFM": {
    mistake: "ppm convert swapped.pfm out.pgm --maxval 255",
    advice: /(--byte-order \w+)/,
    verify: is("out.pgm", "P2 2 1 255 51 153"),
  },
  "--range 0:255": {
    mistake: "ppm convert bytes.pfm out.pgm --maxval 255",
    advice: /pass (--range [\d:]+);/,
    verify: is("out.pgm", "P2 2 1 255 51 200"),
  },
  "--max-row": {
    mistake: "ppm convert smooth.ppm out.ppm --max-row 100",
    advice: /pass (--max-row \S+)/,
    verify: "cmp out.ppm smooth.ppm",
  },
  "--frame for PNG": {
    mistake: "ppm convert two.ppm out.png",
    advice: /pass (--frame 0)/,
    verify: "ppm diff out.png red.ppm",
  },
  "a numbered name": {
    mistake: "ppm convert two.ppm out.png",
    advice: /such as (\S+)/,
    follow: (name) => `ppm convert two.ppm ${name}`,
    verify: "ppm diff frame-1.png green.ppm",
  },
  "several images under --out-dir": {
    mistake: "ppm convert two.ppm --to png --out-dir new",
    advice: /alone: (.*?);/,
    follow: AS_GIVEN,
    verify: "ppm diff frame-1.png green.ppm",
  },
  "the last frame": {
    mistake: "ppm convert two.ppm out.ppm --frame 7",
    advice: /pass (--frame \d+)/,
    follow: (flag) => `ppm convert two.ppm out.ppm ${flag}`,
    verify: "cmp out.ppm green.ppm",
  },
  "a directory as input": {
    mistake: "ppm convert 'my folder' out.png",
    advice: /in it: (.*)/,
    follow: AS_GIVEN,
    verify: "ppm diff converted/a.png red.ppm",
  },
  "a directory for a format that holds one image": {
    mistake: "ppm convert 'my folder' spin.png",
    advice: /a PNG file holds one image[^]*write to (\S+);/,
    follow: (name) => `ppm convert 'my folder' ${name}`,
    verify: "ppm diff spin.gif red.ppm",
  },
  "a directory, with a flag that a GIF has no use for": {
    mistake: "ppm convert 'my folder' spin.jpg --quality 100",
    advice: /help: to convert the images in it: (.*)/,
    follow: AS_GIVEN,
    verify: "ppm diff converted/a.jpg red.ppm --tolerance 2",
  },
  "a directory as output": {
    mistake: "ppm convert green.ppm 'my folder'",
    advice: /into it: (.*)/,
    follow: AS_GIVEN,
    verify: "ppm diff 'my folder/green.png' green.ppm",
  },
  "a missing folder": {
    mistake: "ppm convert red.ppm a/b/out.png",
    advice: /first: (.*)/,
    follow: (command, mistake) => `${command}; ${mistake}`,
    verify: "ppm diff a/b/out.png red.ppm",
  },
  "--force": {
    mistake: "ppm convert red.ppm smooth.ppm --to pam",
    advice: /pass (--force)/,
    verify: "ppm diff smooth.ppm red.ppm",
  },
  "check of a PNG": { mistake: "ppm check smooth.png", advice: /run (ppm .*)/, follow: AS_GIVEN, verify: "true" },
  "a PNG with no end": {
    mistake: "ppm info no-end.png",
    advice: /(ppm convert) writes/,
    follow: (command) => `${command} no-end.png out.png`,
    verify: "ppm diff out.png smooth.ppm --strict",
  },
  "a PAM header": {
    mistake: "ppm check remark.pam",
    advice: /(ppm convert) (?:re)?writes/,
    follow: (command) => `${command} remark.pam out.pam`,
    verify: "ppm check out.pam; ppm diff out.pam red.ppm",
  },
  "--background": {
    mistake: "ppm convert alpha.pam out.ppm",
    advice: /pass (--background)/,
    follow: (flag, mistake) => `${mistake} ${flag} '#ff0000'`,
    verify: "cmp out.ppm red.ppm",
  },
  "--normalize": {
    mistake: "ppm convert wide.pfm out.pgm",
    advice: /pass (--normalize)/,
    verify: is("out.pgm", "P2 2 1 255 0 255"),
  },
  "--flip": {
    mistake: "ppm convert photoshop.pfm out.pgm",
    advice: /pass (--flip)/,
    verify: is("out.pgm", "P2 1 2 255 0 255"),
  },
  "another raw layout": {
    mistake: "ppm convert rgba.raw out.pam --raw 1x1",
    advice: /pass (--raw [\w:]+)/,
    follow: (flag) => `ppm convert rgba.raw out.pam ${flag}`,
    verify: "ppm diff out.pam red.ppm",
  },
  "--raw on a Netpbm file": {
    mistake: "ppm convert smooth.ppm out.ppm --raw 48x32",
    advice: /Netpbm header[^]*leave out (--raw)/,
    follow: () => "ppm convert smooth.ppm out.ppm",
    verify: "cmp out.ppm smooth.ppm",
  },
  "--raw on gzip data": {
    mistake: "cat packed | ppm convert - out.ppm --raw 1x1",
    advice: /through (gunzip)/,
    follow: (command, mistake) => mistake.replace("|", `| ${command} |`),
    verify: "cmp out.ppm red.ppm",
  },
  "gzip output": {
    mistake: "ppm convert red.ppm out.ppm.gz",
    advice: /to gzip: (.*)/,
    follow: AS_GIVEN,
    verify: "gunzip < out.ppm.gz | cmp - red.ppm",
  },
  "Deno's permission": {
    mistake: '"$DENO" run -R --allow-write=out.png "$CLI" convert red.ppm out.png',
    advice: /with (--allow-write\S+)/,
    follow: (flag, mistake) => mistake.replace("--allow-write=out.png", flag),
    verify: "ppm diff out.png red.ppm",
  },
};

for (const [name, helpCase] of Object.entries(CASES)) {
  cliTest(`help can be followed: ${name}`, (box) => {
    box.write(FILES);
    return followHelp(box, helpCase);
  }, UNIX);
}
