/** `deno task downstream`: installs the package outside the checkout and uses it. Needs npm, git and Chromium. */

import { pathToFileURL } from "node:url";
import { assertEquals, assertMatch } from "../assert.ts";
import { BRIGHT, cliTest, GREEN, RED, type Sandbox } from "../cli/harness.ts";
import { fixture, projectPath, projectText, recipe } from "../helpers.ts";
import { drawInBrowser } from "./browser.ts";

const RUNTIMES = {
  "Deno": '"$DENO" run -RW',
  "Bun": "npx -y bun@1.5.0",
  "Node 24": "npx -y node@24",
  "this machine's Node": "node",
};

const CHECKOUT = '"$(dirname "$CLI")"';
const { devDependencies } = JSON.parse(projectText("package.json"));

async function assertCommandWorks(box: Sandbox, ppm: string) {
  const picture = fixture("spheres.ppm");
  box.write({ "in.ppm": picture, "bright.ppm": BRIGHT });
  await box.script(`${ppm} convert in.ppm out.png; cat out.png | ${ppm} convert - - --to ppm | cmp - in.ppm`);
  assertMatch(await box.script(`${ppm} view in.ppm --width 1; ${ppm} info out.png`), /38;2;[^]*192x128/);
  const { code, stderr } = await box.shell(`${ppm} convert bright.ppm out.png`);
  assertEquals(code, 1);
  assertMatch(stderr, /^error\[SampleOutOfRange\]/m);
  assertEquals(box.list().filter((name) => name.endsWith(".tmp")), []);
}

cliTest("the tarball", async (box, t) => {
  const program = projectText("tests/downstream/program.ts");
  box.write({ "package.json": '{ "type": "module" }', "program.ts": program, "picture.ppm": RED });
  await box.script(`
    (cd ${CHECKOUT} && npm install --ignore-scripts && npm pack --pack-destination "$OLDPWD")
    npm install ./*.tgz typescript@${devDependencies.typescript} sharp@0.35`);

  await t.step("gives a ppm command", () => assertCommandWorks(box, "node_modules/.bin/ppm"));
  await t.step("type-checks with stock tsc", async () => {
    await box.script("npx tsc program.ts --strict --module nodenext --target esnext --outDir built");
  });
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    await t.step(`runs on ${name}`, async () => {
      assertEquals(JSON.parse(await box.script(`${runtime} built/program.js`)), {
        verdicts: ["1,2,3", "GIF", 70000, 1],
        copied: "P5\n1 1\n255\nAP5\n1 1\n255\nB",
        png: true,
        parsed: 42,
      });
      await assertCommandWorks(box, `${runtime} node_modules/@pixmap/ppm/bin/ppm.js`);
    });
  }
  await t.step("feeds sharp", async () => {
    const readBack =
      'console.log([...await sharp("picture.webp").removeAlpha().raw().toBuffer()], (await sharp("picture.jpg").metadata()).format);';
    box.write({ "sharp.js": recipe("JPEG or WebP")[0] + readBack });
    assertEquals(await box.script("node sharp.js"), "[ 255, 0, 0 ] jpeg\n");
  });
  await t.step("draws on a canvas in Chromium", async () => {
    box.write({ "picture.ppm": `${GREEN}P3 2 1 15 15 0 1 2 3 4\n` });
    assertEquals(await drawInBrowser(box.folder), [255, 0, 17, 255, 34, 51, 68, 255]);
  });
});

cliTest("npm install of a git URL gives a ppm command", async (box) => {
  box.write({ "package.json": "{}" });
  await box.script(`npm install 'git+${pathToFileURL(projectPath(""))}'`);
  await assertCommandWorks(box, "node_modules/.bin/ppm");
});

cliTest("deno install -g from a clone gives a ppm command", async (box) => {
  await box.script(`cd ${CHECKOUT}; "$DENO" install -g -RW --name ppm --config deno.json --root "$OLDPWD" cli.ts`);
  await assertCommandWorks(box, 'PATH="$(dirname "$DENO"):$PATH" bin/ppm');
});
