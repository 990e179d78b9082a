import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { encodeSync } from "../../mod.ts";
import { bytes, noise, text } from "../helpers.ts";
import { BRIGHT, cliTest, GREEN, LINUX, PPM, RED, type Sandbox, UNIX, until } from "./harness.ts";

const LARGE = `P5\n1000 3000\n255\n${"A".repeat(3_000_000)}`;

function assertUntouched(box: Sandbox) {
  assertEquals(box.read("out.ppm"), "old");
  assertEquals(box.list().filter((name) => name.startsWith(".")), []);
}

/** A run that has made its temporary file beside an old output, and waits for more input. */
async function startReplacing(box: Sandbox) {
  box.write({ "out.ppm": "old" });
  const child = box.spawn("convert", "-", "out.ppm");
  const writer = child.stdin.getWriter();
  await writer.write(bytes(RED));
  await until(() => box.list().length === 2);
  return { child, writer };
}

cliTest("a failed run leaves the old output whole and no temporary file", async (box) => {
  box.write({ "out.ppm": "old", "late.ppm": LARGE + BRIGHT });
  assertEquals((await box.ppm("convert late.ppm out.ppm")).code, 1);
  assertUntouched(box);
});

cliTest("so does a write that fails half way", async (box) => {
  // The limit would stop Deno's own writes to its cache too, so that is filled first and the limit is set late.
  await box.script("echo P1 1 1 0 | ppm convert - out.ppm");
  const { child, writer } = await startReplacing(box);
  await box.script(`prlimit --pid ${child.pid} --fsize=${RED.length + 1}`);
  await writer.write(bytes(GREEN));
  await writer.close();
  const { code, stderr } = await child.output();
  assertEquals(code, 1);
  assertMatch(text(stderr), /^error\[IoError\]: cannot write out\.ppm: .*too large.*\n$/);
  assertUntouched(box);
}, LINUX);

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  cliTest(`so does ${signal}, of which the process dies`, async (box) => {
    const { child, writer } = await startReplacing(box);
    child.kill(signal);
    assertEquals((await child.output()).signal, signal);
    await writer.abort();
    assertUntouched(box);
  }, UNIX);
}

cliTest("Ctrl-C is noticed in work that never waits", async (box) => {
  box.write({ "out.ppm": "old", "short.ppm": "P6 18000 18000 255\nabc" });
  const child = box.spawn("convert", "short.ppm", "-o", "out.ppm", "--to", "png", "--repair");
  await until(() => box.list().length === 3);
  child.kill("SIGINT");
  assertEquals((await child.output()).signal, "SIGINT");
  await child.stdin.abort();
  assertUntouched(box);
}, UNIX);

cliTest("Ctrl-C while a JPEG is encoded leaves the old file", async (box) => {
  // The encoder never waits, and a black picture leaves almost nothing to write after it.
  box.write({ "out.ppm": "old", "black.ppm": bytes("P6 7000 7000 255\n", new Uint8Array(147e6)) });
  for (const pause of [150, 200, 250, 300]) {
    const child = box.spawn("convert", "black.ppm", "-o", "out.ppm", "--to", "jpeg");
    await until(() => box.list().length === 3);
    await sleep(pause);
    child.kill("SIGINT");
    assertEquals((await child.output()).signal, "SIGINT");
    await child.stdin.abort();
    assertUntouched(box);
  }
}, UNIX);

cliTest("OUT may be IN, but a pattern never overwrites an input that is still to be read", async (box) => {
  box.write({ "large.pgm": LARGE, "f0.ppm": RED, "f1.ppm": GREEN });
  await box.output("convert large.pgm large.pgm --plain");
  assert(await box.output("convert large.pgm - --to pgm") === LARGE);
  assertEquals((await box.ppm("convert f1.ppm f0.ppm f%d.ppm")).code, 1);
  assertEquals([box.read("f0.ppm"), box.read("f1.ppm")], [RED, GREEN]);
});

cliTest("links and pipes are written through, and a file keeps its mode", async (box) => {
  box.write({ "in.ppm": RED, "real.ppm": "old" });
  const { stdout, stderr } = await box.shell(`
    chmod 640 real.ppm; mkdir sub; ln -s ../real.ppm sub/link.ppm; ln -s new.ppm dangling.ppm; mkfifo pipe.ppm
    ppm convert in.ppm sub/link.ppm; ppm convert in.ppm dangling.ppm
    ppm convert in.ppm pipe.ppm & ppm convert pipe.ppm /dev/stdout --to ppm; wait
    test -L sub/link.ppm -a -L dangling.ppm -a -p pipe.ppm && echo kept`);
  assertEquals([stdout, stderr, box.read("real.ppm"), box.read("new.ppm")], [`${RED}kept\n`, "", RED, RED]);
  assertEquals(Deno.statSync(box.path("real.ppm")).mode! & 0o777, 0o640);
}, UNIX);

cliTest("a closed pipe ends the run quietly", async (box) => {
  box.write({ "large.pgm": LARGE, "many.ppm": RED.repeat(5000) });
  for (const command of ["convert large.pgm - --to ppm", "info many.ppm"]) {
    const { code, stderr } = await box.shell(`ppm ${command} | head -c 1`);
    assertEquals([code, stderr], [0, ""]);
  }
}, UNIX);

