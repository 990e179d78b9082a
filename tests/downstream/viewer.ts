/** The viewer that the package ships, opened as a file. */

import { PNG } from "pngjs";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { decodeSync } from "../../mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { assert, assertEquals, assertMatch, assertNotEquals } from "../assert.ts";
import { BRIGHT, GREEN, RED, type Sandbox } from "../cli/harness.ts";
import { bytes, fixture } from "../helpers.ts";
import { testTools } from "./viewer_tools.ts";
import { Viewer } from "./viewer_page.ts";

/** The middle of the picture is the corner at which these four meet. */
const SQUARE = "P3\n# four pixels\n2 2\n1000\n1000 0 0  0 1000 0\n0 0 1000  200 400 600\n";

export async function testViewer(browser: Browser, html: string, box: Sandbox, t: Deno.TestContext) {
  const step = (name: string, test: (viewer: Viewer) => Promise<void>, options?: BrowserContextOptions) =>
    t.step(name, async () => {
      const viewer = await Viewer.open(browser, html, box, options);
      await test(viewer);
      assertEquals(viewer.incidents, []);
      await viewer.page.close();
    });
  box.write({ "square.ppm": SQUARE, "bright.ppm": BRIGHT, "red.ppm": RED });

  await step("the empty page offers a correct sample and a broken one", async (viewer) => {
    for (const [link, verdict] of [["a correct one", /^Nothing to repair/], ["a broken one", /^Repaired/]] as const) {
      await viewer.page.getByRole("button", { name: link }).click();
      await viewer.page.locator(".verdict").waitFor();
      assertMatch((await viewer.text("#report"))!, verdict);
      await viewer.page.getByLabel(/^Close/).click();
    }
  });

  await step("a dropped file shows its colours, its true samples and its header", async (viewer) => {
    await viewer.drop(["square.ppm"]);
    assertEquals([await viewer.color(-3, -3), await viewer.color(3, 3)], [[255, 0, 0], [51, 102, 153]]);
    assertEquals(await viewer.readout(3, 3), "1, 1 R 200 G 400 B 600 of 1000");
    assertEquals([await viewer.readout(-400), await viewer.text("#badge")], [undefined, undefined]);
    assertMatch((await viewer.text("#details"))!, /PPM, plain \(P3\) Size 2 × 2 .*Maxval 1000 .*four pixels/);
  });

  await step("files can be picked and pasted", async (viewer) => {
    await viewer.page.evaluate("window.showOpenFilePicker = undefined");
    const chooser = viewer.page.waitForEvent("filechooser");
    await viewer.page.getByText("Choose a file").click();
    await (await chooser).setFiles(box.path("red.ppm"));
    await viewer.page.locator(".verdict").waitFor();
    assertEquals(await viewer.readout(), "0, 0 R 255 G 0 B 0 of 255");
    await viewer.page.evaluate("navigator.clipboard.writeText('P2 1 1 9 4 ')");
    await viewer.press("ControlOrMeta+v");
    await viewer.until(async () => await viewer.readout() === "0, 0 Gray 4 of 9");
    await viewer.page.evaluate("navigator.clipboard.writeText('Please do not open this')");
    await viewer.press("ControlOrMeta+v");
    assertEquals(await viewer.readout(), "0, 0 Gray 4 of 9");
    const png = [...encodePngSync(decodeSync(bytes(GREEN)))];
    await viewer.page.evaluate(`navigator.clipboard.write([
      new ClipboardItem({ "image/png": new Blob([Uint8Array.from([${png}])], { type: "image/png" }) })])`);
    await viewer.press("ControlOrMeta+v");
    await viewer.until(async () => /^0, 0 R 0 G 255 B 0/.test((await viewer.readout())!));
  }, { permissions: ["clipboard-read", "clipboard-write"] });

  await step("PNG, PFM, PBM, CMYK and gzip open, and alpha lies on a chequerboard", async (viewer) => {
    await box.script("pnmtopng -force -interlace square.ppm > square.png");
    box.write({
      "a.ppm.gz": gzipSync(bytes(GREEN)),
      "a.pfm": bytes("Pf\n1 1\n-1\n", new Uint8Array(Float32Array.of(0.2).buffer)),
      "a.pbm": "P1 1 1 1\n",
      "ink.pam": "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 4\nMAXVAL 255\nTUPLTYPE CMYK\nENDHDR\n\xff\0\0\0",
      "clear.pam": "P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 255\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\0\0",
    });
    for (
      const [name, color, readout] of [
        ["square.png", [51, 102, 153], "1, 1 R 13107 G 26214 B 39321 of 65535"],
        ["a.ppm.gz", [0, 255, 0], "0, 0 R 0 G 255 B 0 of 255"],
        ["a.pfm", [51, 51, 51], "0, 0 Gray 0.2"],
        ["a.pbm", [0, 0, 0], "0, 0 Bit 1 (black)"],
        ["ink.pam", [0, 255, 255], "0, 0 C 255 M 0 Y 0 K 0 of 255"],
      ] as const
    ) {
      await viewer.drop([name]);
      assertEquals([await viewer.color(10, 10), await viewer.text("#readout")], [color, readout]);
    }
    await viewer.drop(["clear.pam"]);
    assertNotEquals(await viewer.color(50, 50), await viewer.color(58, 50));
  });

  await step("the wheel zooms about the pointer, a drag pans, and keys do both", async (viewer) => {
    box.write({ "spheres.ppm": fixture("spheres.ppm") });
    await viewer.drop(["spheres.ppm"]);
    const [under, zoom] = [await viewer.readout(-150, 62), await viewer.text("#zoom-level")];
    await viewer.page.mouse.wheel(0, -300);
    await viewer.until(async () => await viewer.text("#zoom-level") !== zoom);
    assertEquals(await viewer.readout(-150, 62), under);
    await viewer.page.mouse.down();
    await viewer.point(-50, 22);
    await viewer.page.mouse.up();
    assertEquals(await viewer.readout(-50, 22), under);
    await viewer.press("ArrowRight");
    assertEquals(await viewer.readout(-50 - 64, 22), under);
    await viewer.press("0");
    assertEquals([await viewer.readout(-150, 62), await viewer.text("#zoom-level")], [under, zoom]);
    await viewer.press("1", "+", "+", "-");
    assertEquals(await viewer.text("#zoom-level"), "200%");
    await viewer.press("Shift+ArrowRight", "Shift+ArrowUp");
    assertMatch((await viewer.text("#readout"))!, /^97, 63 /);
  });

  await step("a faulty file is marked as repaired, explained, and saved repaired", async (viewer) => {
    await viewer.drop(["bright.ppm"]);
    assertEquals([await viewer.text("#badge"), await viewer.text(".note mark")], ["Repaired", "987"]);
    assertMatch(
      (await viewer.text("#report .note"))!,
      /line 5 Clamped 2 samples: sample 987 exceeds .* How to fix it: clamp/,
    );
    await viewer.click("Go to pixel 1, 0");
    assertEquals(await viewer.text("#readout"), "1, 0 R 255 (file: 987) G 255 (file: 256) B 12 of 255");
    assertEquals(await viewer.focused(), "stage");
    assertEquals(await viewer.save(/^Repaired PPM/), "bright-repaired.ppm");
    assertEquals(await box.script("pamtopnm bright-repaired.ppm"), "P6\n2 1\n255\n\x01\x02\x03\xff\xff\x0c");
  });

  await step("PNG is saved with all 16 bits, and JPEG too", async (viewer) => {
    box.write({ "deep.pgm": "P5\n2 1\n65535\n\x12\x34\xab\xcd" });
    await viewer.drop(["deep.pgm"]);
    await box.script(`pngtopam ${await viewer.save(/^PNG/)} | cmp - deep.pgm`);
    await viewer.drop(["red.ppm"]);
    assertMatch(await box.script(`jpegtopnm -plain ${await viewer.save(/^JPEG/)}`), /255\n25[3-5] [0-2] [0-2]/);
  });

  await step("what cannot be shown gets its error, and limits hold", async (viewer) => {
    const files = {
      "empty.ppm": ["", /is empty/],
      "photo.jpg": ["\xff\xd8\xff\xe0\0\x10JFIF", /JPEG/],
      "zero.ppm": ["P6 0 1 255\n", /width/],
      "huge.ppm": ["P6 100000 100000 255\n", /over the image limit of 1 GiB\./],
      "huge.pbm": ["P4 20000 20000\n", /over the 134 megapixels/],
      "cut.gz": [gzipSync(bytes(RED)).subarray(0, 14), /gzip data is cut short/],
      "five.pam": ["P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 255\nENDHDR\nabcde", /has 5 channels/],
    } as const;
    for (const [name, [content, message]] of Object.entries(files)) {
      box.write({ [name]: content });
      // A new file that ends early would count as a render in progress.
      Deno.utimeSync(box.path(name), 1, 1);
      await viewer.drop([name]);
      assertMatch((await viewer.text("#failure"))!, message);
    }
  });

  await step("gzip with a wrong checksum is not shown as correct", async (viewer) => {
    box.write({ "corrupt.gz": gzipSync(bytes(RED)).map((byte, i, { length }) => i === length - 8 ? ~byte : byte) });
    await viewer.drop(["corrupt.gz"]);
    assertMatch((await viewer.text("#report"))!, /^Repaired .*Bad checksum/);
  });

  await step("a picture wider than any canvas is shown to its end", async (viewer) => {
    box.write({ "wide.pgm": `P5 70000 1 100\n${"\0".repeat(69999)}e` });
    await viewer.drop(["wide.pgm"]);
    await viewer.page.getByText("Go to pixel 69999, 0").click();
    assertEquals([await viewer.color(), await viewer.color(-24)], [[255, 255, 255], [0, 0, 0]]);
  });

  await step("frames step both ways, up to one that is broken", async (viewer) => {
    box.write({ "clip.ppm": `${RED}${GREEN}P6 x` });
    await viewer.drop(["clip.ppm"]);
    await viewer.page.getByText("Frame 0 / 2").waitFor();
    await viewer.press(".");
    assertEquals(await viewer.color(10, 10), [0, 255, 0]);
    await viewer.press(".", ".");
    assertMatch((await viewer.text("#failure"))!, /width/);
    await viewer.press(",", ",");
    assertEquals(await viewer.color(10, 10), [255, 0, 0]);
  });

  await step("normalize and sRGB change what is shown, and not the samples", async (viewer) => {
    box.write({ "dark.pgm": "P2 3 1 1000 0 180 360\n" });
    await viewer.drop(["dark.pgm"]);
    const seen = [];
    for (const keys of [[], ["l"], ["l", "n"]]) {
      await viewer.press(...keys);
      seen.push((await viewer.color(10, 10))[0]);
    }
    assertEquals([seen, await viewer.text("#readout")], [[46, 118, 128], "1, 0 Gray 180 of 1000"]);
  });

  await step("a second file flips with the first, and the pointer gives both values", async (viewer) => {
    box.write({ "other.ppm": SQUARE.replace("200 400", "800 400") });
    await viewer.drop(["square.ppm"]);
    await viewer.drop(["other.ppm"], { x: 1100, y: 300 });
    // One of 4 red samples is wrong by 0.6, so the PSNR of red is -10 log10(0.36 / 4).
    assertMatch((await viewer.text("#summary"))!, /1 of 4 pixels differs.* 600 of 1000; .* PSNR .* is 10\.46 dB/);
    assertEquals(await viewer.color(3, 3), [204, 102, 153]);
    assertMatch((await viewer.readout(3, 3))!, /^1, 1 square\.ppm R 200 .* other\.ppm R 800/);
    await viewer.press("x");
    assertEquals(await viewer.color(3, 3), [51, 102, 153]);
    await viewer.drop(["square.ppm", "red.ppm"]);
    assertMatch((await viewer.text("#summary"))!, /differ in size: 2x2 and 1x1/);
  });

  await step("the heat map tells noise from a real difference, and is saved and copied as shown", async (viewer) => {
    box.write({ "a.pgm": "P2 3 1 255 50 50 50\n", "b.pgm": "P2 3 1 255 50 51 250\n" });
    await viewer.drop(["a.pgm", "b.pgm"]);

    const shown = async () => [await viewer.color(-128, 50), await viewer.color(0, 50), await viewer.color(128, 50)];
    await viewer.press("d");
    const [same, noise, real] = await shown();
    assertEquals([same, real], [[0, 0, 0], [253, 231, 37]]);
    assert(noise[2] > 100 && noise[0] < 70, `${noise}`);
    const saved = await box.script(`pngtopam ${await viewer.save(/^PNG/)} | pamtopnm -plain | tail -n +4 | xargs`);
    assertEquals(saved.trim(), [same, noise, real].flat().join(" "));
    await viewer.page.getByLabel("Tolerance").fill("1");
    await viewer.idle();
    assertEquals(await shown(), [same, same, real]);
    await viewer.click("Save as");
    await viewer.click(/^Copy image/);
    await viewer.page.getByText("is on the clipboard").waitFor();
    const copied = await viewer.page.evaluate(`navigator.clipboard.read().then(([item]) => item.getType("image/png"))
      .then((blob) => blob.bytes()).then((bytes) => [...bytes])`);
    assertEquals(
      [...PNG.sync.read(Buffer.from(copied as number[])).data],
      [same, same, real].flatMap((c) => [...c, 255]),
    );
  }, { permissions: ["clipboard-read", "clipboard-write"] });

  await step("many files, or a folder, make a list that can be stepped through and played", async (viewer) => {
    const names = Array.from({ length: 50 }, (_, i) => `many/f${i}.pgm`);
    box.write({ ...Object.fromEntries(names.map((name, i) => [name, `P2 1 1 99 ${i}\n`])), "many/notes.txt": "" });
    for (const dropped of [names.toSorted(), ["many"]]) {
      await viewer.drop(dropped, undefined, "f0.pgm");
      await viewer.press("]", "]", ".", "[");
      assertEquals([await viewer.text("#file-number"), await viewer.readout()], ["File 3 of 50", "0, 0 Gray 2 of 99"]);
    }
    await viewer.click("Compare the other files with this one");
    await viewer.page.getByRole("option", { name: "f40.pgm" }).click();
    await viewer.idle();
    assertMatch((await viewer.text("#summary"))!, /38 of 99/);
    await viewer.click("Play");
    await viewer.until(async () => /^File \d of/.test((await viewer.text("#file-number"))!));
    box.write({ "none/notes.txt": "" });
    await viewer.drop(["none"], undefined, "f2.pgm");
    await viewer.page.getByText("That folder holds no").waitFor();
  });

  await step("a step back reads one frame, and not all that come before it", async (viewer) => {
    const frame = (level: number) => `P2 1 1 255\n${level}${" ".repeat(50_000)}\n`;
    box.write({ "long.pgm": Array.from({ length: 200 }, (_, i) => frame(i === 198 ? 999 : i)).join("") });
    await viewer.drop(["long.pgm"]);
    await viewer.page.getByText("Frame 0 / 199").waitFor();
    await viewer.page.getByLabel("Frame", { exact: true }).fill("199");
    await viewer.idle();
    await viewer.page.evaluate(`offsets = []; const { slice } = Blob.prototype;
      Blob.prototype.slice = function (from, to) { if (to > 4) offsets.push(from); return slice.call(this, from, to); }; 0`);
    await viewer.press(",");
    assertMatch((await viewer.text("#report"))!, /line 398/);
    await viewer.press(",");
    assertEquals(await viewer.readout(), "0, 0 Gray 197 of 255");
    assert(await viewer.page.evaluate("offsets.length > 0 && Math.min(...offsets) > 9e6"));
  });

  await step("floats: a very bright pixel, a shared scale, exposure, NaN and infinity", async (viewer) => {
    const pfm = (...row: number[]) => bytes(`Pf\n${row.length} 1\n-1\n`, new Uint8Array(Float32Array.from(row).buffer));
    box.write({ "a.pfm": pfm(0, 0, 1, 2, 1e6), "b.pfm": pfm(0, 0, 1, 4, 4), "odd.pfm": pfm(NaN, 0.25, Infinity) });
    await viewer.drop(["a.pfm"]);
    await viewer.press("n");
    assertEquals(await viewer.color(10, 10), [128, 128, 128]);
    await viewer.drop(["b.pfm"], { x: 1100, y: 300 });
    assertEquals([await viewer.color(10, 10), await viewer.text("#white")], [[64, 64, 64], "White: 4"]);
    await viewer.press("x");
    assertEquals(await viewer.color(10, 10), [64, 64, 64]);
    await viewer.page.getByLabel("Exposure").fill("1");
    await viewer.idle();
    assertEquals([await viewer.color(10, 10), await viewer.text("#white")], [[128, 128, 128], "White: 2"]);
    await viewer.drop(["odd.pfm"]);
    assertEquals([await viewer.color(-128, 50), await viewer.color(128, 50)], [[255, 0, 255], [0, 255, 255]]);
    assertMatch((await viewer.text("#report"))!, /1 pixel has NaN.*1 pixel has infinity/);
  });

  await step("a mistake in the header is marked in the header, and a suggestion is one click", async (viewer) => {
    const ramp = Array.from({ length: 40 * 24 }, (_, i) => 5 * (i % 40) + Math.floor(i / 40));
    const words = Uint16Array.from({ length: 1024 }, (_, i) => 60 * (i % 32) + 41 * (i >> 5));
    box.write({
      "no-maxval.ppm": "P3\n2 1\n255 0 0\n0 255 0\n",
      "256.ppm": "P6\n1 1\n256\nabc",
      "exchanged.pgm": bytes("P5\n24 40\n255\n", Uint8Array.from(ramp)),
      "over.pgm": "P2 4 1 255 10 20 300 400\n",
      "little.pgm": bytes("P5\n32 32\n65535\n", new Uint8Array(words.buffer)),
    });
    for (const [name, excerpt] of [["no-maxval.ppm", "255 0 0"], ["256.ppm", "256"]]) {
      await viewer.drop([name]);
      assertEquals([await viewer.text(".note header span"), await viewer.text(".note pre")], ["line 3", excerpt]);
    }
    for (
      const [name, label, header] of [
        ["exchanged.pgm", "Read it as 40x24", /24 × 40 in the file; read as 40 × 24/],
        ["over.pgm", "Keep the bright samples", /Maxval 255 in the file; read as 400/],
        ["little.pgm", "Read it with the bytes swapped", /Maxval 65535/],
      ] as const
    ) {
      await viewer.drop([name]);
      await viewer.click(label);
      assertMatch((await viewer.text("#details"))!, header);
      assertEquals(await viewer.text(".verdict h2"), "Read with your settings");
    }
    await viewer.click(/^Undo/);
    assertEquals(await viewer.text(".verdict h2"), "Read, with 1 warning");
  });

  await testTools(step, box);

  await step("the keyboard keeps its place, and a screen reader hears the verdict", async (viewer) => {
    await viewer.page.getByRole("button", { name: "a broken one" }).press("Enter");
    await viewer.until(async () => await viewer.page.locator("#announcer").textContent() === "broken.ppm: Repaired");
    assertEquals(await viewer.focused(), "stage");
    await viewer.page.getByLabel(/^Close/).press("Enter");
    assertEquals(await viewer.focused(), "choose");
  });

  await step("a render is followed as it is written, restarted and deleted, at the same zoom", async (viewer) => {
    const badgeIs = (title?: string) => viewer.until(async () => await viewer.text("#badge") === title);
    box.write({ "live.ppm": "P3 2 1 9\n1 1 1\n" });
    await viewer.drop(["live.ppm"]);
    await viewer.press("-", "ArrowRight");
    assertEquals([await viewer.text("#badge"), await viewer.text("#report .note")], ["Rendering, 50%", undefined]);
    box.write({ "live.ppm": "P3 2 1 9\n1 1 1\n7 8 9\n" });
    await badgeIs(undefined);
    assertEquals([await viewer.readout(-40), await viewer.text("#zoom-level")], ["1, 0 R 7 G 8 B 9 of 9", "6400%"]);
    box.write({ "live.ppm": "" });
    await badgeIs("Rendering, 0%");
    assertEquals([await viewer.readout(-40), await viewer.text("#report .note")], ["1, 0 R 7 G 8 B 9 of 9", undefined]);
    box.write({ "live.ppm": "P3 2 1 9\n1 1 1\n7 8 5\n" });
    await badgeIs(undefined);
    await viewer.click("Compare with the previous picture");
    assertMatch((await viewer.text("#summary"))!, /1 of 2 pixels differs.* 4 of 9/);
    Deno.removeSync(box.path("live.ppm"));
    await badgeIs("Deleted");
  });

  await step("the page answers while it reads a 12-megapixel P3", async (viewer) => {
    await box.script("ppmmake rgb:11/22/33 4000 3000 | pnmtoplainpnm > large.ppm");
    await viewer.page.evaluate("ticks = 0; setInterval(() => ticks += document.body.dataset.state === 'reading', 10)");
    await viewer.drop(["large.ppm"]);
    assertEquals(await viewer.color(), [0x11, 0x22, 0x33]);
    assert(await viewer.page.evaluate("ticks > 10"));
  });

  await step("text from a file or its name stays text, in a narrow dark window", async (viewer) => {
    const markup = `<img src=x onerror=alert(1)>${"w".repeat(100)}`;
    box.write({ [`${markup}.ppm`]: `${markup}\nP3\n# ${markup}\n1 1 9 1 2 30\n` });
    await viewer.drop([`${markup}.ppm`]);
    assertEquals([await viewer.page.locator("img").count(), await viewer.text("#details pre")], [0, markup]);
    assertEquals(await viewer.page.evaluate("document.documentElement.scrollWidth"), 340);
    assert((await viewer.color(-160)).every((level) => level < 40));
  }, { viewport: { width: 340, height: 700 }, colorScheme: "dark" });
}
