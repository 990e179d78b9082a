import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { assertEquals } from "../assert.ts";
import { bytes, projectPath, text } from "../helpers.ts";

export const RED = "P6\n1 1\n255\n\xff\0\0";
export const GREEN = "P6\n1 1\n255\n\0\xff\0";
export const BRIGHT = "P3\n2 1\n255\n1 2 3\n987 256 12\n";

/** By default the source on Deno, with the permissions that the README gives it. `deno task runtimes` sets others. */
export const COMMAND: string[] = JSON.parse(Deno.env.get("PPM_COMMAND") ?? "null") ??
  [Deno.execPath(), "run", "-RW", projectPath("cli.ts")];

/** The same, for a shell. */
export const PPM = shellWords(COMMAND);

export function shellWords(words: string[]) {
  return words.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
}

/** A scratch folder in which to run the command. */
export class Sandbox {
  readonly #env = { DENO: Deno.execPath(), CLI: projectPath("cli.ts") };

  constructor(readonly folder = Deno.makeTempDirSync({ prefix: "ppm-test-" })) {}

  inFolder(name: string) {
    return new Sandbox(this.path(name));
  }

  path(name: string) {
    return join(this.folder, name);
  }

  write(files: Record<string, string | Uint8Array>) {
    for (const [name, content] of Object.entries(files)) {
      Deno.mkdirSync(dirname(this.path(name)), { recursive: true });
      Deno.writeFileSync(this.path(name), typeof content === "string" ? bytes(content) : content);
    }
  }

  read(name: string) {
    return text(Deno.readFileSync(this.path(name)));
  }

  list(directory = ".") {
    return [...Deno.readDirSync(this.path(directory))].map(({ name }) => name).sort();
  }

  spawn(...args: string[]) {
    return this.start(COMMAND[0], [...COMMAND.slice(1), ...args]);
  }

  /** `line` is split at spaces. `more` are further arguments, taken as they are. */
  ppm(line: string, ...more: string[]) {
    return finish(this.spawn(...line.split(" ").filter(Boolean), ...more));
  }

  /** Standard output, one byte a character, of a run that must succeed. */
  async output(line: string, ...more: string[]) {
    const { code, stdout, stderr } = await this.ppm(line, ...more);
    assertEquals(code, 0, stderr);
    return stdout;
  }

  /** A bash script, in which `ppm` is the command. */
  shell(script: string) {
    const prelude = `set -euo pipefail; ppm() { ${PPM} "$@"; }; `;
    return finish(this.start("bash", ["-c", prelude + script]));
  }

  /** Standard output of a script that must succeed. */
  async script(script: string) {
    const { code, stdout, stderr } = await this.shell(script);
    assertEquals(code, 0, `${script}\n${stdout.slice(0, 2000)}${stderr}`);
    return stdout;
  }

  start(program: string, args: string[]) {
    const options = { args, cwd: this.folder, env: this.#env };
    return new Deno.Command(program, { ...options, stdin: "piped", stdout: "piped", stderr: "piped" }).spawn();
  }
}

async function finish(child: Deno.ChildProcess) {
  await child.stdin.close();
  const { code, stdout, stderr } = await child.output();
  return { code, stdout: text(stdout), stderr: new TextDecoder().decode(stderr) };
}

export function cliTest(
  name: string,
  test: (box: Sandbox, t: Deno.TestContext) => Promise<void>,
  { ignore = false } = {},
) {
  Deno.test(name, { ignore }, async (t) => {
    const box = new Sandbox();
    try {
      await test(box, t);
    } finally {
      Deno.removeSync(box.folder, { recursive: true });
    }
  });
}

export const UNIX = { ignore: Deno.build.os === "windows" };
export const LINUX = { ignore: Deno.build.os !== "linux" };

export async function until(condition: () => boolean) {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 3000) throw new Error(`still waiting for ${condition}`);
    await sleep(10);
  }
}
