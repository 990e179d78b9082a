/** The server of `ppm view --browser`, as a page or any other program on this computer meets it. */

import { request } from "node:http";
import { assert, assertEquals, assertMatch, assertNotEquals } from "../assert.ts";
import { bytes, text } from "../helpers.ts";
import { ANY_BYTES_IN_NAMES } from "./any_bytes_in_names.ts";
import { cliTest, GREEN, LINUX, RED, type Sandbox, UNIX, until } from "./harness.ts";
import { serve, SERVING_PPM } from "./serve.ts";

function get(address: string, path = "", options = {}) {
  const { port, pathname } = new URL(address);
  const target = { host: "127.0.0.1", port, path: path.startsWith("/") ? path : pathname + path, agent: false };
  return new Promise<{ status?: number; body: string; headers: Record<string, unknown> }>((resolve, reject) =>
    request({ ...target, ...options }, async (response) => {
      const body = (await Array.fromAsync<Uint8Array>(response)).map(text).join("");
      resolve({ status: response.statusCode, body, headers: response.headers });
    }).on("error", reject).end()
  );
}

/** Connects as a page does. */
async function openPage(address: string) {
  const reader = (await fetch(`${address}events`)).body!.pipeThrough(new TextDecoderStream()).getReader();
  const names = async () =>
    JSON.parse((await reader.read()).value!.replace(/^retry: \d+\ndata: /, "")).files.map((
      { name }: { name: string },
    ) => name);
  return { names, close: () => reader.cancel() };
}

const snapshotOf = (box: Sandbox) => box.list().map((name) => [name, box.read(name)]);