cliTest("a closed pipe does not hide a file that has already failed", async (box) => {
  box.write({ "many.ppm": RED.repeat(5000) });
  assertEquals((await box.shell("ppm info gone.ppm many.ppm | head -c 1")).code, 1);
}, UNIX);

cliTest("a full device is an error", async (box) => {
  box.write({ "in.ppm": RED });
  const { code, stderr } = await box.shell("ppm convert in.ppm - --to ppm > /dev/full");
  assertEquals([code, stderr], [1, "error[IoError]: cannot write standard output: no space left on the device\n"]);
}, LINUX);

cliTest("a missing file or a directory gets one line, and a way on", async (box) => {
  box.write({ "in.ppm": RED });
  Deno.mkdirSync(box.path("folder.ppm"));
  const messages = {
    "gone.ppm out.ppm": "cannot read gone.ppm: no such file or directory",
    "folder.ppm out.ppm": "cannot read folder.ppm: it is a directory\n" +
      "  = help: to convert the images in it: ppm convert folder.ppm --to ppm --out-dir converted",
    "in.ppm folder.ppm": "cannot write folder.ppm: it is a directory\n" +
      "  = help: to convert into it, pass --out-dir folder.ppm in place of OUT",
    "in.ppm gone/out.ppm": "cannot write gone/out.ppm: no such file or directory\n" +
      "  = help: the folder gone/ does not exist; make it first: mkdir -p gone/",
  };
  for (const [files, message] of Object.entries(messages)) {
    assertEquals(await box.ppm(`convert ${files}`), { code: 1, stdout: "", stderr: `error[IoError]: ${message}\n` });
  }
});

cliTest("a read-only file is not replaced", async (box) => {
  box.write({ "in.ppm": RED, "out.ppm": "old" });
  Deno.chmodSync(box.path("out.ppm"), 0o444);
  assertEquals(
    (await box.ppm("convert in.ppm out.ppm")).stderr,
    "error[IoError]: cannot write out.ppm: permission denied\n",
  );
  assertUntouched(box);
}, { ignore: UNIX.ignore || Deno.uid() === 0 });

cliTest("control characters from a file or its name never reach the terminal", async (box) => {
  const name = "evil\x1b[2J\u009b.ppm";
  box.write({ [name]: "P3\n# \x1b]0;title\x07\xc2\x9b\x7f\n1 1 255\n1 \x1b[31m 3\n" });
  for (
    const line of [
      "info",
      "info --json",
      "check",
      "check --json",
      "view",
      "convert --out-dir new",
      "\x1b",
      "info --\x1b",
    ]
  ) {
    const { stdout, stderr } = await box.ppm(line, name, ...(line === "view" ? [] : ["gone\x1b.ppm"]));
    // The picture that view draws is the only place for control characters.
    const printed = (line === "view" ? "" : new TextDecoder().decode(bytes(stdout))) + stderr;
    assertMatch(printed, /\\x1b|\\u001b/);
    assert(!/[^\P{Cc}\n]/u.test(printed), `${line}: ${JSON.stringify(printed)}`);
  }
}, UNIX);

cliTest("memory that the runtime refuses is a one-line error, and a batch goes on", async (box) => {
  box.write({ "vast.ppm": "P6 9999999999999 1 255\n", "good.ppm": RED });
  const lifted = "--repair --max-row 9999T --max-image 9999T";
  const { code, stderr } = await box.ppm(`convert vast.ppm good.ppm --out-dir new ${lifted}`);
  assertEquals([code, box.list("new")], [1, ["good.ppm"]]);
  assertMatch(stderr, /^error\[IoError\]: cannot read vast\.ppm: .* memory\nconverted 1 of 2/);
});

cliTest("waiting makes no AsyncResource, which on Deno would take memory for as long as a pipe flows", async (box) => {
  const spy = `import { AsyncResource } from "node:async_hooks";
    AsyncResource.prototype.emitDestroy = function () { console.log(this.type); };
    new AsyncResource("watching").emitDestroy();`;
  box.write({ "spy.js": spy, "in.ppm": RED });
  assertEquals(await box.script('"$DENO" run -RW --preload ./spy.js "$CLI" convert in.ppm out.ppm'), "watching\n");
}, UNIX);

cliTest("a run under nohup outlives a hang-up", async (box) => {
  box.write({ "in.ppm": RED });
  await box.script(`
    mkfifo pipe; nohup ${PPM} convert pipe out.ppm & exec 3> pipe; cat in.ppm >&3
    until ls .ppm-* &> /dev/null; do sleep 0.05; done; kill -HUP $!; sleep 0.3; exec 3>&-; wait $!`);
  assertEquals(box.read("out.ppm"), RED);
}, UNIX);

