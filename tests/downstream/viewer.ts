/** The viewer that the package ships, opened as a file. */

import { gzipSync } from "node:zlib";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { assert, assertEquals, assertMatch, assertNotEquals } from "../assert.ts";
import { BRIGHT, GREEN, RED, type Sandbox } from "../cli/harness.ts";
import { bytes, fixture } from "../helpers.ts";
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

  await step("the empty page offers a sound sample and a broken one", async (viewer) => {
    assert(Deno.statSync(html).size <= 300_000);
    for (const [link, verdict] of [["a sound render", /^Nothing to repair/], ["a broken one", /^Repaired/]] as const) {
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
        ["a.pbm", [0, 0, 0], "0, 0 Gray 0 of 1"],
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

  await step("a faulty file is marked as repaired, explained, and saved mended", async (viewer) => {
    await viewer.drop(["bright.ppm"]);
    assertEquals([await viewer.text("#badge"), await viewer.text(".note mark")], ["Repaired", "987"]);
    assertMatch((await viewer.text(".note"))!, /line 5 Clamped 2 samples: sample 987 exceeds .* Cure: clamp/);
    await viewer.page.locator(".note h3").click();
    assertEquals(await viewer.text("#readout"), "1, 0 R 255 G 255 B 12 of 255");
    assertEquals(await viewer.save(/^Mended PPM/), "bright-mended.ppm");
    assertEquals(await box.script("pamtopnm bright-mended.ppm"), "P6\n2 1\n255\n\x01\x02\x03\xff\xff\x0c");
  });

  await step("PNG is saved with all 16 bits, and JPEG through the canvas", async (viewer) => {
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
      "cut.gz": [gzipSync(bytes(RED)).subarray(0, 14), /gzip data is damaged/],
      "five.pam": ["P7\nWIDTH 1\nHEIGHT 1\nDEPTH 5\nMAXVAL 255\nENDHDR\nabcde", /has 5 channels/],
    } as const;
    for (const [name, [content, message]] of Object.entries(files)) {
      box.write({ [name]: content });
      await viewer.drop([name]);
      assertMatch((await viewer.text("#failure"))!, message);
    }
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

  await step("a second file flips with the first, and their differences are marked", async (viewer) => {
    box.write({ "other.ppm": SQUARE.replace("200 400", "800 400") });
    await viewer.drop(["square.ppm"]);
    await viewer.drop(["other.ppm"], { x: 1100, y: 300 });
    assertMatch((await viewer.text("#report"))!, /1 of 4 pixels differs, by up to 600 in 1000/);
    assertEquals(await viewer.color(3, 3), [204, 102, 153]);
    await viewer.press("x");
    assertEquals(await viewer.color(3, 3), [51, 102, 153]);
    await viewer.press("d");
    assertEquals([await viewer.color(3, 3), await viewer.color(-3, -3)], [[255, 0, 0], [160, 160, 160]]);
    await viewer.drop(["square.ppm", "red.ppm"]);
    assertMatch((await viewer.text("#report"))!, /differ in size: 2x2 and 1x1/);
  });

  await step("a file is followed as it is written, at the same zoom", async (viewer) => {
    box.write({ "live.ppm": "P3 2 1 9\n1 1 1\n" });
    await viewer.drop(["live.ppm"]);
    await viewer.press("-", "ArrowRight");
    assertEquals([await viewer.text("#badge"), await viewer.readout(-40)], ["Repaired", "1, 0 R 0 G 0 B 0 of 9"]);
    box.write({ "live.ppm": "" });
    await viewer.until(async () => await viewer.text("#badge") === "Out of date");
    assertEquals(await viewer.readout(-40), "1, 0 R 0 G 0 B 0 of 9");
    box.write({ "live.ppm": "P3 2 1 9\n1 1 1\n7 8 9\n" });
    await viewer.until(async () => await viewer.text("#badge") === undefined);
    assertEquals([await viewer.readout(-40), await viewer.text("#zoom-level")], ["1, 0 R 7 G 8 B 9 of 9", "6400%"]);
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
