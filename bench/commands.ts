/** Whole commands, file to file, against the C tools and an earlier release. */

import { buildBoth } from "./builds.ts";
import { input, type InputName } from "./inputs.ts";
import { MANY_ROUNDS, median, raceCommands } from "./race.ts";
import { BASELINE, byNetpbm, PPM, shell } from "./shell.ts";
import { against, heading, milliseconds, row } from "./table.ts";

interface Job {
  readonly name: string;
  /** How ours is started. By default from the source, on Deno. */
  readonly ppm?: string;
  readonly input: InputName;
  readonly output: string;
  readonly flags?: string;
  /** By name. `IN` and `OUT` stand for the files. */
  readonly peers: Readonly<Record<string, string>>;
  /** Prints what our output must come to. By default that is the input. */
  readonly reference?: string;
  /** How far a sample may be from the reference. */
  readonly tolerance?: number;
  readonly target?: number;
  readonly rounds?: number;
}

const FFMPEG = "ffmpeg -v error -i IN";
const ANY_TO_ANY = { ImageMagick: "convert IN OUT", vips: "vips copy IN OUT", ffmpeg: `${FFMPEG} OUT` };

const LARGE_JOBS: readonly Job[] = [
  {
    name: "P3 to P6",
    input: "plain.ppm",
    output: "out.ppm",
    peers: { pamtopnm: "pamtopnm IN > OUT", ...ANY_TO_ANY },
    target: 0.5,
  },
  {
    name: "P6 to P3",
    input: "photo.ppm",
    output: "out.ppm",
    flags: "--plain",
    peers: {
      pnmtoplainpnm: "pnmtoplainpnm IN > OUT",
      ImageMagick: "convert IN -compress none OUT",
      vips: "vips ppmsave IN OUT --ascii",
    },
    target: 0.2,
  },
  {
    name: "P6 to PNG",
    input: "photo.ppm",
    output: "out.png",
    peers: { pnmtopng: "pnmtopng -force IN > OUT", ...ANY_TO_ANY },
    target: 0.45,
  },
  {
    name: "16 to 8 bits",
    input: "photo16.ppm",
    output: "out.ppm",
    flags: "--maxval 255",
    peers: {
      pamdepth: "pamdepth 255 IN > OUT",
      ImageMagick: "convert IN -depth 8 OUT",
      ffmpeg: `${FFMPEG} -pix_fmt rgb24 OUT`,
    },
    reference: "pamdepth 255 IN",
  },
  {
    name: "linear to BT.709",
    input: "photo.ppm",
    output: "out.ppm",
    flags: "--transfer linear:bt709",
    peers: { pnmgamma: "pnmgamma -lineartobt709 IN > OUT" },
    reference: "pnmgamma -lineartobt709 IN",
    tolerance: 1,
  },
  {
    name: "to gray",
    input: "photo.ppm",
    output: "out.pgm",
    peers: { ppmtopgm: "ppmtopgm IN > OUT", ImageMagick: "convert IN OUT", ffmpeg: `${FFMPEG} OUT` },
    reference: "ppmtopgm IN",
    tolerance: 1,
  },
  {
    name: "PNG to P6",
    input: "photo.png",
    output: "out.ppm",
    peers: { pngtopam: "pngtopam IN > OUT", ...ANY_TO_ANY },
    reference: "pngtopam IN",
    target: 1.6,
  },
  {
    name: "PNG to P6, 120 megapixels",
    input: "photo-x10.png",
    output: "out.ppm",
    peers: { vips: ANY_TO_ANY.vips },
    reference: "pngtopam IN",
    target: 1.1,
  },
];

/** Node reads that file of certificates at every start, which takes longer than some of these jobs. */
const NODE = "env -u NODE_EXTRA_CA_CERTS node";
const ON_NODE = `${NODE} "$PROJECT/bin/ppm.js"`;
const RENDER = { input: "small.ppm", output: "out.png", rounds: MANY_ROUNDS } as const;

