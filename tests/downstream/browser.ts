/** Chromium, driven from a test. */

import { chromium, type Page } from "playwright-core";
import { recipe } from "../helpers.ts";
import { run } from "../systems/tools.ts";

export function launchBrowser() {
  return chromium.launch({ executablePath: Deno.env.get("CHROMIUM") ?? run("type -P chromium") });
}

const PAGE = `<!doctype html><canvas></canvas>
<script type="importmap">
  { "imports": { "@pixmap/ppm": "/node_modules/@pixmap/ppm/dist/mod.js", "effect/": "/node_modules/effect/dist/" } }
</script>`;

/** Serves `folder` on loopback, runs the canvas recipe on its picture.ppm, and gives the pixels of the canvas. */
export async function drawInBrowser(page: Page, folder: string) {
  const script = { headers: { "content-type": "text/javascript" } };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/") return new Response(PAGE, { headers: { "content-type": "text/html" } });
    if (pathname === "/recipe.js") return new Response(recipe("Drawing on a canvas")[0], script);
    // The import map cannot add the ending that `effect/Effect` lacks.
    if (!pathname.includes(".")) return Response.redirect(`${request.url}.js`);
    return Deno.readFile(folder + pathname).then(
      (file) => new Response(file, script),
      () => new Response(null, { status: 404 }),
    );
  });
  await page.goto(`http://127.0.0.1:${server.addr.port}/`);
  return await page.evaluate(`import("/recipe.js").then(() => {
    const canvas = document.querySelector("canvas");
    return [...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data];
  })`);
}
