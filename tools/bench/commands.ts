/** Whole commands, file to file, against the C tools. */

import { HEIGHT, input, type InputName, WIDTH } from "./inputs.ts";
import { MANY_ROUNDS, median, raceCommands } from "./race.ts";
import { byNetpbm, OURS, peakMemory, shell } from "./shell.ts";
import { heading, milliseconds, row } from "./table.ts";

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
  },
  {
    name: "P6 to PNG",
    input: "photo.ppm",
    output: "out.png",
    peers: { pnmtopng: "pnmtopng -force IN > OUT", ...ANY_TO_ANY },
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
  },
  {
    name: "PNG to P6, 120 megapixels",
    input: "photo-x10.png",
    output: "out.ppm",
    peers: { vips: ANY_TO_ANY.vips },
    reference: "pngtopam IN",
  },
];

const STEP_JOBS: readonly Job[] = [
  {
    name: "`--resize 25%`",
    flags: "--resize 25%",
    peers: {
      pamscale: "pamscale -linear 0.25 IN > OUT",
      vips: "vips shrink IN OUT 4 4",
      ImageMagick: "convert IN -scale 25% OUT",
    },
    reference: "pamscale -linear 0.25 IN",
    tolerance: 1,
  },
  {
    name: "the same, `--filter lanczos`",
    flags: "--resize 25% --filter lanczos",
    peers: {
      pamscale: "pamscale -filter=lanczos 0.25 IN > OUT",
      vips: "vips resize IN OUT 0.25",
      ImageMagick: "convert IN -filter Lanczos -resize 25% OUT",
    },
    reference: "convert IN -filter Lanczos -resize 25% -depth 8 ppm:-",
    tolerance: 2,
  },
  ...[
    ["--rotate 90", "pamflip -cw", "rot IN OUT d90", "-rotate 90"],
    ["--mirror", "pamflip -lr", "flip IN OUT horizontal", "-flop"],
    [
      "--crop 2000x1500+1000+750",
      "pamcut 1000 750 2000 1500",
      "crop IN OUT 1000 750 2000 1500",
      "-crop 2000x1500+1000+750",
    ],
  ].map(([flags, netpbm, vips, magick]) => ({
    name: `\`${flags}\``,
    flags,
    peers: {
      [netpbm.split(" ")[0]]: `${netpbm} IN > OUT`,
      vips: `vips ${vips}`,
      ImageMagick: `convert IN ${magick} OUT`,
    },
    reference: `${netpbm} IN`,
  })),
].map((job) => ({ ...job, input: "photo.ppm", output: "out.ppm" }));

const DATA_JOBS: readonly Job[] = [
  {
    name: "`--channels bgr`",
    input: "photo.ppm",
    output: "out.ppm",
    flags: "--channels bgr",
    peers: {
      pamchannel: "pamchannel -infile IN -tupletype RGB 2 1 0 > OUT",
      vips:
        `for band in 0 1 2; do vips extract_band IN out.$band.v $band; done; vips bandjoin "out.2.v out.1.v out.0.v" OUT`,
      ImageMagick: "convert IN -separate -swap 0,2 -combine OUT",
    },
    reference: "pamchannel -infile IN -tupletype RGB 2 1 0",
  },
  {
    name: "`--channels g`",
    input: "photo.ppm",
    output: "out.pgm",
    flags: "--channels g",
    peers: {
      pamchannel: "pamchannel -infile IN -tupletype GRAYSCALE 1 > OUT",
      vips: "vips extract_band IN OUT 1",
      ImageMagick: "convert IN -channel G -separate OUT",
    },
    reference: "pamchannel -infile IN -tupletype GRAYSCALE 1",
  },
  {
    name: "`--trim`, a border of 200",
    input: "framed.ppm",
    output: "out.ppm",
    flags: "--trim --quiet",
    peers: {
      pnmcrop: "pnmcrop IN > OUT",
      vips: "f=IN; vips crop $f OUT $(vips find_trim $f)",
      ImageMagick: "convert IN -trim OUT",
    },
    reference: "pnmcrop IN",
  },
];

const SMALL_JOBS: readonly Job[] = [
  {
    name: "400 x 225 P3 to PNG",
    input: "small.ppm",
    output: "out.png",
    peers: { pnmtopng: "pnmtopng -force IN > OUT", ...ANY_TO_ANY },
    rounds: MANY_ROUNDS,
  },
  {
    name: "10,000 frames of 64 x 48, copied",
    input: "frames-10000.ppm",
    output: "out.ppm",
    peers: { pamtopnm: "pamtopnm IN > OUT" },
  },
];

