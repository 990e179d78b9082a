/** Publishes the package with `deno publish`, and uses what the registry got. No test here has an import map. */

import { readFileSync } from "node:fs";
import { FORMATS } from "../../src/formats/formats.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { cliTest, type Sandbox } from "../cli/harness.ts";
import { bytes, fixture, projectText } from "../helpers.ts";
import { withOrientation } from "../formats/jpeg/files.ts";
import { launchBrowser } from "./browser.ts";
import { assertCommandWorks, CHECKOUT, NPM_RUNTIMES, withViewer } from "./command.ts";
import { filesUnder, startRegistry } from "./registry.ts";

const { exports } = JSON.parse(projectText("deno.json"));
const { devDependencies } = JSON.parse(projectText("package.json"));
const LIBRARY = Object.keys(exports).filter((entry) => entry !== "./cli").map((entry) =>
  `@pixmap/ppm${entry.slice(1)}`
);

/** As a phone wrote it, with EXIF data. It is in Debian's package forensics-samples-files. */
const REAL_PHOTO = "/usr/share/forensics-samples/original-files/pic1/IMG_20200827_231612.jpg";

/** How another program reads a file that we wrote. */
const READERS: Record<string, (file: string) => string> = {
  jpeg: (file) => `djpeg ${file}`,
  pfm: (file) => `pfmtopam ${file} | pamtopnm`,
};

/** It reads a JPEG and writes one, and prints the samples, a width, and any new global variable that is not Effect's. */
function jpegProgram(entry: string) {
  return `import { decodeJpegSync, encodeJpegSync } from "${entry}";
    const before = Object.keys(globalThis);
    const image = decodeJpegSync(Uint8Array.of(${fixture("jpeg/progressive.jpg")}));
    const again = decodeJpegSync(encodeJpegSync(image));
    const added = Object.keys(globalThis).filter((name) => !before.includes(name) && !name.startsWith("~effect/"));
    console.log(JSON.stringify([[...image.data], again.width, added]));`;
}

/** It writes a picture in every format that can be read, converts that, and prints what comes back. */
function convertProgram(entry: string) {
  return `import { ConvertStream, convertSync, readImageSync, writeImageSync } from "${entry}";
    const picture = { width: 16, height: 8, channels: 1, maxval: 255, data: new Uint8Array(128).fill(51) };
    Promise.all(["ppm", "png", "jpeg", "gif", "pfm"].map(async (to) => {
      const file = writeImageSync(picture, { to });
      const options = { to: "csv", resize: { width: 2 }, gray: true, maxval: 255 };
      const streamed = await new Response(new Blob([file]).stream().pipeThrough(new ConvertStream(options))).text();
      return [readImageSync(file).format, new TextDecoder().decode(convertSync(file, options)), streamed];
    })).then((rows) => console.log(JSON.stringify(rows)));`;
}

const CONVERTED = ["netpbm", "png", "jpeg", "gif", "pfm"].map((format) => [format, "51,51\n", "51,51\n"]);

const PRINTED = [[...fixture("jpeg/progressive.ppm").subarray(-43 * 37 * 3)], 43, []];

async function assertConvertsEveryFormat(box: Sandbox, ppm: string) {
  await assertCommandWorks(box, ppm);
  for (const { name, extensions: [extension] } of FORMATS) {
    const file = `every.${extension}`;
    await box.script(`rm -f every.* back.*; ${ppm} convert in.ppm ${file}; ppm convert in.ppm - --to ${name} > source`);
    // Runtimes compress a PNG in different ways.
    if (name !== "png") await box.script(`cmp ${file} source`);
    if (name === "csv" || name === "npy") continue;
    const reader = name === "raw" ? "cat in.ppm" : READERS[name]?.(file) ?? `convert ${file} -depth 8 ppm:-`;
    await box.script(`${ppm} convert ${file} back.ppm ${name === "raw" ? "--raw 192x128" : ""}
      ${reader} | ppm diff back.ppm -`);
  }
  await box.script(`gzip < photo.jpg > photo.jpg.gz; ${ppm} convert photo.jpg.gz photo.ppm
    djpeg photo.jpg | pamflip -cw | cmp - photo.ppm`);
}

/** As JSR does for npm: no types, and plain names in `import`. The dependencies are those that the imports name. */
async function installAsJsrDoes(box: Sandbox) {
  const dependencies: Record<string, string> = {};
  const modules = filesUnder(box.path("published")).filter((path) => /\.[jt]s$/.test(path));
  for (const path of modules) {
    const source = readFileSync(box.path(`published/${path}`), "utf8").replace(
      /(?<=from |import\(|import )"([^"]+)"/g,
      (whole, specifier: string) => {
        const [, name, range, rest = ""] = /^npm:\/?(@?[^@]+)@([^/]+)(\/.*)?$/.exec(specifier) ?? [];
        if (!name) return whole.replace(/\.ts"$/, '.js"');
        dependencies[name] = range;
        return `"${name}${rest}"`;
      },
    );
    box.write({ [`typed/${path}`]: new TextEncoder().encode(source) });
  }
  const built = Object.entries<string>(exports).map(([entry, path]) => [entry, path.replace(/\.ts$/, ".js")]);
  const manifest = {
    name: "@pixmap/ppm",
    version: "0.0.0",
    type: "module",
    exports: Object.fromEntries(built),
    dependencies,
  };
  box.write({ "package.json": '{ "type": "module" }', "for-npm/package.json": JSON.stringify(manifest) });
  await box.script(`npm install esbuild@${devDependencies.esbuild}
    npx esbuild $(find typed -type f) --outbase=typed --outdir=for-npm --log-level=error
    npm pack ./for-npm 2> log; npm install ./pixmap-ppm-0.0.0.tgz`);
}

