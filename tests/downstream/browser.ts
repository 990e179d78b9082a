import { recipe } from "../helpers.ts";

const PAGE = `<!doctype html><canvas></canvas>
<script type="importmap">
  { "imports": { "@pixmap/ppm": "/node_modules/@pixmap/ppm/dist/mod.js", "effect/": "/node_modules/effect/dist/" } }
</script>
<script type="module">
  const report = (result) => fetch("/result", { method: "POST", body: JSON.stringify(result) });
  import("/recipe.js").then(() => {
    const canvas = document.querySelector("canvas");
    report([...canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data]);
  }, (error) => report(String(error)));
</script>`;

const FLAGS = [
  "--headless",
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // Chromium's sandbox does not start for root.
  ...(Deno.uid() === 0 ? ["--no-sandbox"] : []),
];

/** Serves `folder` on loopback, runs the canvas recipe on its picture.ppm, and gives the pixels of the canvas. */
export async function drawInBrowser(folder: string): Promise<unknown> {
  const result = Promise.withResolvers<unknown>();
  const script = { headers: { "content-type": "text/javascript" } };
  await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    if (pathname === "/") return new Response(PAGE, { headers: { "content-type": "text/html" } });
    if (pathname === "/recipe.js") return new Response(recipe("Drawing on a canvas")[0], script);
    if (pathname === "/result") return new Response(void result.resolve(await request.json()));
    // The import map cannot add the ending that `effect/Effect` lacks.
    if (!pathname.includes(".")) return Response.redirect(`${request.url}.js`);
    return Deno.readFile(folder + pathname).then(
      (file) => new Response(file, script),
      () => new Response(null, { status: 404 }),
    );
  });
  const args = [
    ...FLAGS,
    `--user-data-dir=${folder}/profile`,
    "--remote-debugging-port=0",
    `http://127.0.0.1:${server.addr.port}/`,
  ];
  const browser = new Deno.Command(Deno.env.get("CHROMIUM") ?? "chromium", { args, stderr: "piped" }).spawn();
  // The pipe closes only when its helper processes, which also write to the profile, have ended too.
  const ended = new Response(browser.stderr).text().then((log) => result.resolve(`the browser ended: ${log}`));
  const timer = setTimeout(() => result.resolve("no answer from the browser"), 120_000);
  const pixels = await result.promise;
  clearTimeout(timer);
  await browser[Symbol.asyncDispose]();
  await ended;
  return pixels;
}
