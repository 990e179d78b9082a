/** `deno task downstream`: installs the package outside the checkout and uses it. Needs npm, git and Chromium. */

import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, GREEN, RED } from "../cli/harness.ts";
import { fixture, projectPath, projectText, recipe } from "../helpers.ts";
import { drawInBrowser, launchBrowser } from "./browser.ts";
import { assertCommandWorks, CHECKOUT, NPM_RUNTIMES } from "./command.ts";
import { assertServesThumbnails, assertShowsDroppedFiles } from "./recipes.ts";
import { testViewer } from "./viewer.ts";

const RUNTIMES = { "Deno": '"$DENO" run -RW', ...NPM_RUNTIMES };

const PACKAGE = "node_modules/@pixmap/ppm";
const { dependencies, devDependencies } = JSON.parse(projectText("package.json"));

const COMPILE = "npx tsc program.ts --strict --module nodenext --target esnext --outDir built";
const PRINTED = {
  verdicts: ["1,2,3", "GIF", 70000, 1],
  copied: "P5\n1 1\n255\nAP5\n1 1\n255\nB",
  png: true,
  parsed: 42,
  widths: [700, 350],
  converted: ["gif", 35, 30, "SeveralImages"],
};

cliTest("the tarball", async (box, t) => {
  const program = projectText("tests/downstream/program.ts");
  box.write({ "package.json": '{ "type": "module" }', "program.ts": program, "picture.ppm": RED });
  await box.script(`
    (cd ${CHECKOUT} && npm install --ignore-scripts && npm pack --pack-destination "$OLDPWD")
    npm install ./*.tgz typescript@${devDependencies.typescript} esbuild@${devDependencies.esbuild} sharp@0.35 jest@29 vitest@3`);

  await t.step("gives a ppm command", () => assertCommandWorks(box, "node_modules/.bin/ppm"));
  await t.step("type-checks with stock tsc", async () => void await box.script(COMPILE));
  for (const [name, runtime] of Object.entries(RUNTIMES)) {
    await t.step(`runs on ${name}`, async () => {
      assertEquals(JSON.parse(await box.script(`${runtime} built/program.js`)), PRINTED);
      await assertCommandWorks(box, `${runtime} ${PACKAGE}/tools/bin/ppm.js`);
    });
  }
  await t.step("feeds sharp", async () => {
    const readBack =
      'console.log([...await sharp("picture.webp").removeAlpha().raw().toBuffer()], (await sharp("picture.avif").metadata()).format);';
    box.write({ "sharp.js": recipe("WebP or AVIF")[0] + readBack });
    assertEquals(await box.script("node sharp.js"), "[ 255, 0, 0 ] heif\n");
  });
  await t.step("runs the recipes for Node", async () => {
    const printed = "console.log(JSON.stringify([...dataSet]));";
    box.write({
      "streams.js": recipe("Node streams")[0],
      "folder.js": recipe("A folder of PGMs")[0] + printed,
      "picture.ppm": RED + GREEN,
      "faces/b/1.pgm": "P2 2 1 4 3 4\n",
      "faces/a/1.pgm": "P2 2 1 4 0 1\n",
    });
    for (const runtime of Object.values(RUNTIMES)) {
      await box.script(`rm -f gray.pgm first.png; ${runtime} streams.js; ppmtopgm picture.ppm | cmp - gray.pgm`);
      assertEquals(await box.script("pngtopam first.png"), RED);
      assertEquals(await box.script(`${runtime} folder.js`), "[0,0.25,0.75,1]\n");
    }
  });
  await t.step("runs the upload service", () => assertServesThumbnails(box));
  await t.step("runs the examples of the README and of the manual for the library", async () => {
    const examples = ["README.md", "docs/library.md"].flatMap((page) =>
      [...projectText(page).matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code]) => code)
    );
    box.write(Object.fromEntries(examples.map((code, index) => [`examples/${index}.ts`, code])));
    box.write({ "testdata/spheres.ppm": fixture("spheres.ppm") });
    await box.script(`npm install @types/node@${devDependencies["@types/node"]}
      npx tsc examples/*.ts --strict --module nodenext --target esnext --types node --outDir examples`);
    for (const runtime of Object.values(NPM_RUNTIMES)) {
      await box.script(`for example in examples/*.js; do ${runtime} $example; done`);
    }
  });
  await t.step("loads in Jest's ESM mode", async () => {
    box.write({
      "png.jest.js":
        `import { readImageSync } from "@pixmap/ppm/convert"; import { encodePngSync } from "@pixmap/ppm/png";
      const image = { width: 1, height: 1, channels: 1, maxval: 255, data: Uint8Array.of(7) };
      test("a PNG comes back", () => expect(readImageSync(encodePngSync(image)).data[0]).toBe(7));`,
    });
    await box.script("NODE_OPTIONS=--experimental-vm-modules npx jest --testMatch '**/*.jest.js'");
  });
  await t.step("runs the recipe for Vitest", async () => {
    const render = (wrong: number) => `P5 20 1 255\n${"z".repeat(wrong).padEnd(20, "a")}`;
    box.write({
      "golden.test.js": recipe("A golden-image test in Vitest")[0],
      "render.ppm": render(10),
      "g.pgm": render(0),
    });
    await box.script("ppm convert g.pgm golden.png; npx vitest run; test ! -e differences.png");
    box.write({ "render.ppm": render(11) });
    assertEquals((await box.shell("npx vitest run")).code, 1);
    assertMatch(await box.script("pngtopam differences.png | ppmhist"), /255 +0 +0\s.*\b11\b/);
  });
  await t.step("can be required", async () => {
    box.write({ "old.cjs": 'console.log(require("@pixmap/ppm").decodeSync(Buffer.from("P2 1 1 9 7 ")).data.join());' });
    for (const runtime of ["node@20.19", "node@22.12", "bun@1.5.0"]) {
      assertEquals(await box.script(`npx -y ${runtime} old.cjs`), "7\n");
    }
  });
  await t.step("bundles to the sizes that the manual gives", async () => {
    const rows = [...projectText("docs/library.md").matchAll(/^\| (`.*`) +\| `(.*)` +\| (\d+) kB +\| (\d+) kB/gm)];
    assert(rows.length > 0);
    // The tarball that JSR makes has no `sideEffects` field.
    await box.script(`npm pkg delete sideEffects --prefix ${PACKAGE}`);
    for (const [, names, entry, ...stated] of rows) {
      box.write({ "entry.js": `export { ${names.replaceAll("`", "")} } from "${entry}";` });
      const script =
        "npx esbuild entry.js --bundle --minify --format=esm > small.js; wc -c < small.js; gzip -9 < small.js | wc -c";
      const sizes = (await box.script(script)).trim().split(/\s+/).map((size) => Number(size) / 1000);
      assert(sizes.every((size, i) => Math.abs(size / Number(stated[i]) - 1) < 0.1), `${names}: ${sizes}`);
    }
  });
  await t.step("has the licences of what its bundles contain", () => {
    for (const file of ["cli.js", "viewer.html"]) {
      assertMatch(box.read(`${PACKAGE}/dist/${file}`), /^effect \d.*\s+MIT License[^]*?Effectful Technologies/m);
      assertMatch(
        box.read(`${PACKAGE}/dist/${file}`),
        /^@jimp\/jpeg-js \d[^]*Apache License[^]*Independent JPEG Group/m,
      );
    }
  });

  await using browser = await launchBrowser();
  await testViewer(browser, box.path(`${PACKAGE}/dist/viewer.html`), box, t);
  await t.step("draws on a canvas in Chromium", async () => {
    box.write({ "picture.ppm": `${GREEN}P3 2 1 15 15 0 1 2 3 4\n` });
    assertEquals(await drawInBrowser(await browser.newPage(), box.folder), [255, 0, 17, 255, 34, 51, 68, 255]);
  });

  await t.step("shows a dropped file in Chromium", () => assertShowsDroppedFiles(box, browser));

  await t.step("shares the oldest Effect that it admits with the project", async () => {
    await box.script(`npm install --save-exact effect@${dependencies.effect.slice("^".length)}`);
    assertEquals(
      await box.script("find node_modules -type d -path '*node_modules/effect' -prune"),
      "node_modules/effect\n",
    );
    assertEquals(JSON.parse(await box.script(`${COMPILE}; node built/program.js`)), PRINTED);
  });
  await t.step("works without Effect's API in a project on Effect 3", async () => {
    await box.script("npm install effect@3");
    assertEquals(await box.script("node folder.js"), "[0,0.25,0.75,1]\n");
    await assertCommandWorks(box, "node_modules/.bin/ppm");
  });
});

