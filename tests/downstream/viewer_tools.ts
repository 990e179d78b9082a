/** The steps of the viewer's test for finding a size, comparing, saving and touch. */

import type { BrowserContextOptions } from "playwright-core";
import { encodeSync, generate } from "../../mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { GREEN, RED, type Sandbox } from "../cli/harness.ts";
import { bytes, fixture, text } from "../helpers.ts";
import { mistakesIn, noisy, scene } from "../scenes.ts";
import type { Viewer } from "./viewer_page.ts";

type Step = (
  name: string,
  test: (viewer: Viewer) => Promise<void>,
  options?: BrowserContextOptions,
) => Promise<unknown>;

export async function testTools(step: Step, box: Sandbox) {
  const picture = scene(1);
  const sound = text(encodeSync(picture));
  const finished = (files: Parameters<Sandbox["write"]>[0]) => {
    box.write(files);
    // A new file that ends early would count as a render in progress.
    for (const name of Object.keys(files)) Deno.utimeSync(box.path(name), 1, 1);
  };
  const shows = (viewer: Viewer, selector: string, expected: RegExp) =>
    viewer.until(async () => expected.test(await viewer.text(selector) ?? ""));
  finished({ "scene.ppm": sound });

  await step("the size is found by hand, saved, and dropped when the file no longer needs it", async (viewer) => {
    finished({ "slanted.ppm": `${sound.replace("120 68", "118 10")}extra!` });
    await viewer.drop(["slanted.ppm"]);
    await viewer.page.getByText("Find the size").click();
    await shows(viewer, "#measured", /^Measured: 120 × 68/);
    await viewer.page.getByLabel("Width", { exact: true }).focus();
    await viewer.press("ArrowUp");
    await shows(viewer, "#report > pre", /^--input-size 119x68$/);
    await viewer.page.getByLabel("Slider for the width").fill("120");
    await shows(viewer, "#details", /118 × 10 in the file; read as 120 × 68/);
    await box.script(`cmp ${await viewer.save(/^Repaired PPM/)} scene.ppm`);
    box.write({ "slanted.ppm": encodeSync(scene(2, 60, 30)) });
    await shows(viewer, ".verdict", /^Nothing to repair/);
    assertMatch((await viewer.text("#details"))!, /Size 60 × 30 Ch/);
  });

  await step("a file with no header gets a size and a layout", async (viewer) => {
    finished({ "frame.bin": Uint8Array.from(picture.data) });
    await viewer.drop(["frame.bin"]);
    await viewer.click("Read it as 120x68 rgb24");
    await box.script(`cmp ${await viewer.save(/^Repaired PPM/)} scene.ppm`);
    await viewer.page.getByLabel("Layout").selectOption("gray");
    await shows(viewer, "#report > pre", /^--raw 360x68:gray$/);
    await viewer.click(/^Undo/);
    assertMatch((await viewer.text("#failure"))!, /Cannot be shown/);
  });

  await step("a file that is cut short shows its rows, and calls the rest missing", async (viewer) => {
    finished({
      "crash.ppm": "P3 1 3 9\n9 0 0\n0 9 0\nSegmentation fault (core dumped)\n",
      "cut.pgm": "P2 1 3 9\n9 9\n",
    });
    for (const name of ["crash.ppm", "cut.pgm"]) {
      await viewer.drop([name]);
      assertMatch((await viewer.readout(0, 0))!, /^0, 1 .*9 .*of 9/);
      assertMatch((await viewer.readout(0, 128))!, /^0, 2 .*– missing from the file/);
    }
  });

  await step("a comparison names the cause, NaN, and another number of frames", async (viewer) => {
    finished({
      "flipped.ppm": encodeSync(noisy(mistakesIn(picture).flipped, 8)),
      "nan.pfm": bytes("Pf\n1 1\n-1\n", new Uint8Array(Float32Array.of(NaN).buffer)),
      "black.pgm": "P2 1 1 255 0\n",
      "two.ppm": RED + RED,
    });
    await viewer.drop(["scene.ppm", "flipped.ppm"]);
    await shows(viewer, "#summary", /flipped.ppm: upside down; --flip makes it match/);
    await viewer.drop(["black.pgm", "nan.pfm"]);
    await shows(viewer, "#summary", /^1 of 1 pixels differs; where one file has NaN or infinity, the other does not\./);
    await viewer.drop(["red.ppm", "two.ppm"]);
    await shows(viewer, "#summary", /red.ppm has 1 frame, and two.ppm has 2/);
    await viewer.press(".");
    await shows(viewer, "#summary", /^Only one of the files has a frame 1/);
  });

  await step("single pixels of a large picture stay visible, and J goes from one to the next", async (viewer) => {
    const gray = (...odd: string[]) =>
      encodeSync(
        generate(
          { width: 4000, height: 3000, channels: 1 },
          (x, y) => [x % 1000 === 0 && odd.includes(`${x} ${y}`) ? 200 : 9],
        ),
      );
    finished({ "even.pgm": gray(), "specks.pgm": gray("2000 1500", "3000 2999") });
    await viewer.drop(["even.pgm", "specks.pgm"]);
    await viewer.press("d");
    assertEquals(await viewer.color(1, 1), [253, 231, 37]);
    const visited = [];
    for (let i = 0; i < 3; i++) {
      await viewer.page.mouse.move(0, 0);
      await viewer.press("j");
      visited.push((await viewer.text("#readout"))!.split(" even.pgm")[0]);
    }
    assertEquals(visited, ["2000, 1500", "3000, 2999", "2000, 1500"]);
  });

  await step("J goes from one NaN to the next", async (viewer) => {
    finished({ "holes.pfm": encodePfmSync({ width: 5, height: 1, channels: 1, data: [0, NaN, 1, 0.5, NaN] }) });
    await viewer.drop(["holes.pfm"]);
    const visited = [];
    for (let i = 0; i < 3; i++) {
      await viewer.press("j");
      visited.push(await viewer.text("#readout"));
    }
    assertEquals(visited, ["1, 0 Gray NaN", "4, 0 Gray NaN", "1, 0 Gray NaN"]);
  });

  await step("a pair names its reference, blames the other file, and says which frame it means", async (viewer) => {
    finished({ "right.ppm": sound + sound, "late.ppm": sound + text(encodeSync(mistakesIn(picture).gamma)) });
    await viewer.drop(["right.ppm", "late.ppm"]);
    await shows(viewer, "#comparison", /The reference is right.ppm.* In this frame, no pixel differs/);
    await viewer.click("Go to frame 1, the first that differs");
    await shows(viewer, "#summary", /late.ppm: too dark/);
    await viewer.click("Exchange");
    await shows(viewer, "#comparison", /The reference is late.ppm.* right.ppm: too bright/);
  });

  await step("S moves the focus into the save menu", async (viewer) => {
    await viewer.drop(["scene.ppm"]);
    await viewer.press("s");
    assertEquals(await viewer.focused(), "save-png");
    const download = viewer.page.waitForEvent("download");
    await viewer.press("Enter");
    assertEquals((await download).suggestedFilename(), "scene.png");
  });

  await step("on a phone, each name in the readout stands with its own values", async (viewer) => {
    finished({ "a_long_name_for_the_first.ppm": RED, "a_long_name_for_the_second.ppm": GREEN });
    await viewer.drop(["a_long_name_for_the_first.ppm", "a_long_name_for_the_second.ppm"], undefined, "second");
    await viewer.point();
    const lines = viewer.page.locator("#readout .line");
    assertMatch((await lines.allInnerTexts()).join().replace(/\s+/g, " "), /first.* R 255 G 0 .*,.*second.* R 0 G 255/);
    const [first, second] = [(await lines.first().boundingBox())!, (await lines.last().boundingBox())!];
    assert(first.y + first.height <= second.y && second.x + second.width <= 360);
  }, { viewport: { width: 360, height: 700 } });

  await step("a folder and a reference give a verdict for each file, and two frames are a sequence", async (viewer) => {
    const name = (i: number) => `class/a_very_long_name_that_all_the_files_share_${i}.ppm`;
    finished({
      [name(1)]: sound,
      [name(2)]: encodeSync(mistakesIn(picture).mirrored),
      [name(10)]: "P6 x",
      "pair/1.ppm": RED,
      "pair/2.ppm": GREEN,
    });
    await viewer.drop(["scene.ppm", "class"], undefined, "scene.ppm");
    await shows(viewer, "#list-title", /^3 files: 1 pass, 2 fail$/);
    assertEquals(await viewer.page.locator("#list [role=option]").allInnerTexts(), [
      "✓ equal · …files_share_1.ppm",
      "✗ different · …files_share_2.ppm\nThe picture is mirrored.",
      '✗ faulty · …files_share_10.ppm\nThe file cannot be read at line 1: the width is "x"; expected a positive whole number.',
    ]);
    box.write({ [name(2)]: sound });
    await shows(viewer, "#list-title", /2 pass, 1 fail/);
    await viewer.drop(["pair"], undefined, "1.ppm");
    assertEquals([await viewer.text("#file-number"), await viewer.text("#comparison")], ["File 1 of 2", undefined]);
    assertMatch(await box.script(`gifsicle -I ${await viewer.save(/^GIF All 2 files/)}`), /2 images/);
  });

  await step("frames of two sizes become one GIF, by the button of the error", async (viewer) => {
    finished({ "sizes.pgm": "P5 2 2 255\nabcdP5 4 4 255\n" + "z".repeat(16) });
    await viewer.drop(["sizes.pgm"]);
    await viewer.click("Save as");
    await viewer.click(/^GIF All frames/);
    const download = viewer.page.waitForEvent("download");
    await viewer.click("Give them all that size");
    await (await download).saveAs(box.path("sizes.gif"));
    assertMatch(await box.script("gifsicle -I sizes.gif"), /2 images\s+logical screen 2x2/);
    assertEquals(await viewer.page.locator("#notice .note").count(), 0);
  });

  await step("a saved file is what its words say, during playback too", async (viewer) => {
    finished({ "clip.pgm": Array.from({ length: 40 }, (_, i) => `P2 1 1 255 ${i}\n`).join("") });
    await viewer.drop(["clip.pgm"]);
    await viewer.page.getByRole("button", { name: "Play" }).click();
    await shows(viewer, "#frame-number", /^Frame [3-9]/);
    const name = await viewer.save(/^PNG Every sample, exactly; only this frame; 1 × 1/);
    const frame = /\d+/.exec((await viewer.text("#frame-number"))!)![0];
    assertEquals([name, await box.script(`pngtopam -plain ${name} | xargs`)], [
      `clip-${frame}.png`,
      `P2 1 1 255 ${frame}\n`,
    ]);
    assertMatch(await box.script(`gifsicle -I ${await viewer.save(/^GIF All frames/)}`), /40 images/);
    await viewer.drop(["square.ppm"]);
    assertEquals(box.read(await viewer.save(/^CSV/)).trim().split(/\r?\n/), [
      "1000,0,0,0,1000,0",
      "0,0,1000,200,400,600",
    ]);
    await viewer.click("Save as");
    await viewer.page.getByLabel("Enlarge 128 times").check();
    await viewer.press("Escape");
    const enlarged = await viewer.save(/^PNG Samples scaled from maxval 1000 to 65535; 256 × 256/);
    assertMatch(await box.script(`pngtopam ${enlarged} | pamfile -allimages`), /256 by 256 +maxval 65535/);
  });

  await step("JPEG and GIF open", async (viewer) => {
    await box.script(
      "ppmmake rgb:00/00/ff 16 8 | pnmtojpeg > blue.jpg; ppmmake red 4 4 | pamtogif > r.gif 2> log; ppmmake rgb:0/f/0 4 4 | pamtogif > g.gif 2> log; gifsicle r.gif g.gif > both.gif",
    );
    await viewer.drop(["blue.jpg"]);
    assertMatch((await viewer.readout())!, /R [0-2] G [0-2] B 25[3-5]/);
    box.write({ "photo.jpg": fixture("jpeg/cmyk.jpg"), "photo.ppm": fixture("jpeg/cmyk.ppm") });
    await viewer.drop(["photo.jpg"]);
    const expected = box.read("photo.ppm");
    assertEquals(box.read(await viewer.save(/^PPM/)), expected);
    await box.script(`cp ${await viewer.save(/^JPEG/)} saved; ppm convert photo.ppm - --to jpeg | cmp - saved`);
    await viewer.drop(["both.gif"]);
    await viewer.press(".");
    assertEquals(await viewer.color(10, 10), [0, 255, 0]);
  });

  await step("fingers pan and pinch, and no controls overlap on a phone", async (viewer) => {
    finished({ "a/1.ppm": sound + sound, "a/2.ppm": RED, "b.ppm": RED });
    await viewer.drop(["scene.ppm"]);
    const devtools = await viewer.page.context().newCDPSession(viewer.page);
    const swipe = async (...fingers: [from: number, to: number][]) => {
      for (const [type, end] of [["touchStart", 0], ["touchMove", 1], ["touchEnd", 2]] as const) {
        const touchPoints = end === 2 ? [] : fingers.map((finger, id) => ({ x: finger[end], y: 250, id }));
        await devtools.send("Input.dispatchTouchEvent", { type, touchPoints });
      }
    };
    const zoom = async () => parseInt((await viewer.text("#zoom-level"))!);
    const before = await zoom();
    await swipe([150, 100], [200, 250]);
    await viewer.until(async () => Math.abs(await zoom() - 3 * before) < 5);
    await viewer.page.touchscreen.tap(100, 250);
    const touched = await viewer.text("#readout");
    await swipe([100, 200]);
    await viewer.page.touchscreen.tap(200, 250);
    assert(touched);
    assertEquals(await viewer.text("#readout"), touched);

    finished({ "other.ppm": encodeSync(scene(2)) });
    await viewer.drop(["other.ppm", "a"], undefined, "other.ppm");
    const overlaps = await viewer.page.evaluate(`(() => {
      const boxes = [...document.querySelectorAll("#top button, #tools button, #tools input, #tools span, #heat > *")]
        .map((each) => [each.id, each.getBoundingClientRect()]).filter(([, box]) => box.width > 0);
      return boxes.filter(([, a], i) => a.right > 360 || boxes.some(([, b], j) =>
        j < i && a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1)).map(([id]) => id);
    })()`);
    assertEquals(overlaps, []);
  }, { viewport: { width: 360, height: 700 }, hasTouch: true });
}
