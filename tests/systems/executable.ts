/** `deno task executable`: builds dist/ppm and tests it, because the compiler's mode is experimental. */

import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, RED, type Sandbox } from "../cli/harness.ts";
import { mutant } from "../fuzz/mutate.ts";
import { projectPath, projectText, text } from "../helpers.ts";
import { run } from "./tools.ts";

const MUTANTS = 3000;
const EXECUTABLE = projectPath(Deno.build.os === "windows" ? "dist/ppm.exe" : "dist/ppm");

run('"$DENO" task compile', { DENO: Deno.execPath() });

function outcome(box: Sandbox, [program, ...args]: string[], options: Deno.CommandOptions = {}) {
  const { code, stdout, stderr } = new Deno.Command(program, { args, cwd: box.folder, ...options }).outputSync();
  return { code, stdout: text(stdout).split("\n"), stderr: text(stderr).split("\n") };
}

Deno.test("the command's tests pass on the executable", () => {
  const env = { DENO: Deno.execPath(), NO_COLOR: "1", PPM_COMMAND: JSON.stringify([EXECUTABLE]) };
  assertMatch(run('"$DENO" test -A --no-check --parallel tests/cli', env), /ok \| [1-9]\d+ passed/);
});

cliTest("it runs with an empty environment, and reads no configuration from its working directory", (box) => {
  box.write({
    "a.ppm": RED,
    ".env": "BUN_OPTIONS=--version\nBUN_BE_BUN=1\n",
    "bunfig.toml": 'preload = ["./preload.js"]\n',
    "preload.js": 'console.log("preloaded");',
    "package.json": "{ broken",
    "tsconfig.json": "{ broken",
  });
  const result = outcome(box, [EXECUTABLE, "convert", "a.ppm", "-", "--to", "ppm"], { clearEnv: true });
  assertEquals(result, { code: 0, stdout: RED.split("\n"), stderr: [""] });
  return Promise.resolve();
});

cliTest("it ignores BUN_OPTIONS", (box) => {
  box.write({ "a.ppm": RED });
  for (const BUN_OPTIONS of ["--version", "--cpu-prof", "--preload ./a.js"]) {
    const result = outcome(box, [EXECUTABLE, "convert", "a.ppm", "-", "--to", "ppm"], { env: { BUN_OPTIONS } });
    assertEquals([result, box.list()], [{ code: 0, stdout: RED.split("\n"), stderr: [""] }, ["a.ppm"]]);
  }
  return Promise.resolve();
});

Deno.test("the notices name all that it contains", () => {
  const notices = projectText("dist/LICENSES.txt");
  for (const name of [/^@pixmap\/ppm \d/m, /^effect \d/m, /^pako \d/m, /Mark Adler/, /^Bun \d[^]*JavaScriptCore/m]) {
    assertMatch(notices, name);
  }
  const phrases = [
    "GNU LIBRARY GENERAL PUBLIC LICENSE",
    "GNU LESSER GENERAL PUBLIC LICENSE",
    "TERMS AND CONDITIONS FOR USE, REPRODUCTION",
    "Neither the name of",
    "Independent JPEG Group",
    "github.com/oven-sh/WebKit",
    "gifenc 1.",
    "@jimp/jpeg-js 2.",
    "Mozilla Foundation",
  ];
  assertEquals(phrases.filter((phrase) => !notices.includes(phrase)), []);
});

cliTest(`it agrees with the source on Deno about ${MUTANTS} damaged files`, (box) => {
  for (let number = 0; number < MUTANTS; number++) box.write({ [`in/${number}.pnm`]: mutant(number).input });
  const convert = ["convert", "in", "--to", "pam", "--out-dir", "out"];
  const lines = [["check", "in", "--json"], ["info", "in", "--stats"], convert, [...convert, "--repair"]];
  for (const line of lines) {
    const [compiled, source] = [[EXECUTABLE], [Deno.execPath(), "run", "-RW", projectPath("cli.ts")]].map((command) => {
      Deno.mkdirSync(box.path("out"));
      const result = outcome(box, [...command, ...line]);
      const files = box.list("out").map((name) => [name, box.read(`out/${name}`)]);
      Deno.removeSync(box.path("out"), { recursive: true });
      return { ...result, files };
    });
    assert(source.stdout.length + source.files.length > MUTANTS / 10, `${line} did too little`);
    assertEquals(compiled, source);
  }
  return Promise.resolve();
});