cliTest("npm install of a git URL gives a ppm command", async (box) => {
  box.write({ "package.json": "{}" });
  await box.script(`npm install 'git+${pathToFileURL(projectPath(""))}'`);
  await assertCommandWorks(box, "node_modules/.bin/ppm");
});

cliTest("a Bun project can use a clone, as the README says", async (box) => {
  const [, inClone, inProject] = /`(bun install.*?)` in the clone, then `(.*?)`/.exec(projectText("README.md"))!;
  box.write({
    "project/package.json": "{}",
    "project/main.js": `import { readImageSync } from "@pixmap/ppm/convert";
      console.log(readImageSync(Buffer.from("P2 1 1 9 4 ")).data.join());`,
  });
  const printed = await box.script(`bun() { npx -y bun@1.5.0 "$@"; }
    git clone -q ${CHECKOUT} clone; (cd clone; ${inClone}) > log
    cd project; ${inProject.replace("/path/to", "..")} > log; bun main.js; bun x ppm --version`);
  assertMatch(printed, /^4\nppm \d/);
});

cliTest("deno task install in a clone gives a ppm command", async (box) => {
  await box.script(`cd ${CHECKOUT}; DENO_INSTALL_ROOT="$OLDPWD" "$DENO" task install`);
  await assertCommandWorks(box, 'PATH="$(dirname "$DENO"):$PATH" bin/ppm');
});

cliTest("a Deno project can use a clone, as the README says", async (box) => {
  const links = /`(\{ "links".*?)`/.exec(projectText("README.md"))![1];
  box.write({
    "deno.json": links.replace("../path/to/clone", relative(box.folder, projectPath(""))),
    "main.ts": `import { decode, decodeSync } from "@pixmap/ppm";
      import { encodePngSync } from "@pixmap/ppm/png";
      import * as Effect from "effect/Effect";
      const file = new TextEncoder().encode("P2 1 1 9 4 ");
      console.log(Effect.runSync(decode(file)).data[0], encodePngSync(decodeSync(file))[1]);`,
  });
  assertEquals(
    await box.script('"$DENO" add -q npm:effect@4 2> log; NO_COLOR=1 "$DENO" run -q --check main.ts'),
    "4 80\n",
  );
  await box.script('"$DENO" install -q');
  assertEquals(Object.keys(devDependencies).filter((name) => box.read("deno.lock").includes(`npm:${name}@`)), []);
});
