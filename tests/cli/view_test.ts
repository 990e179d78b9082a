import * as Effect from "effect/Effect";
import { encodeSync, generate } from "../../mod.ts";
import { detectProtocol } from "../../src/cli/commands/view/protocols.ts";
import { decodePng } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { bytes, noise } from "../helpers.ts";
import { cliTest, GREEN, RED } from "./harness.ts";

/** The colours of half blocks, a line of text at a time. */
function colors(output: string) {
  return output.trimEnd().split("\n").map((line) => line.match(/(?<=[34]8;2;)\d+;\d+;\d+/g) ?? []).map((
    found,
  ) => [...found]);
}

cliTest("view shows two pixels a character, and resets the colours on each line", async (box) => {
  box.write({ "in.pgm": "P2 1 3 3\n0 1 3\n" });
  assertEquals(
    new TextDecoder().decode(bytes(await box.output("view in.pgm"))),
    "\x1b[38;2;0;0;0m\x1b[48;2;85;85;85m▀\x1b[0m\n\x1b[38;2;255;255;255m▀\x1b[0m\n",
  );
});

cliTest("view shrinks by averaging areas, to fit", async (box) => {
  const checks = generate({ width: 1600, height: 200 }, (x, y) => (x + y) % 2 * 200);
  box.write({ "checks.ppm": encodeSync(checks), "three.pgm": "P2 3 1 255 0 90 180\n" });
  assertEquals(colors(await box.output("view checks.ppm")), Array(5).fill(Array(160).fill("100;100;100")));
  assertEquals(colors(await box.output("view three.pgm --width 2")), [["30;30;30", "150;150;150"]]);
});

cliTest("view --repair shows an unfinished render, and --frame a later image", async (box) => {
  box.write({ "part.ppm": "P3 1 2 255\n9 9 9\n", "two.ppm": RED + GREEN });
  assertEquals((await box.ppm("view part.ppm")).code, 1);
  assertEquals(colors(await box.output("view part.ppm --repair")), [["9;9;9", "0;0;0"]]);
  assertEquals(colors(await box.output("view two.ppm --frame 1")), [["0;255;0"]]);
  assertMatch((await box.ppm("view two.ppm")).stderr, /more images.*--frame/);
  assertMatch((await box.ppm("view two.ppm --frame 2")).stderr, /only 2 images/);
});

cliTest("the kitty and iTerm2 protocols carry the picture as PNG", async (box) => {
  const picture = noise(60, 50, 3, 255);
  box.write({ "in.ppm": encodeSync(picture) });
  const assertCarries = (base64: string) =>
    assertEquals(Effect.runSync(decodePng(bytes(atob(base64)))).data, picture.data);

  const chunks = [...(await box.output("view in.ppm --protocol kitty")).matchAll(/_G(.*?);([\w+/=]*).\\/g)];
  assertEquals(chunks.map(([, keys]) => keys), ["a=T,f=100,q=2,m=1", "m=1", "m=0"]);
  assert(chunks.every(([, , payload]) => payload.length <= 4096));
  assertCarries(chunks.map(([, , payload]) => payload).join(""));
  assertCarries(/\]1337;File=inline=1;size=\d+:([\w+/=]*)/.exec(await box.output("view in.ppm --protocol iterm2"))![1]);
});

cliTest("sixel paints each colour of a band in turn", async (box) => {
  box.write({ "in.pbm": "P1 5 2 11111 00001\n" });
  assertEquals(
    await box.output("view in.pbm --protocol sixel"),
    '\x1bP0;1q"1;1;5;2#0;2;0;0;0#1;2;100;100;100#0!4@B$#1!4A?\x1b\\\n',
  );
});

Deno.test("detectProtocol knows the terminals, and distrusts a multiplexer", () => {
  const environments: Record<string, string>[] = [
    {},
    { TERM: "xterm-kitty" },
    { TERM_PROGRAM: "iTerm.app" },
    {
      TERM: "foot",
    },
    { TERM_PROGRAM: "iTerm.app", TMUX: "1", TERM: "screen" },
    { TERM: "screen.xterm-256color" },
  ];
  assertEquals(environments.map((variables) => detectProtocol((name) => variables[name])), [
    "blocks",
    "kitty",
    "iterm2",
    "sixel",
    "blocks",
    "blocks256",
  ]);
});

Deno.test("detectProtocol gives Apple's Terminal 256 colours, whatever it has inherited", () => {
  const detect = (variables: Record<string, string>) => detectProtocol((name) => variables[name], "macos");
  const inherited = { TERM: "xterm-256color", LC_TERMINAL: "iTerm2" };
  assertEquals(
    [inherited, { ...inherited, TERM_PROGRAM: "Apple_Terminal" }, { ...inherited, TERM_PROGRAM: "vscode" }, {}].map(
      detect,
    ),
    ["iterm2", "blocks256", "blocks", "blocks256"],
  );
});

cliTest("blocks256 takes the nearest of xterm's colours", async (box) => {
  box.write({ "in.ppm": "P3 3 1 255 255 0 0 128 128 128 95 135 175\n" });
  assertEquals((await box.output("view in.ppm --protocol blocks256")).match(/(?<=38;5;)\d+/g), ["196", "244", "67"]);
});

cliTest("view --zoom makes each pixel a square, and says so when the width allows less", async (box) => {
  box.write({ "in.pgm": "P2 2 1 255 10 20\n" });
  const [dark, light] = ["10;10;10", "20;20;20"];
  assertEquals(
    colors(await box.output("view in.pgm --zoom 4")),
    Array(2).fill([...Array(8).fill(dark), ...Array(8).fill(light)]),
  );
  const { stdout, stderr } = await box.ppm("view in.pgm --zoom 8 --width 5");
  assertEquals(colors(stdout), [[...Array(4).fill(dark), ...Array(4).fill(light)]]);
  assertMatch(stderr, /--zoom 8 does not fit, so the zoom is 2/);
});

cliTest("view --watch wants a file and a terminal", async (box) => {
  box.write({ "in.ppm": RED });
  for (const [operand, message] of [["-", /needs a file/], ["in.ppm", /needs a terminal/]] as const) {
    const { code, stderr } = await box.ppm(`view --watch ${operand}`);
    assertEquals(code, 2);
    assertMatch(stderr, message);
  }
});