const FORMS = Object.values(OURS);
const COLUMNS = ["job", ...Object.keys(OURS), "C tools, fastest first"];

export async function largeFiles(): Promise<void> {
  heading("Large files", COLUMNS);
  for (const job of LARGE_JOBS) await runJob(job);
}

export async function steps(): Promise<void> {
  heading("Steps", COLUMNS);
  for (const job of STEP_JOBS) await runJob(job);
}

export async function arraysAndLayouts(): Promise<void> {
  heading("Channels, trimming and layouts", COLUMNS);
  for (const job of DATA_JOBS) await runJob(job);
  const photo = input("photo.ppm");
  for (const layout of ["rgb565le", "yuv420p"]) {
    const words = `convert ${photo} out.raw --layout ${layout}`;
    const back = `ffmpeg -v error -f rawvideo -pix_fmt ${layout} -s ${WIDTH}x${HEIGHT} -i out.raw -c:v ppm -f image2 -`;
    for (const ppm of FORMS) shell(`${ppm} ${words}; ${back} | ${OURS.executable} diff ${photo} - --min-psnr 33`);
    await compete(`\`--layout ${layout}\``, words, {
      ffmpeg: `ffmpeg -v error -i ${photo} -f rawvideo -pix_fmt ${layout} out.raw`,
    });
  }

  heading("Memory of the executable", ["form", "to write", "to read"]);
  const peak = (words: string): string =>
    `${peakMemory(`${OURS.executable} convert ${words} --quiet`).megabytes.toFixed(0)} MB`;
  row(["`--channels bgr`", peak(`${photo} -o out.ppm --channels bgr`), ""]);
  row(["`--trim`", peak(`${input("framed.ppm")} -o out.ppm --trim`), ""]);
  shell(`${OURS.executable} convert ${photo} -o out.pfm`);
  row(["`.npy` of bytes", peak(`${photo} -o out.npy`), peak("out.npy -o out.ppm")]);
  shell(`${OURS.executable} convert out.pfm -o out.npy`);
  row(["`.npy` of floats", "", peak("out.npy -o out.ppm")]);
  for (const layout of ["rgb565le", "yuv420p", "uyvy422", "grayf32le", "graytext", "rgbtext"]) {
    const read = `out.raw -o out.ppm --raw ${WIDTH}x${HEIGHT}:${layout}`;
    row([`\`${layout}\``, peak(`${photo} -o out.raw --layout ${layout}`), peak(read)]);
    if (layout === "rgbtext") row(["the same, with `--input-maxval`", "", peak(`${read} --input-maxval 255`)]);
  }
}

export async function comparing(): Promise<void> {
  heading("Comparing", COLUMNS);
  const pairs = input("pairs.txt");
  // Every pair differs, so every pair is also searched for a cause.
  const words = `diff left right --csv --quiet > out.csv; test $(grep -c different out.csv) = 200`;
  await compete("200 pairs of 400 x 225", words, {
    "a loop over pnmpsnr":
      `for name in $(cat ${pairs}); do pnmpsnr -rgb -machine left/$name right/$name; done > out.txt`,
  });
  const peaks = [20, 200].map((count) =>
    peakMemory(`${OURS.executable} diff left/1.ppm $(head -${count} ${pairs} | sed s,^,right/,) --allow 100%`).megabytes
      .toFixed(0)
  );
  console.log(`\nThe executable takes ${peaks[0]} MB for 20 files, and ${peaks[1]} MB for 200.`);
  const graded = [200, 2000].map((count) => {
    shell(`rm -rf class; for i in $(seq ${count}); do mkdir -p class/$i; ln right/$((1 + i % 200)).ppm class/$i; done`);
    return peakMemory(`${OURS.executable} diff left/1.ppm class --grade --allow 100% --csv`).megabytes.toFixed(0);
  });
  console.log(`With --grade, it takes ${graded[0]} MB for 200 students, and ${graded[1]} MB for 2,000.`);
}