const SMALL_JOBS: readonly Job[] = [
  {
    ...RENDER,
    name: "400 x 225 P3 to PNG, on Node",
    ppm: ON_NODE,
    peers: { "0.1.0": `${NODE} release/bin/ppm.js convert IN OUT` },
    target: 0.45,
  },
  {
    ...RENDER,
    name: "the same, on Deno",
    peers: { "0.1.0": '"$DENO" run -RW release/cli.ts convert IN OUT' },
    target: 0.8,
  },
  { ...RENDER, name: "the same, on Node", ppm: ON_NODE, peers: { pnmtopng: "pnmtopng -force IN > OUT" } },
  {
    name: "10,000 frames of 64 x 48, copied",
    input: "frames-10000.ppm",
    output: "out.ppm",
    peers: { pamtopnm: "pamtopnm IN > OUT" },
    rounds: MANY_ROUNDS,
    target: 1.2,
  },
];

const COLUMNS = ["job", "ours", "peers, fastest first", "ratio", "target"];

export async function largeFiles(): Promise<void> {
  heading("Large files", COLUMNS);
  for (const job of LARGE_JOBS) await runJob(job);
}

export async function smallFiles(): Promise<void> {
  buildBoth();
  heading("Small files", COLUMNS);
  for (const job of SMALL_JOBS) await runJob(job);

  const batch = `${PPM} convert tiles/*.ppm --to png --out-dir out.d`;
  const tiles = input("tiles.txt");
  shell(`${batch} && for tile in $(cat ${tiles}); do pngtopam out.d/\${tile%ppm}png; done | cmp - <(cat tiles/*)`);
  const mogrify = "mkdir out.d && mogrify -path out.d -format png tiles/*.ppm";
  await compete("2,000 files of 48 x 48 to PNG", batch, { mogrify }, { target: 0.7 });

  const info = `${PPM} info ${input("tiny.ppm")} | grep 2x2`;
  await compete("`info` on a tiny file", info, { "importing Effect and Stream": BASELINE }, {
    target: 1.25,
    rounds: MANY_ROUNDS,
  });
}

async function runJob(job: Job): Promise<void> {
  const fill = (command: string): string => command.replace(/\bIN\b/, input(job.input)).replace("OUT", job.output);
  const ours = `${job.ppm ?? PPM} convert ${input(job.input)} ${job.output} ${job.flags ?? ""}`;
  shell(ours);
  checkOutput(job.output, fill(job.reference ?? "cat IN"), job.tolerance);
  const peers = Object.entries(job.peers).map(([name, command]) => [name, fill(command)]);
  await compete(job.name, ours, Object.fromEntries(peers), job);
}

async function compete(
  title: string,
  ours: string,
  peers: Job["peers"],
  { target, rounds }: Pick<Job, "target" | "rounds">,
): Promise<void> {
  const [time, ...times] = (await raceCommands([ours, ...Object.values(peers)], rounds)).map(median);
  const ranked = Object.keys(peers).map((name, i) => ({ name, time: times[i] })).sort((a, b) => a.time - b.time);
  const ratio = time / ranked[0].time;
  const others = ranked.map(({ name, time }) => `${name} ${milliseconds(time)}`).join(", ");
  row([title, milliseconds(time), others, ratio.toFixed(2), against(ratio, target)]);
}

/** Netpbm reads both, and does the comparing. */
function checkOutput(output: string, reference: string, tolerance = 0): void {
  const pair = `<(${byNetpbm(output)}) <(${reference} | pamtopnm)`;
  if (tolerance === 0) return void shell(`cmp ${pair}`);
  const largest = shell(`pamarith -difference ${pair} | pamsumm -max -brief`);
  if (!(Number(largest) <= tolerance)) throw new Error(`${output} is ${largest} away from ${reference}`);
}

export function pngSizes(): void {
  heading("PNG size", ["picture", "ours", "`pnmtopng -force`", "ratio", "target"]);
  for (const name of ["photo.ppm", "render.ppm", "page.ppm"] as const) {
    const ours = Number(shell(`${PPM} convert ${input(name)} out.png && wc -c < out.png`));
    checkOutput("out.png", `cat ${name}`);
    const theirs = Number(shell(`pnmtopng -force ${name} | wc -c`));
    const sizes = [ours, theirs].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`);
    row([name.replace(".ppm", ""), ...sizes, (ours / theirs).toFixed(2), against(ours / theirs, 1.1)]);
  }
}
