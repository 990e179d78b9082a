/** The main uses of the viewer in Chromium, Firefox and WebKit: opened as a file, and served by the command. */

import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import type { Page } from "playwright-core";
import { launchBrowser } from "./browser.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { BRIGHT, cliTest, GREEN, RED } from "../cli/harness.ts";
import { serve } from "../cli/serve.ts";
import { bytes, projectPath, text } from "../helpers.ts";
import { type Driver, DRIVERS, retried } from "./other_browsers.ts";

/** What a user does and sees, with only the means that every driver has. */
function userOf({ evaluate }: Driver) {
  return {
    drop: (...files: [name: string, content: string][]) =>
      evaluate(`(() => {
        const transfer = new DataTransfer();
        for (const [name, text] of ${JSON.stringify(files)}) {
          transfer.items.add(new File([Uint8Array.from(text, (c) => c.charCodeAt(0))], name));
        }
        dispatchEvent(Object.defineProperty(new MouseEvent("drop"), "dataTransfer", { value: transfer }));
      })()`),
    press: (key: string) => evaluate(`dispatchEvent(new KeyboardEvent("keydown", { key: "${key}" }))`),
    reads: (selector: string, expected: RegExp) =>
      retried(async () =>
        assertMatch(`${await evaluate(`document.querySelector("${selector}").innerText`)}`, expected)
      ),
    /** A little below and right of the middle. */
    sees: (color: number[]) =>
      retried(async () =>
        assertEquals(
          await evaluate(
            `[...canvas.getContext("2d").getImageData(canvas.width / 2 + 9, canvas.height / 2 + 9, 1, 1).data]`,
          ),
          [...color, 255],
        )
      ),
    /** Gives the bytes that the page offers as a download. */
    async save(id: string) {
      const saved = await evaluate(`new Promise((resolve) => {
        HTMLAnchorElement.prototype.click = () => {};
        URL.createObjectURL = (blob) => resolve(blob.arrayBuffer().then((buffer) => [...new Uint8Array(buffer)]));
        document.getElementById("${id}").click();
      })`);
      return Uint8Array.from(saved as number[]);
    },
  };
}

for (const [name, launch] of Object.entries(DRIVERS)) {
  cliTest(`the viewer in ${name}`, async (box, t) => {
    await using driver = await launch(box);
    const user = userOf(driver);

    await t.step("as a file, it opens, repairs, saves and compares", async () => {
      await driver.open(pathToFileURL(projectPath("dist/viewer.html")).href);
      await retried(async () => assertEquals(await driver.evaluate("document.body.ariaBusy"), "false"));
      await driver.evaluate('document.getElementById("broken-sample").click()');
      await user.reads("#badge", /Repaired/);
      await user.drop(["bright.ppm", BRIGHT]);
      await user.sees([255, 255, 12]);
      await user.reads("#report", /987/);
      box.write({ "saved.png": await user.save("save-png"), "saved.jpg": await user.save("save-jpeg") });
      assertEquals(await box.script("pngtopam saved.png"), "P6\n2 1\n255\n\x01\x02\x03\xff\xff\x0c");
      assertMatch(await box.script("jpegtopnm saved.jpg"), /^P6\n2 1\n/);
      await user.drop(["saved.jpg", box.read("saved.jpg")]);
      await user.reads("#details", /JPEG[^]*2 × 1/);
      await user.drop(["clip.ppm.gz", text(gzipSync(bytes(RED + GREEN)))]);
      await user.reads("#frame-number", /0 \/ 1/);
      for (const [key, color] of [[".", [0, 255, 0]], [",", [255, 0, 0]]] as const) {
        await user.press(key);
        await user.sees([...color]);
      }
      await user.drop(["a.ppm", RED], ["a.ppm", GREEN]);
      await user.reads("#tabs", /a\.ppm \(1\)[^]*a\.ppm \(2\)/);
      await user.reads("#summary", /1 of 1 pixels/);
      await user.press("d");
      await user.sees([253, 231, 37]);
    });

    await t.step("from the command, it follows files, and their names stay text", async () => {
      const markup = "<img src=x onerror=document.title=1>&amp;\"'.ppm";
      box.write({ [`d/${markup}`]: RED, "d/b.ppm": GREEN, "d/c.ppm": "P3 1 2 1\n0 0 1\n" });
      await using server = await serve(box, "d");
      await driver.open(server.address);
      await user.sees([255, 0, 0]);
      assertEquals(await driver.evaluate("[document.title, list.firstChild.textContent, document.images.length]"), [
        `${markup} – PPM viewer`,
        markup,
        0,
      ]);
      await user.press("]");
      await user.sees([0, 255, 0]);
      box.write({ "d/b.ppm": "P3 1 1 1 1 1 0\n" });
      await user.sees([255, 255, 0]);
      Deno.removeSync(box.path("d/b.ppm"));
      await user.reads("#file-number", /File 2 of 2/);
      await driver.open("about:blank");
      assertEquals((await server.child.status).code, 0);
    });

    await t.step("an empty directory fills in natural order, and the flags change the picture", async () => {
      Deno.mkdirSync(box.path("empty"));
      await using server = await serve(box, "empty --mirror --invert");
      await driver.open(server.address.replace("127.0.0.1", "localhost"));
      await user.reads("#welcome", /no image yet/);
      box.write({ "empty/10.ppm": "P3 2 1 1 0 1 1 0 0 0\n" });
      await user.sees([255, 0, 0]);
      box.write({ "empty/2.ppm": RED, "empty/11.ppm": RED });
      await user.reads("#file-number", /File 2 of 3/);
      await user.sees([255, 0, 0]);
    });

    await t.step("from a pipe, it shows the render as it grows", async () => {
      await using server = await serve(box, "-");
      await driver.open(server.address);
      await user.reads("#failure", /Rendering, 0%/);
      const pipe = server.child.stdin.getWriter();
      await pipe.write(bytes("P3 1 2 1\n1 0 0\n"));
      await user.reads("#badge", /Rendering, 50%/);
      await pipe.write(bytes("0 0 1\n"));
      await pipe.close();
      await user.sees([0, 0, 255]);
      server.child.kill("SIGINT");
      await user.reads("#badge", /Not followed/);
    });
  });
}

