import * as Result from "effect/Result";
import { Arguments } from "../../src/cli/arguments/arguments.ts";
import { flagsIn } from "../../src/cli/arguments/flags.ts";
import { optionsOfCall } from "../../src/convert/options.ts";
import { checkOptions } from "../../src/options/check.ts";
import { asFlags } from "../../src/options/option.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { thrown } from "../helpers.ts";

const TABLE = optionsOfCall("convert");

/** From docs/cli.md and docs/library.md. */
const SAME = {
  "--raw 4x2:gray --stride 8": { raw: { width: 4, height: 2, layout: "gray", stride: 8 } },
  "--input-size 3x2 --input-maxval 9": { override: { width: 3, height: 2, maxval: 9 } },
  "--byte-order little --repair": { byteOrder: "little", mode: "repair" },
  "--strict --sbit --no-profile": { mode: "strict", significantBits: true, profile: false },
  "--max-header 100 --max-row 3M --max-image 2G": { limits: { header: 100, row: 3 * 2 ** 20, image: 2 ** 31 } },
  "--frame 0 --dpi 300 --comment a --comment b --strip": { frame: 0, dpi: 300, comment: ["a", "b"], strip: true },
  "--crop 4x3+2+1 --trim": { crop: { width: 4, height: 3, x: 2, y: 1 }, trim: true },
  "--flip --mirror --rotate 90": { flip: true, mirror: true, rotate: 90 },
  "--channels bgr --ignore 0": { channels: "bgr", ignore: 0 },
  "--resize 50% --filter nearest --no-enlarge": { resize: { scale: 0.5, filter: "nearest", enlarge: false } },
  "--resize 4x3": { resize: { width: 4, height: 3, fit: true } },
  "--resize 4x3!": { resize: { width: 4, height: 3, fit: false } },
  "--resize x3": { resize: { width: undefined, height: 3 } },
  "--normalize --gamma 2.2 --invert": { normalize: true, gamma: 2.2, invert: true },
  "--range -1:1 --transfer linear:srgb": { range: [-1, 1], transfer: ["linear", "srgb"] },
  "--colormap turbo --maxval 15 --background 1,2,3": { colormap: "turbo", maxval: 15, background: [1, 2, 3] },
  "--gray --threshold 0.25 --dither": { gray: true, threshold: 0.25, dither: true },
  "--plain --layout nv12 --quality 80 --fps 30": { plain: true, layout: "nv12", quality: 80, fps: 30 },
};

Deno.test("each flag gives its option, which passes its check and is printed as the same flag", () => {
  for (const [line, options] of Object.entries(SAME)) {
    const args = Result.getOrThrow(Arguments.parse(line.split(" "), flagsIn(TABLE)));
    assertEquals(Result.getOrThrow(args.options(TABLE)), options);
    checkOptions(options, TABLE);
    assertEquals(asFlags(options, TABLE).flat().join(" "), line);
  }
  const tried = Object.keys(SAME).flatMap((line) => line.split(" "));
  assertEquals(flagsIn(TABLE).filter(({ name }) => !tried.includes(`--${name}`)), []);
});

Deno.test("an option that asks for nothing prints no flag", () => {
  assertEquals(
    asFlags({ mode: "lenient", profile: true, flip: false, override: {}, comment: [], raw: undefined }, TABLE),
    [],
  );
});

function isAccepted(line: string): boolean {
  return Result.isSuccess(
    Result.flatMap(Arguments.parse(line.split(" "), flagsIn(TABLE)), (args) => args.options(TABLE)),
  );
}

Deno.test("a flag takes the values up to its limits, and needs the flag that it adds to", () => {
  const good = [
    ...["0", "90", "180", "270", "360", "-90"].map((degrees) => `--rotate ${degrees}`),
    ...["50%", "4x", "x3"].map((size) => `--resize ${size} --filter area`),
    "--fps 0.01",
    "--fps 50",
    "--quality 1",
    "--quality 100",
    "--background red",
    "--background fa0000",
    "--raw 2x1 --stride 6",
  ];
  const bad = [
    "--rotate 45",
    "--fps 0.009",
    "--fps 51",
    "--quality 0",
    "--quality 101",
    "--filter area",
    "--no-enlarge",
    ...["1,2", "1,x,3", "x,2,3", "1,2,256", "1,2,3,4"].map((color) => `--background ${color}`),
    "--stride 6",
    "--raw 2x1 --stride 5",
    "--raw 2x1:rgbtext --stride 6",
    "--max-image 0",
  ];
  assertEquals([good.filter((line) => !isAccepted(line)), bad.filter(isAccepted)], [[], []]);
});

Deno.test("of the values that override a header, only maxval ends at 65535", () => {
  checkOptions({ override: { width: 65536, height: 65536, maxval: 65535 } }, TABLE);
  assertMatch(
    thrown(() => checkOptions({ override: { maxval: 65536 } }, TABLE)).message,
    /^override\.maxval .* to 65535/,
  );
});
