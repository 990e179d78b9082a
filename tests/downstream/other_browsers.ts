/** Firefox by WebDriver BiDi and WebKit by WebDriver. Playwright drives only its own builds of them. */

import { setTimeout as sleep } from "node:timers/promises";
import type { Sandbox } from "../cli/harness.ts";
import { launchBrowser } from "./browser.ts";

export interface Driver extends AsyncDisposable {
  open(address: string): Promise<unknown>;
  /** The value of an expression, which may be a promise, by way of JSON. */
  evaluate(expression: string): Promise<unknown>;
}

export async function retried<A>(attempt: () => Promise<A>) {
  for (let tries = 0;; tries++) {
    try {
      return await attempt();
    } catch (error) {
      if (tries === 300) throw error;
      await sleep(100);
    }
  }
}

function freePort() {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return listener.addr.port;
}

/** Gives the function that stops the program and all that it started. */
function start(box: Sandbox, words: string[], env = {}) {
  const options = { args: words, env: { HOME: box.folder, ...env }, stdout: "null", stderr: "null" } as const;
  const child = new Deno.Command("setsid", options).spawn();
  return async () => {
    Deno.kill(-child.pid, "SIGTERM");
    await child.status;
    // Its other processes may still be writing to the sandbox.
    await sleep(1000);
  };
}

const asJson = (expression: string) => `Promise.resolve(${expression}).then((value) => JSON.stringify(value ?? null))`;

async function firefox(box: Sandbox): Promise<Driver> {
  const port = freePort();
  box.write({ "profile/user.js": "" });
  const stop = start(box, [
    "firefox-esr",
    "--headless",
    "--profile",
    box.path("profile"),
    `--remote-debugging-port=${port}`,
  ]);
  const socket = await retried(() =>
    new Promise<WebSocket>((resolve, reject) => {
      const socket = new WebSocket(`ws://127.0.0.1:${port}/session`);
      Object.assign(socket, { onopen: () => resolve(socket), onerror: reject });
    })
  );
  let id = 0;
  const send = async (method: string, params: object) => {
    socket.send(JSON.stringify({ id: ++id, method, params }));
    const reply = JSON.parse(await new Promise<string>((resolve) => socket.onmessage = ({ data }) => resolve(data)));
    if (reply.error || reply.result.exceptionDetails) throw new Error(JSON.stringify(reply));
    return reply.result;
  };
  await send("session.new", { capabilities: {} });
  const { context } = await send("browsingContext.create", { type: "tab" });
  return {
    open: (url) => send("browsingContext.navigate", { context, url, wait: "complete" }),
    async evaluate(expression) {
      const params = { expression: asJson(expression), target: { context }, awaitPromise: true };
      return JSON.parse((await send("script.evaluate", params)).result.value);
    },
    async [Symbol.asyncDispose]() {
      await new Promise((resolve) => Object.assign(socket, { onclose: resolve }).close());
      await stop();
    },
  };
}

async function webKit(box: Sandbox): Promise<Driver> {
  const port = freePort();
  const stop = start(box, ["xvfb-run", "-a", "WebKitWebDriver", `--port=${port}`]);
  const post = async (path: string, body: object) => {
    const response = await fetch(`http://127.0.0.1:${port}/session${path}`, {
      method: "POST",
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(JSON.stringify(value));
    return value;
  };
  const { sessionId } = await retried(() => post("", { capabilities: {} }));
  return {
    open: (url) => post(`/${sessionId}/url`, { url }),
    evaluate: async (expression) =>
      JSON.parse(await post(`/${sessionId}/execute/sync`, { script: `return ${asJson(expression)}`, args: [] })),
    [Symbol.asyncDispose]: stop,
  };
}

async function chromium(): Promise<Driver> {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  return {
    open: (address) => page.goto(address),
    evaluate: async (expression) => JSON.parse(await page.evaluate(asJson(expression))),
    [Symbol.asyncDispose]: () => browser.close(),
  };
}

export const DRIVERS = { Chromium: chromium, Firefox: firefox, WebKit: webKit };
