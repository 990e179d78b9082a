/** The recipes for a server and for a page, run in a project that has the package. */

import type { Browser } from "playwright-core";
import { encodeSync, generate } from "../../mod.ts";
import { encodeGifSync } from "../../src/formats/gif/mod.ts";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import type { Sandbox } from "../cli/harness.ts";
import { bytes, fixture, recipe } from "../helpers.ts";

const frame = generate({ width: 40, height: 80 }, () => [255, 0, 0]);

export async function assertServesThumbnails(box: Sandbox) {
  box.write({ "service.js": recipe("An upload service")[0] });
  const bun = (await box.script("npx -y bun@1.5.0 -e 'console.log(process.execPath)'")).trim();
  const bomb = encodePngSync({ width: 16000, height: 10000, channels: 1, maxval: 1, data: new Uint8Array(160e6) });
  for (const command of ['"$DENO" serve -q --host 127.0.0.1 --port $PORT', bun]) {
    const probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
    probe.close();
    const server = box.start("bash", ["-c", `export PORT=${probe.addr.port}; exec ${command} service.js`]);
    const post = (body: Uint8Array<ArrayBuffer>) =>
      fetch(`http://127.0.0.1:${probe.addr.port}/`, { method: "POST", body });
    try {
      await box.script(
        `for i in $(seq 300); do (: > /dev/tcp/127.0.0.1/${probe.addr.port}) 2> log && break; sleep 0.1; done`,
      );
      for (
        const [file, size] of [[fixture("spheres.ppm"), "200 133"], [encodeGifSync([frame, frame]), "100 200"]] as const
      ) {
        box.write({ "thumbnail.jpg": await (await post(file)).bytes() });
        assertMatch(await box.script("djpeg thumbnail.jpg"), new RegExp(`^P6\n${size}\n`));
      }
      const statuses = [];
      for (const file of [bytes("hello"), fixture("jpeg/progressive.jpg").slice(0, 500), bytes(""), bomb]) {
        const response = await post(file);
        statuses.push([response.status, (await response.text()).length > 10]);
      }
      assertEquals(statuses, [[400, true], [400, true], [400, true], [413, true]]);
      // A server may answer before it has read the body, so this request sends none.
      const tooLong = await box.script(`exec 3<> /dev/tcp/127.0.0.1/${probe.addr.port}
        printf 'POST / HTTP/1.1\r\nHost: test\r\nContent-Length: 20000001\r\n\r\n' >&3; head -n 1 <&3`);
      assertMatch(tooLong, /^HTTP\/1.1 413/);
    } finally {
      server.kill();
      await server.stdin.close();
      await server.output();
    }
  }
}

export async function assertShowsDroppedFiles(box: Sandbox, browser: Browser) {
  box.write({ "drop.js": recipe("A file dropped on a page")[0] });
  await box.script("npx esbuild drop.js --bundle --platform=browser --outfile=dropped.js --log-level=error");
  const page = await browser.newPage();
  await page.setContent("<img><output></output>");
  await page.addScriptTag({ path: box.path("dropped.js") });
  const drop = (file: Uint8Array) =>
    page.evaluate(`{
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from([${file}])], "dropped"));
      dispatchEvent(new DragEvent("drop", { dataTransfer }));
    }`);
  const shows = (width: number) => page.waitForFunction(`document.querySelector("img").naturalWidth === ${width}`);
  await drop(fixture("jpeg/progressive.jpg"));
  await shows(43);
  await drop(encodeSync(frame).subarray(0, -300));
  await shows(40);
  await page.getByText(/padded/).waitFor();
  await drop(bytes("<b>hello"));
  await page.getByText('found "<b>hello"').waitFor();
  await shows(0);
  await page.close();
}
