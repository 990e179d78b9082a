/** What changes on a terminal. `script`, of util-linux, provides one. */

import { assert, assertEquals, assertMatch } from "../assert.ts";
import { BRIGHT, cliTest, LINUX, PPM, RED, type Sandbox } from "./harness.ts";

async function onTerminal(box: Sandbox, command: string) {
  box.write({ "run.sh": `unset NO_COLOR; ppm() { ${PPM} "$@"; }; ${command}` });
  return (await box.shell("script -qec 'bash run.sh' /dev/null")).stdout;
}

cliTest("diagnostics are coloured on a terminal, unless NO_COLOR is set", async (box) => {
  box.write({ "in.ppm": BRIGHT });
  assert((await onTerminal(box, "ppm convert in.ppm out.png")).includes("\x1b[1;31merror[SampleOutOfRange]"));
  assertMatch(await onTerminal(box, "NO_COLOR=1 ppm convert in.ppm out.png"), /^error\[SampleOutOfRange\]: sample/);
}, LINUX);

cliTest("a terminal gets no binary output and no raw comment, and view asks for no permission", async (box) => {
  box.write({ "in.ppm": "P3\n# \x1b[2J\n1 1 9 1 2 3\n" });
  assertMatch(await onTerminal(box, "ppm convert in.ppm - --to ppm"), /a terminal cannot show binary output/);
  assertMatch(await onTerminal(box, "ppm convert in.ppm - --plain"), /# \\x1b\[2J/);
  assertMatch(await onTerminal(box, 'TERM=xterm-kitty "$DENO" run -R "$CLI" view in.ppm'), /^.\[38;2;28;57;85m/);
  assertMatch(await onTerminal(box, 'env -u TMUX TERM=xterm-kitty "$DENO" run -RE "$CLI" view in.ppm'), /^._Ga=T/);
}, LINUX);

cliTest("slow work shows its progress and then erases it, unless --quiet", async (box) => {
  box.write({ "in.ppm": RED });
  // The second frame is held back until the first has been through, however long the start takes.
  const slow =
    "rm -f f0.ppm; (cat in.ppm; until test -e f0.ppm; do sleep 0.1; done; sleep 1.1; cat in.ppm) | ppm convert - f%d.ppm";
  assert((await onTerminal(box, slow)).endsWith("<stdin>: image 1, 100%\r\x1b[K"));
  assertMatch(await onTerminal(box, `${slow} --quiet`), /^$/);
}, LINUX);

cliTest("a hang-up of the terminal leaves no temporary file", async (box) => {
  box.write({ "in.ppm": RED });
  const said = await onTerminal(
    box,
    `mkfifo pipe; ${PPM} convert pipe out.ppm & exec 3> pipe; cat in.ppm >&3
    until ls .ppm-* &> /dev/null; do sleep 0.05; done; kill -HUP $!; wait $!; echo "status $?"`,
  );
  assertMatch(said, /status 129/);
  assertEquals(box.list(), ["in.ppm", "pipe", "run.sh"]);
}, LINUX);

cliTest("a batch counts its files, and sums up at Ctrl-C", async (box) => {
  box.write({ "a.ppm": RED, "c.ppm": RED });
  const said = await onTerminal(
    box,
    `set -m; mkfifo b.ppm; ${PPM} convert a.ppm b.ppm c.ppm --out-dir new & exec 3> b.ppm; sleep 1.1; cat a.ppm >&3
    until ls new/.ppm-* &> /dev/null; do sleep 0.05; done; kill -INT $!; wait; true`,
  ).catch(String);
  assertMatch(said, /2\/3 b\.ppm: 100%[^]*interrupted: converted 1 of 3 files, 0 failed/);
  assertEquals(box.list("new"), ["a.ppm"]);
}, LINUX);

cliTest("view --watch draws a render as it grows, and Ctrl-C leaves the terminal as it was", async (box) => {
  box.write({
    "run.sh": `set -m; stty cols 120 rows 24; stty -g > before; ${PPM} view --watch in.ppm &
      shown() { for i in $(seq 600); do grep -qa "$1" screen && return; sleep 0.05; done; }
      shown "no such file"; printf 'P3 1 2 255 9 9 9\\n' > in.ppm
      shown "48;2;0;0;0"; echo 300 7 7 >> in.ppm
      shown "48;2;255;7;7"; kill -INT $!; wait $!; stty -g > after`,
  });
  const { stdout } = await box.shell("script -qfc 'bash run.sh' screen");
  const drawings = stdout.split("\x1b[2J");
  assert(drawings[0].includes("\x1b[?1049h\x1b[?25l\x1b[?7l"));
  assertMatch(drawings.slice(1).join("\f"), /no such file[^]*\f.*9;9;9m.*0;0;0m[^]*1x2[^]*\f.*9;9;9m.*255;7;7m/);
  assert(drawings.at(-1)!.includes("\x1b[?7h\x1b[?25h\x1b[?1049l"));
  assertEquals(box.read("after"), box.read("before"));
}, LINUX);

cliTest("view --watch gives the terminal back at Ctrl-Z and at Ctrl-\\", async (box) => {
  box.write({
    "in.ppm": RED,
    "run.sh": `set -m; ulimit -c 0; stty cols 80 rows 24; ${PPM} view --watch in.ppm &
      seen() { for i in $(seq 600); do test $(grep -ao "$1" screen | wc -l) -ge $2 && return; sleep 0.05; done; }
      seen "Ctrl-C" 1; kill -TSTP $!; seen 1049l 1; sleep 0.3; kill -CONT $!; seen "Ctrl-C" 2; kill -QUIT $!; seen 1049l 2`,
  });
  const { stdout } = await box.shell("script -qfc 'bash run.sh' screen");
  assertEquals(stdout.match(/1049[hl]/g)?.join(), "1049h,1049l,1049h,1049l");
}, LINUX);