cliTest("the package on JSR", async (box, t) => {
  await using registry = startRegistry(box.path("published"));
  // A cache of its own, as on a user's machine.
  const deno = `env JSR_URL=http://127.0.0.1:${registry.addr.port}/ DENO_DIR=${box.path("cache")} "$DENO"`;
  await box.script(`cd ${CHECKOUT}; "$DENO" task viewer; ${deno} publish --token x --allow-dirty`);
  box.write({ "spheres.ppm": fixture("spheres.ppm") });
  box.write({ "photo.jpg": withOrientation(bytes(await box.script("cjpeg -sample 2x1 spheres.ppm")), 6) });
  await using browser = await launchBrowser();

  const command = `${deno} run -RW -q jsr:@pixmap/ppm/cli`;
  await t.step("converts every format on Deno", () => assertConvertsEveryFormat(box, command));
  await t.step("converts a real photo, and back", async () => {
    await box.script(
      `${command} convert ${REAL_PHOTO} real.ppm; convert ${REAL_PHOTO} -auto-orient ppm:- | ppm diff real.ppm -
      ${command} convert real.ppm real.jpg; djpeg real.jpg | ppm diff real.ppm - --min-psnr 35`,
    );
  });
  await t.step("shows a JPEG in the viewer", () =>
    withViewer(box, command, "photo.jpg", async (address) => {
      const page = await browser.newPage();
      await page.goto(address);
      await page.locator("#details").getByText("128 × 192").waitFor();
      await page.close();
    }));

  const importAll = (prefix: string) =>
    LIBRARY.map((entry, i) => `import * as entry${i} from "${prefix}${entry}";`).join("\n") +
    `console.log([${
      LIBRARY.map((_, i) => `entry${i}`)
    }].filter((entry) => Object.keys(entry).length > 0).length + "");`;
  await t.step("has entry points that type-check and need no permission on Deno", async () => {
    box.write({ "all.ts": importAll("jsr:"), "jpeg.ts": jpegProgram("jsr:@pixmap/ppm/jpeg") });
    assertEquals(Number(await box.script(`${deno} run -q --check all.ts`)), LIBRARY.length);
    assertEquals(JSON.parse(await box.script(`${deno} run -q --no-prompt jpeg.ts`)), PRINTED);
    box.write({ "convert.js": convertProgram("jsr:@pixmap/ppm/convert") });
    assertEquals(JSON.parse(await box.script(`${deno} run -q --no-prompt convert.js`)), CONVERTED);
  });

  await installAsJsrDoes(box);
  box.write({
    "all.js": importAll(""),
    "jpeg.js": jpegProgram("@pixmap/ppm/jpeg"),
    "convert.js": convertProgram("@pixmap/ppm/convert"),
    "ppm.js": 'import "@pixmap/ppm/cli";',
  });
  for (const [name, runtime] of Object.entries(NPM_RUNTIMES)) {
    await t.step(`runs on ${name}`, async () => {
      const program = (await box.script(`${runtime} -e 'console.log(process.execPath)'`)).trim();
      assertEquals(Number(await box.script(`${program} all.js`)), LIBRARY.length);
      assertEquals(JSON.parse(await box.script(`${program} jpeg.js`)), PRINTED);
      assertEquals(JSON.parse(await box.script(`${program} convert.js`)), CONVERTED);
      await assertConvertsEveryFormat(box, `${program} ppm.js`);
    });
  }

  const bundle = (file: string, flags: string) => box.script(`npx esbuild ${file} --bundle ${flags}`);
  await t.step("reads and writes JPEG in a bundle for Node, away from node_modules", async () => {
    for (const [format, type] of [["esm", "module"], ["cjs", "commonjs"]]) {
      box.write({ "bundled": await bundle("jpeg.js", `--platform=node --format=${format}`) });
      assertEquals(JSON.parse(await box.script(`(cd /; node --input-type=${type}) < bundled`)), PRINTED);
    }
  });
  await t.step("reads and writes JPEG in Chromium", async () => {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console");
    await page.addScriptTag({ content: await bundle("jpeg.js", "--platform=browser") });
    assertEquals(JSON.parse((await printed).text()), PRINTED);
  });
  await t.step("converts every format in Chromium", async () => {
    const page = await browser.newPage();
    const printed = page.waitForEvent("console");
    await page.addScriptTag({ content: await bundle("convert.js", "--platform=browser") });
    assertEquals(JSON.parse((await printed).text()), CONVERTED);
  });
  await t.step("has no JPEG or GIF code in a bundle of ./png", async () => {
    box.write({ "png.js": 'export * from "@pixmap/ppm/png";' });
    await bundle("png.js", "--format=esm --splitting --outdir=png --metafile=png.json --log-level=error");
    const inputs = Object.keys(JSON.parse(box.read("png.json")).outputs["png/png.js"].inputs);
    assertMatch(inputs.join(), /png\/decoder/);
    assert(!/jpeg|gif/.test(inputs.join()), inputs.filter((path) => /jpeg|gif/.test(path)).join());
  });
});
