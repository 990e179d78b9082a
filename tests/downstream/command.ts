/** What the command must do, however it was installed. `ppm` is the start of its command line. */

import { assertEquals, assertMatch } from "../assert.ts";
import { BRIGHT, RED, type Sandbox } from "../cli/harness.ts";
import { serve } from "../cli/serve.ts";
import { fixture } from "../helpers.ts";

export const CHECKOUT = '"$(dirname "$CLI")"';

export const NPM_RUNTIMES = {
  "Bun": "npx -y bun@1.5.0",
  "Node 24": "npx -y node@24",
  "this machine's Node": "node",
};

/** `use` gets the address of the page. The command must end when that page closes. */
export async function withViewer(box: Sandbox, ppm: string, file: string, use: (address: string) => Promise<void>) {
  const script = `${ppm.replace("run -RW", "$& --allow-net=127.0.0.1")} "$@"`;
  await using server = await serve(box, file, ["bash", "-c", script, "ppm"]);
  await use(server.address);
  assertEquals((await server.child.status).code, 0);
}

export async function assertCommandWorks(box: Sandbox, ppm: string) {
  box.write({ "red.ppm": RED, "in.ppm": fixture("spheres.ppm"), "bright.ppm": BRIGHT });
  await withViewer(box, ppm, "red.ppm", async (address) => {
    assertMatch(await (await fetch(address)).text(), /<title>PPM viewer/);
    // A signal would reach only npx or the shell, so the command is ended as a page ends it.
    await (await fetch(`${address}events`)).body!.cancel();
  });
  await box.script(`${ppm} convert in.ppm out.png; cat out.png | ${ppm} convert - - --to ppm | cmp - in.ppm`);
  assertMatch(await box.script(`${ppm} view in.ppm --width 1; ${ppm} info out.png`), /38;2;[^]*192x128/);
  await box.script(`${ppm} convert in.ppm a.jpg; ${ppm} convert a.jpg a.gif; ${ppm} diff in.ppm a.gif --min-psnr 28`);
  const { code, stderr } = await box.shell(`${ppm} convert bright.ppm out.png`);
  assertEquals(code, 1);
  assertMatch(stderr, /^error\[SampleOutOfRange\]/m);
  assertEquals(box.list().filter((name) => name.endsWith(".tmp")), []);
}
