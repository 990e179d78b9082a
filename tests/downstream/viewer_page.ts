/** The viewer as a user handles it: by drops, the pointer and keys, and by looking at the screen. */

import { Buffer } from "node:buffer";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { PNG } from "pngjs";
import type { Sandbox } from "../cli/harness.ts";

export class Viewer {
  /** Errors, broken policies and requests, of which there should be none. */
  readonly incidents: string[] = [];

  private constructor(readonly page: Page, readonly box: Sandbox) {
    page.on("pageerror", (error) => this.incidents.push(String(error)));
    page.on("console", (message) => this.incidents.push(message.text()));
    page.on("request", (request) => /^(file|blob):/.test(request.url()) || this.incidents.push(request.url()));
  }

  static async open(browser: Browser, html: string, box: Sandbox, options?: BrowserContextOptions) {
    const viewer = new Viewer(await browser.newPage({ viewport: { width: 1200, height: 760 }, ...options }), box);
    await viewer.page.goto(pathToFileURL(html).href);
    await viewer.idle();
    return viewer;
  }

  async drop(names: string[], at = { x: 100, y: 300 }, tab = names.at(-1)!.replace(/^\w+\//, "")) {
    const devtools = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: names.map((name) => this.box.path(name)), dragOperationsMask: 1 };
    for (const type of ["dragEnter", "dragOver", "dragOver", "drop"] as const) {
      await devtools.send("Input.dispatchDragEvent", { type, ...at, data });
    }
    await this.page.locator("#tabs .name").getByText(tab).first().waitFor();
    await this.idle();
  }

  async click(name: string | RegExp) {
    await this.page.getByRole("button", { name }).click();
    await this.idle();
  }

  focused() {
    return this.page.evaluate("document.activeElement.id");
  }

  async press(...keys: string[]) {
    for (const key of keys) {
      await this.page.keyboard.press(key);
      await this.idle();
    }
  }

  async idle() {
    await this.page.locator("body[aria-busy=false]:not([data-state=reading])").waitFor({ timeout: 120_000 });
  }

  async text(selector: string) {
    const element = this.page.locator(selector);
    return await element.isVisible() ? (await element.innerText()).replace(/\s+/g, " ").trim() : undefined;
  }

  /** Moves the pointer this far from the middle of the stage, and gives where that is. */
  async point(across = 0, down = 0) {
    const { x, y, width, height } = (await this.page.locator("#canvas").boundingBox())!;
    const at = { x: Math.round(x + width / 2 + across), y: Math.round(y + height / 2 + down) };
    await this.page.mouse.move(at.x, at.y);
    return at;
  }

  async readout(across = 0, down = 0) {
    await this.point(across, down);
    return await this.text("#readout");
  }

  /** What a screenshot has there. */
  async color(across = 0, down = 0) {
    const clip = { ...await this.point(across, down), width: 1, height: 1 };
    return [...PNG.sync.read(Buffer.from(await this.page.screenshot({ clip }))).data.subarray(0, 3)];
  }

  /** Gives the name of the download, which is then in the sandbox. */
  async save(format: RegExp) {
    const download = this.page.waitForEvent("download");
    await this.page.getByRole("button", { name: "Save as" }).click();
    await this.page.locator("#save-menu").getByRole("button", { name: format }).click();
    const name = (await download).suggestedFilename();
    await (await download).saveAs(this.box.path(name));
    return name;
  }

  async until(condition: () => Promise<boolean>) {
    for (let tries = 0; !await condition(); tries++) {
      if (tries === 600) throw new Error(`still waiting for ${condition}`);
      await sleep(50);
    }
  }
}