cliTest("eight tabs all follow a directory, and the command lives until the last one closes", async (box) => {
  box.write({ "d/1.ppm": RED, "d/2.ppm": RED });
  await using server = await serve(box, "d");
  await using browser = await launchBrowser();
  const [context, tabs] = [await browser.newContext(), new Array<Page>()];
  for (let i = 0; i < 8; i++) {
    tabs.push(await context.newPage());
    await tabs[i].goto(server.address);
    await tabs[i].getByText("File 1 of 2").waitFor();
  }
  await tabs.shift()!.close();
  await new Promise((resolve) => setTimeout(resolve, 4000));
  box.write({ "d/3.ppm": RED });
  for (const tab of tabs) await tab.getByText("File 1 of 3").waitFor();
  await context.close();
  assertEquals((await server.child.status).code, 0);
});

cliTest("a class is listed as diff lists it, while it hands in", async (box) => {
  box.write({ "ref.ppm": RED, "class/Ada/main.cpp": "", "class/Bo/out.ppm": GREEN });
  await using server = await serve(box, "ref.ppm class --grade");
  await using browser = await launchBrowser();
  const page = await browser.newPage();
  const lists = (expected: RegExp) =>
    retried(async () => assertMatch((await page.locator("#list-section").innerText()).replace(/\s+/g, " "), expected));
  await page.goto(server.address);
  await lists(/^2 files: 0 pass, 2 fail ✗ missing · Ada .*main\.cpp.* ✗ different · Bo /);
  box.write({ "class/Ada/build/image.ppm": RED, "class/Cy/out.ppm": RED });
  await lists(/^3 files: 2 pass, 1 fail ✓ equal · Ada ✗ different · Bo .* ✓ equal · Cy/);
  await page.locator("#details").getByText("class/Ada/build/image.ppm").waitFor();
});

cliTest("the reference stays while a folder fills, and after a restart the page says that it is old", async (box) => {
  box.write({ "ref.ppm": RED, "subs/a.ppm": GREEN });
  await using first = await serve(box, "ref.ppm subs");
  await using browser = await launchBrowser();
  const page = await browser.newPage();
  await page.goto(first.address);
  await page.getByText("✗ different · a.ppm").waitFor();
  box.write({ "subs/b.ppm": RED });
  await page.getByText("✓ equal · b.ppm").waitFor();
  first.child.kill("SIGINT");
  await first.child.status;
  await using _second = await serve(box, `ref.ppm subs --port ${new URL(first.address).port}`);
  await page.waitForResponse((response) => response.status() === 404);
  await page.locator("#report").getByText(/has ended.* new address/).waitFor();
  await page.reload();
  assertMatch(await page.locator("body").innerText(), /has ended.* new address/);
});