cliTest("view --browser serves the page and the named images, and nothing else", async (box) => {
  box.write({ "a.ppm": RED, "secret.ppm": GREEN });
  const before = snapshotOf(box);
  await using first = await serve(box, "a.ppm");
  await using second = await serve(box, "a.ppm");
  const { address } = first;
  assertMatch(address, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  assertNotEquals(new URL(second.address).pathname, new URL(address).pathname);
  assertMatch((await get(address)).body, /<title>PPM viewer/);
  assertEquals((await get(address, "files/0")).body, RED);

  const others = ["/", "/files/0", `${new URL(second.address).pathname}files/0`, "files/1", "files/length", "files/-0"];
  for (const path of [...others, "a.ppm", "secret.ppm", "files/../secret.ppm", "../secret.ppm", "files/%2e%2e/a.ppm"]) {
    assertEquals([path, (await get(address, path)).status], [path, 404]);
  }
  for (
    const host of [
      "example.com",
      `example.com:${new URL(address).port}`,
      "localhost.example.com",
      "127.0.0.1.example.com:80",
    ]
  ) {
    assertEquals((await get(address, "files/0", { headers: { host } })).status, 403);
  }
  for (const host of ["localhost:9000", "127.0.0.1:1", "[::1]:8080", "localhost"]) {
    assertEquals((await get(address, "files/0", { headers: { host } })).body, RED);
  }
  const taken = await box.shell(`${SERVING_PPM} view a.ppm --browser --port ${new URL(address).port}`);
  assertMatch(taken.stderr, /another program uses that port[^]*choose another --port/);
  for (const method of ["PUT", "POST", "DELETE"]) assertEquals((await get(address, "files/0", { method })).status, 405);
  assertEquals(snapshotOf(box), before);
});

cliTest("view --browser listens on 127.0.0.1 only", async (box) => {
  box.write({ "a.ppm": RED });
  await using server = await serve(box, "a.ppm");
  const port = Number(new URL(server.address).port).toString(16).toUpperCase().padStart(4, "0");
  const sockets = await box.script("cat /proc/net/tcp*");
  assertEquals([...sockets.matchAll(new RegExp(`(\\w+):${port} \\w+:0000 0A`, "g"))].map(([, ip]) => ip), ["0100007F"]);
}, LINUX);

cliTest("view --browser follows a directory, and ends after its last page closes", async (box) => {
  box.write({ "d/f10.ppm": RED, "d/f2.ppm": RED, "d/f1.ppm": RED, "d/notes.txt": "" });
  await using server = await serve(box, "d");
  const [page, other] = [await openPage(server.address), await openPage(server.address)];
  assertEquals(await page.names(), ["d/f1.ppm", "d/f2.ppm", "d/f10.ppm"]);
  const stamps = async (): Promise<{ id: string }[]> => JSON.parse((await get(server.address, "stamps")).body);
  const before = await stamps();
  box.write({ "d/f1.ppm": GREEN + GREEN, "d/f11.ppm": RED });
  assertEquals((await stamps()).slice(0, 3).map(({ id }, i) => id === before[i].id), [false, true, true]);
  assertEquals((await get(server.address, "files/0")).body, GREEN + GREEN);
  assertEquals((await page.names()).at(-1), "d/f11.ppm");
  Deno.removeSync(box.path("d/f1.ppm"));
  await other.close();
  assertEquals([(await get(server.address, "files/0")).status, (await stamps())[0]], [410, null]);
  await page.close();
  assertEquals((await server.child.status).code, 0);
});

cliTest("view - --browser serves a pipe as it grows, and ends though the pipe stays open", async (box) => {
  await using server = await serve(box, "-");
  const [page, pipe] = [await openPage(server.address), server.child.stdin.getWriter()];
  let sent = "";
  for (const piece of ["P3 2 1 9\n", "1 2 3\n".repeat(200_000)]) {
    await pipe.write(bytes(piece));
    sent += piece;
    while ((await get(server.address, "files/0")).body !== sent);
  }
  assertEquals((await get(server.address, "files/0")).headers["x-ppm-growing"], "true");
  await page.close();
  assertEquals((await server.child.status).code, 0);
  pipe.releaseLock();
});

cliTest("view --browser ends on Ctrl-C", async (box) => {
  await using server = await serve(box, "-");
  server.child.kill("SIGINT");
  assertEquals((await server.child.status).signal, "SIGINT");
}, UNIX);

cliTest("in a terminal, ppm FILE opens the default browser", async (box) => {
  box.write({ "a b.ppm": RED, "bin/xdg-open": '#!/bin/sh\necho "$1" > address.tmp; mv address.tmp address\n' });
  const ended = box.script(`chmod +x bin/*; PATH="$PWD/bin:$PATH" script -qec "${SERVING_PPM} 'a b.ppm'" /dev/null`);
  await until(() => box.list().includes("address"));
  const address = box.read("address").trim();
  const page = await openPage(address);
  assertEquals(await page.names(), ["a b.ppm"]);
  await page.close();
  assert((await ended).startsWith(address));
}, LINUX);

cliTest("without a terminal, ppm FILE opens a browser too, or says that it cannot", async (box) => {
  box.write({ "a.ppm": RED, "bin/xdg-open": '#!/bin/sh\necho "$1" > address.tmp; mv address.tmp address\n' });
  const line = `chmod +x bin/*; export PATH="$PWD/bin:$PATH"; ${SERVING_PPM} a.ppm < /dev/null`;
  const ended = box.script(line);
  await until(() => box.list().includes("address"));
  await (await openPage(box.read("address").trim())).close();
  await ended;
  box.write({ "bin/xdg-open": "#!/bin/sh\nexit 3\n" });
  const { code, stderr } = await box.shell(line);
  assertEquals(code, 1);
  assertMatch(stderr, /no browser could be started: xdg-open ended with status 3/);
  const inTerminal = await box.shell(
    `export PATH="$PWD/bin:$PATH"; script -qec "timeout 5 ${SERVING_PPM} a.ppm" /dev/null`,
  );
  assertMatch(inTerminal.stdout, /No browser could be started: .* Open http:\S+ yourself/);
}, LINUX);

cliTest("ppm FILE takes the flags of view", async (box) => {
  box.write({ "a.ppm": RED, "bin/xdg-open": '#!/bin/sh\necho "$1" > address.tmp; mv address.tmp address\n' });
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const { port } = listener.addr;
  listener.close();
  const ended = box.script(
    `chmod +x bin/*; PATH="$PWD/bin:$PATH" ${SERVING_PPM} a.ppm --flip --port ${port} < /dev/null`,
  );
  await until(() => box.list().includes("address"));
  const address = box.read("address").trim();
  assertEquals(new URL(address).port, `${port}`);
  await (await openPage(address)).close();
  await ended;
  assertEquals((await box.ppm("a.ppm --zoom 2")).stdout, (await box.ppm("view a.ppm --zoom 2")).stdout);
  assertMatch((await box.ppm("a.ppm --port many")).stderr, /--port is "many"/);
  assertMatch((await box.ppm("a.ppm --to png")).stderr, /did you mean ppm convert/);
}, LINUX);

cliTest("view --browser says what is wrong before it serves anything", async (box) => {
  box.write({ "a.ppm": RED });
  for (
    const [line, status, message] of [
      ["view --browser", 2, /needs a file/],
      ["view gone.ppm --browser", 1, /no such file/],
      ["view a.ppm --browser --zoom 2", 2, /--browser and --zoom/],
      ["view a.ppm --port 8000", 2, /pass --browser too/],
    ] as const
  ) {
    const { code, stdout, stderr } = await box.shell(`ppm ${line} < /dev/null`);
    assertEquals([code, stdout], [status, ""]);
    assertMatch(stderr, message);
  }
}, UNIX);

cliTest("on Deno, view --browser names the permission that it lacks", async (box) => {
  box.write({ "a.ppm": RED });
  const { code, stderr } = await box.shell('"$DENO" run -R "$CLI" view a.ppm --browser');
  assertEquals(code, 1);
  assertMatch(stderr, /--allow-net=127\.0\.0\.1/);
});

cliTest("view --grade serves a student whose name is not UTF-8, with the remark of diff", async (box) => {
  box.write({ "ref.ppm": RED });
  await box.script("mkdir -p class/Jos$'\\xe9' && cp ref.ppm class/Jos*/");
  await using server = await serve(box, "ref.ppm class --grade");
  const { remark } = JSON.parse((await get(server.address, "stamps")).body)[1].fault;
  assertMatch(remark, /not UTF-8/);
  assert((await box.shell("ppm diff ref.ppm class --grade")).stdout.includes(remark));
  await box.script("rm -r class");
}, ANY_BYTES_IN_NAMES);
