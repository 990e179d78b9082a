/** Whole commands, file to file, against the C tools. */

import { input, type InputName } from "./inputs.ts";
import { MANY_ROUNDS, median, medianBeyond, raceCommands } from "./race.ts";
import { BASELINE, PPM, shell } from "./shell.ts";
import { against, heading, milliseconds, row } from "./table.ts";

interface Job {
  readonly name: string;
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
  readonly withoutStartUp?: boolean;
}

const FFMPEG = "ffmpeg -v error -i IN";
const ANY_TO_ANY = { ImageMagick: "convert IN OUT", vips: "vips copy IN OUT", ffmpeg: `${FFMPEG} OUT` };

const JOBS: readonly Job[] = [
  {
    name: "P3 to P6",
    input: "plain.ppm",
    output: "out.ppm",
    peers: { pamtopnm: "pamtopnm IN > OUT", ...ANY_TO_ANY },
    target: 0.7,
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
    target: 0.4,
  },
  {
    name: "P6 to PNG",
    input: "photo.ppm",
    output: "out.png",
    peers: { pnmtopng: "pnmtopng -force IN > OUT", ...ANY_TO_ANY },
    target: 0.65,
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
    target: 1,
    withoutStartUp: true,
  },
  {
    name: "linear to BT.709",
    input: "photo.ppm",
    output: "out.ppm",
    flags: "--transfer linear:bt709",
    peers: { pnmgamma: "pnmgamma -lineartobt709 IN > OUT" },
    reference: "pnmgamma -lineartobt709 IN",
    tolerance: 1,
    target: 1,
    withoutStartUp: true,
  },
  {
    name: "to gray",
    input: "photo.ppm",
    output: "out.pgm",
    peers: { ppmtopgm: "ppmtopgm IN > OUT", ImageMagick: "convert IN OUT", ffmpeg: `${FFMPEG} OUT` },
    reference: "ppmtopgm IN",
    tolerance: 1,
    target: 1,
    withoutStartUp: true,
  },
  {
    name: "PNG to P6",
    input: "photo.png",
    output: "out.ppm",
    peers: { pngtopam: "pngtopam IN > OUT", ...ANY_TO_ANY },
    reference: "pngtopam IN",
  },
  {
    name: "10,000 small frames, copied",
    input: "frames-10000.ppm",
    output: "out.ppm",
    peers: { pamtopnm: "pamtopnm IN > OUT" },
  },
];

export async function commands(): Promise<void> {
  heading("Whole commands", ["job", "ours", "peers, fastest first", "ratio", "target"]);
  for (const job of JOBS) await runJob(job);

  const laps = await raceCommands([`${PPM} info ${input("tiny.ppm")} | grep 2x2`, BASELINE], MANY_ROUNDS);
  const [info, baseline] = laps.map(median);
  const peer = `importing Effect and Stream ${milliseconds(baseline)}`;
  row([
    "`info` on a tiny file",
    milliseconds(info),
    peer,
    (info / baseline).toFixed(2),
    against(info / baseline, 1.25),
  ]);
}

async function runJob(job: Job): Promise<void> {
  const fill = (command: string): string => command.replace("IN", input(job.input)).replace("OUT", job.output);
  const convert = (file: string): string => `${PPM} convert ${file} ${job.output} ${job.flags ?? ""}`;
  const ours = convert(input(job.input));
  shell(ours);
  checkOutput(job.output, fill(job.reference ?? "cat IN"), job.tolerance);

  const peers = Object.entries(job.peers);
  const contestants = [ours, convert(input("tiny.ppm")), ...peers.map(([, command]) => fill(command))];
  const [whole, startUp, ...laps] = await raceCommands(contestants, job.withoutStartUp ? MANY_ROUNDS : undefined);
  const ranked = peers.map(([name], index) => ({ name, time: median(laps[index]) })).sort((a, b) => a.time - b.time);
  const counted = job.withoutStartUp ? medianBeyond(whole, startUp) : median(whole);
  const ratio = counted / ranked[0].time;
  row([
    job.name,
    milliseconds(counted) + (job.withoutStartUp ? ` after ${milliseconds(median(startUp))} of start-up` : ""),
    ranked.map(({ name, time }) => `${name} ${milliseconds(time)}`).join(", "),
    ratio.toFixed(2),
    against(ratio, job.target),
  ]);
}

/** Netpbm reads both, and does the comparing. */
function checkOutput(output: string, reference: string, tolerance = 0): void {
  const pair = `<(${output.endsWith(".png") ? "pngtopam" : "pamtopnm"} ${output}) <(${reference} | pamtopnm)`;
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