export async function jpegAndGif(): Promise<void> {
  heading("JPEG and GIF", COLUMNS);
  const peers = { ImageMagick: "convert IN OUT" };
  await runJob({ name: "JPEG to P6", input: "photo.jpg", output: "out.ppm", peers, reference: "djpeg IN" });
  const notes: string[] = [];
  for (const quality of [85, 90]) {
    const ours = `convert ${input("photo.ppm")} out.jpg --quality ${quality}`;
    const theirs = `convert photo.ppm -quality ${quality} -sampling-factor 2x2 out.jpg`;
    await compete(`P6 to JPEG, quality ${quality}`, ours, { ImageMagick: theirs });
    const [own, other] = [`${OURS.executable} ${ours}`, theirs].map((command) =>
      shell(
        `${command}; echo $(wc -c < out.jpg) bytes, PSNR of Y, Cb and Cr $(djpeg out.jpg | pnmpsnr -machine photo.ppm -)`,
      )
    );
    notes.push(`Quality ${quality}: ours ${own}; ImageMagick ${other}.`);
  }
  const list = input("film.txt");
  await compete("60 frames of 400 x 225 to GIF", "convert film out.gif", {
    ffmpeg: 'ffmpeg -v error -i film/%d.ppm -vf "split[a][b];[a]palettegen[p];[b][p]paletteuse" out.gif',
    ImageMagick: `convert $(cat ${list}) out.gif`,
  }, 5);
  const peak = (words: string): string =>
    `${peakMemory(`${OURS.executable} convert ${words}`).megabytes.toFixed(0)} MB`;
  notes.push(
    `Memory: JPEG to P6 ${peak("photo.jpg out.ppm")}, P6 to JPEG ${peak("photo.ppm out.jpg")}.`,
    `Memory: 600 frames to GIF ${peak(`${"film ".repeat(10)} -o out.gif`)}, and 60 frames ${peak("film -o out.gif")}.`,
  );
  shell(`convert out.gif -coalesce ppm:- | ${OURS.executable} diff - <(cat $(cat ${list})) --min-psnr 30`);
  console.log(`\n${notes.join("\n")}`);
}

export async function smallFiles(): Promise<void> {
  heading("Small files", COLUMNS);
  for (const job of SMALL_JOBS) await runJob(job);

  const tiles = input("tiles.txt");
  const batch = "convert tiles/*.ppm --to png --out-dir out.d";
  for (const ppm of FORMS) {
    shell(`rm -rf out.d; ${ppm} ${batch}`);
    shell(`for tile in $(cat ${tiles}); do pngtopam out.d/\${tile%ppm}png; done | cmp - <(cat tiles/*)`);
  }
  await compete("2,000 files of 48 x 48 to PNG", batch, {
    mogrify: "mkdir out.d && mogrify -path out.d -format png tiles/*.ppm",
  });
}

export async function installed(): Promise<void> {
  heading("The command of `deno task install`", ["job", "installed", "`deno run`", "ratio"]);
  shell('root=$PWD; cd "$PROJECT"; DENO_INSTALL_ROOT=$root "$DENO" task install');
  const words = `convert ${input("small.ppm")} out.png`;
  const commands = [`PATH="\${DENO%/*}:$PATH" bin/ppm ${words}`, `${OURS["`deno run`"]} ${words}`];
  const times = (await raceCommands(commands, MANY_ROUNDS)).map(median);
  shell(commands[0]);
  checkOutput("out.png", "cat small.ppm");
  row(["400 x 225 P3 to PNG", ...times.map(milliseconds), (times[0] / times[1]).toFixed(2)]);
}

/** To see what a change has cost. `PPM_BEFORE` is the path of another checkout. */
export async function againstBefore(): Promise<void> {
  if (!Deno.env.get("PPM_BEFORE")) return;
  heading("`deno run` against PPM_BEFORE", ["job", "now", "before", "ratio", "memory now", "before"]);
  shell('"$DENO" cache "$PPM_BEFORE/cli.ts"');
  const forms = ["$PROJECT", "$PPM_BEFORE"].map((root) => `"$DENO" run --cached-only -RW "${root}/cli.ts"`);
  const jobs = {
    "400 x 225 P3 to PNG": `${input("small.ppm")} out.png`,
    "P6 to PNG": `${input("photo.ppm")} out.png`,
    "JPEG to P6": `${input("photo.jpg")} out.ppm`,
    "P6 to JPEG": "photo.ppm out.jpg",
  };
  for (const [name, words] of Object.entries(jobs)) {
    const commands = forms.map((ppm) => `${ppm} convert ${words}`);
    const times = (await raceCommands(commands, MANY_ROUNDS)).map(median);
    const peaks = commands.map((command) => `${peakMemory(command).megabytes.toFixed(0)} MB`);
    row([name, ...times.map(milliseconds), (times[0] / times[1]).toFixed(2), ...peaks]);
  }
}