cliTest("pipes that another process has made non-blocking carry the exact bytes", async (box) => {
  box.write({
    "noise.pgm": encodeSync(noise(600, 600, 1, 255)),
    "many.ppm": "P3 1 1 9 1 2 3\n".repeat(3000),
  });
  const unblock = (stream: string) => `perl -MFcntl -e 'fcntl(${stream}, F_SETFL, O_NONBLOCK) or die'`;
  for (const command of ["convert noise.pgm - --to pgm", "convert noise.pgm - --plain", "info many.ppm"]) {
    await box.script(`
      ppm ${command} > expected; (${unblock("STDOUT")}; ppm ${command}) | (sleep 1; cat) | cmp - expected`);
  }
  for (const output of ["- > copy", "copy"]) {
    await box.script(`
      (sleep 1; cat noise.pgm) | (${unblock("STDIN")}; ppm convert --to pgm - ${output}); cmp copy noise.pgm`);
  }
}, UNIX);

cliTest("an error in binary data has no line, and one in text keeps its own", async (box) => {
  box.write({ "raw.ppm": "P6 1 1 255\nab", "text.ppm": BRIGHT });
  assertMatch((await box.ppm("info raw.ppm")).stderr, /--> raw\.ppm, byte 13\n/);
  const [raw, plain] = JSON.parse((await box.ppm("check raw.ppm text.ppm --json")).stdout);
  assertEquals([raw.findings[0].line, plain.findings[0].line, plain.findings[0].column], [undefined, 5, 1]);
});

cliTest("a Ctrl-C after the last write still ends the process", async (box) => {
  box.write({ "a.ppm": RED, "b.ppm": GREEN });
  // Standard output is a full pipe, so the run waits at its last words, and nothing later looks for a signal.
  await box.script(`mkfifo pipe`);
  const child = box.start("bash", [
    "-c",
    `exec 3<> pipe; head -c 65536 /dev/zero >&3; exec ${PPM} diff a.ppm b.ppm -o marks.ppm >&3`,
  ]);
  await until(() => box.list().includes("marks.ppm"));
  await box.script(`sleep 0.02; kill -INT ${child.pid}; sleep 0.3; exec 3<> pipe; head -c 65536 <&3 > /dev/null`);
  await child.stdin.close();
  assertEquals((await child.output()).signal, "SIGINT");
}, LINUX);

cliTest("a closed pipe does not turn check or diff into a success", async (box) => {
  box.write({ "in/a.ppm": RED, "in/b.ppm": RED, "in/z.ppm": BRIGHT });
  for (const command of ["check in", "diff in/a.ppm in", "diff in/a.ppm in --csv"]) {
    const { code, stderr } = await box.shell(`exec 3> >(true); wait $!; ppm ${command} >&3`);
    assertEquals([code, stderr], [1, ""], command);
  }
}, UNIX);

cliTest("a gzipped file is read to its checksum, even if one frame is enough", async (box) => {
  const packed = gzipSync(bytes(RED + GREEN + LARGE), { level: 0 });
  packed[packed.indexOf(0xff, 15)] = 0x7f;
  box.write({ "clip.ppm.gz": packed, "a.ppm": RED });
  assertMatch((await box.ppm("convert clip.ppm.gz - --plain --frame 0 --repair")).stderr, /^warning\[BadChecksum\]/);
  const commands = [
    "convert clip.ppm.gz out.ppm --frame 0",
    "convert - out.ppm --frame 0 < clip.ppm.gz",
    "diff a.ppm clip.ppm.gz --frame 0 --tolerance 255",
    "view clip.ppm.gz --frame 0",
    "view clip.ppm.gz",
  ];
  for (const command of commands) {
    const { code, stderr } = await box.shell(`ppm ${command}`);
    assertEquals([code, box.list()], [1, ["a.ppm", "clip.ppm.gz"]], command);
    assertMatch(stderr, /BadGzip/);
  }
  assertEquals(await box.script("ppm convert - - --plain --frame 0 < <(cat clip.ppm.gz)"), "P3\n1 1\n255\n127 0 0\n");
}, UNIX);

cliTest("a header alone cannot ask for a huge row, and the help does not offer that", async (box) => {
  const files = {
    "a.pbm": "P4 200000000 1\n",
    "a.ppm": "P3 40000000 1 255\n1 2 3",
    "a.pfm": "PF\n20000000 1\n-1\nabcd",
  };
  box.write(files);
  for (const name of Object.keys(files)) {
    const { code, stdout, stderr } = await box.ppm(`view ${name}`);
    assertEquals([code, stdout, stderr.includes("--repair")], [1, "", false]);
    assertMatch(stderr, /^error\[TruncatedRaster\]/);
    assertMatch((await box.ppm(`info ${name} --repair`)).stderr, /^error\[LimitExceeded\][^]*--max-row/);
  }
});

cliTest("diff keeps one figure for all the channels of a very deep PAM", async (box) => {
  const deep = (last: string) =>
    `P7\nWIDTH 1\nHEIGHT 1\nDEPTH 3000000\nMAXVAL 255\nENDHDR\n${"a".repeat(2_999_999)}${last}`;
  box.write({ "a.pam": deep("a"), "b.pam": deep("c") });
  const { psnr, maxDifference } = JSON.parse((await box.ppm("diff a.pam b.pam --json")).stdout);
  assertEquals([Object.keys(psnr).length, maxDifference], [1, 2]);
});