export async function repair(): Promise<void> {
  heading("`--repair` of a 1920 x 1080 P3", ["command", "correct file", "3% of samples too bright", "ratio"]);
  for (const [name, ppm] of Object.entries(OURS)) {
    const commands = (["hd.ppm", "hd-bright.ppm"] as const).map((file) =>
      `${ppm} convert ${input(file)} out.ppm --repair`
    );
    const times = (await raceCommands(commands, MANY_ROUNDS)).map(median);
    shell(commands[1]);
    checkOutput("out.ppm", `awk 'NR > 3 { for (i = 1; i <= NF; i++) if ($i > 255) $i = 255 } 1' hd-bright.ppm`);
    row([name, ...times.map(milliseconds), (times[1] / times[0]).toFixed(2)]);
  }
}

export async function colors(): Promise<void> {
  heading("Display P3 to P6, against the same with `--no-profile`", ["input", ...Object.keys(OURS)]);
  for (const [name, file] of [["JPEG", "p3.jpg"], ["PNG", "p3.png"], ["PNG of 16 bits", "p3-16.png"]] as const) {
    const cells = [];
    for (const ppm of FORMS) {
      const command = `${ppm} convert ${input(file)} out.ppm`;
      const [converted, kept] = (await raceCommands([command, `${command} --no-profile`])).map(median);
      cells.push(`${(converted / kept).toFixed(2)} (${milliseconds(converted)})`);
    }
    row([name, ...cells]);
  }
}

async function runJob(job: Job): Promise<void> {
  const fill = (command: string): string => command.replace(/\bIN\b/, input(job.input)).replace("OUT", job.output);
  const words = `convert ${input(job.input)} ${job.output} ${job.flags ?? ""}`;
  for (const ppm of FORMS) {
    shell(`rm -rf out.*; ${ppm} ${words}`);
    checkOutput(job.output, fill(job.reference ?? "cat IN"), job.tolerance);
  }
  const peers = Object.entries(job.peers).map(([name, command]) => [name, fill(command)]);
  await compete(job.name, words, Object.fromEntries(peers), job.rounds);
}

async function compete(title: string, words: string, peers: Job["peers"], rounds?: number): Promise<void> {
  const commands = [...FORMS.map((ppm) => `${ppm} ${words}`), ...Object.values(peers)];
  const times = (await raceCommands(commands, rounds)).map(median);
  const ours = times.splice(0, FORMS.length);
  const ranked = Object.keys(peers).map((name, i) => ({ name, time: times[i] })).sort((a, b) => a.time - b.time);
  row([
    title,
    ...ours.map((time) => `${(time / ranked[0].time).toFixed(2)} (${milliseconds(time)})`),
    ranked.map(({ name, time }) => `${name} ${milliseconds(time)}`).join(", "),
  ]);
}

/** Netpbm reads both, and does the comparing. */
function checkOutput(output: string, reference: string, tolerance = 0): void {
  const pair = `<(${byNetpbm(output)}) <(${reference} | pamtopnm)`;
  if (tolerance === 0) return void shell(`cmp ${pair}`);
  const largest = shell(`pamarith -difference ${pair} | pamsumm -max -brief`);
  if (!(Number(largest) <= tolerance)) throw new Error(`${output} is ${largest} away from ${reference}`);
}

export function pngSizes(): void {
  heading("PNG size", ["picture", "ours", "`pnmtopng -force`", "ratio"]);
  for (const name of ["photo.ppm", "render.ppm", "page.ppm"] as const) {
    const ours = Number(shell(`${OURS.executable} convert ${input(name)} out.png && wc -c < out.png`));
    checkOutput("out.png", `cat ${name}`);
    const theirs = Number(shell(`pnmtopng -force ${name} | wc -c`));
    const sizes = [ours, theirs].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`);
    row([name.replace(".ppm", ""), ...sizes, (ours / theirs).toFixed(2)]);
  }
}
