/** The server for the viewer. It gives out the page and the named images to this computer, and nothing else. */

import * as Effect from "effect/Effect";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { FILE_HEADERS, type Served, servedAsText } from "../../../../viewer/protocol.ts";
import type { IoError } from "../../../errors.ts";
import { host } from "../../../host/current.ts";
import { awaited } from "../../../host/system_error.ts";
import type { Content, ServedFile } from "./served_files.ts";

const LOOPBACK = "127.0.0.1";
/** The port may be any, because `ssh -L` forwards one port to another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
/** A page that is reloaded is back within this time. */
const GRACE_MS = 3000;
/** A page that loses its connection tries again after this time. By itself it would wait longer than `GRACE_MS`. */
const RETRY_MS = 250;

const WRONG_ADDRESS =
  "The ppm command for this address has ended. Each run prints a new address. Open the latest one.\n";

const COMMON_HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
  "x-frame-options": "DENY",
};

export class ViewerServer {
  /** Other programs and web sites on this computer can reach the port, but they cannot guess this. */
  readonly #token = crypto.randomUUID().replaceAll("-", "");
  readonly #page: string;
  readonly #files: ServedFile[] = [];
  readonly #describe: (files: readonly ServedFile[]) => Served;
  /** The open pages of each browser share one of these. */
  readonly #listeners = new Set<ServerResponse>();
  #server: Server | undefined;
  #lastPageClosedAt = Infinity;

  constructor(page: string, describe: (files: readonly ServedFile[]) => Served) {
    // As a file, the page may connect to nothing. Here it must reach this server.
    this.#page = page.replace("<html", "<html data-served").replace("default-src 'none'", "$&; connect-src 'self'");
    this.#describe = describe;
  }

  add(files: readonly ServedFile[]): void {
    for (const file of files) this.#files.push(file);
    this.#listeners.forEach((listener) => this.#sendList(listener));
  }

  /** Gives the address of the page. */
  start(port: number): Effect.Effect<string, IoError> {
    return awaited(`listen on ${LOOPBACK}${port ? `:${port}` : ""}`, () =>
      new Promise((resolve, reject) => {
        host.checkListening(LOOPBACK);
        const server = process.getBuiltinModule("node:http").createServer((request, response) =>
          this.#answer(request, response)
        );
        this.#server = server.on("error", reject).listen(port, LOOPBACK, () => {
          const address = server.address();
          resolve(`http://${LOOPBACK}:${typeof address === "object" ? address?.port : address}/${this.#token}/`);
        });
      }));
  }

  stop(): void {
    this.#server?.close();
    this.#server?.closeAllConnections();
  }

  get wasOpened(): boolean {
    return this.#listeners.size > 0 || this.#lastPageClosedAt < Infinity;
  }

  /** A page has been open, and none is open now. */
  get abandoned(): boolean {
    return this.#listeners.size === 0 && performance.now() - this.#lastPageClosedAt > GRACE_MS;
  }

  #answer(request: IncomingMessage, response: ServerResponse): void {
    const send = (status: number, headers: Record<string, string> = {}, body = ""): void =>
      void response.writeHead(status, { ...COMMON_HEADERS, ...headers }).end(body);
    // A web site can make its own name point to 127.0.0.1, but its requests still carry that name.
    if (!LOOPBACK_HOST.test(request.headers.host ?? "")) return send(403);
    if (request.method !== "GET") return send(405, { allow: "GET" });
    const [, token, path] = /^\/(\w*)(.*?)(?:\?.*)?$/.exec(request.url ?? "") ?? [];
    if (token !== this.#token) return send(404, { "content-type": "text/plain" }, WRONG_ADDRESS);
    if (path === "") return send(307, { location: `/${token}/` });
    if (path === "/") return send(200, { "content-type": "text/html; charset=utf-8" }, this.#page);
    if (path === "/list") return send(200, { "content-type": "application/json" }, this.#list);
    if (path === "/stamps") return send(200, { "content-type": "application/json" }, this.#stamps);
    if (path === "/events") return this.#keepOpen(request, response);
    const file = this.#files[Number(/^\/files\/(\d+)$/.exec(path)?.[1])];
    const content = file?.content();
    if (!content) return send(file ? 410 : 404);

    Effect.runFork(sendContent(content, response));
  }

  #keepOpen({ socket }: IncomingMessage, response: ServerResponse): void {
    response.writeHead(200, { ...COMMON_HEADERS, "content-type": "text/event-stream" });
    this.#listeners.add(response);
    const onClose = (): void => {
      this.#listeners.delete(response);
      this.#lastPageClosedAt = performance.now();
    };
    // When the page goes, Bun 1.3 closes only the socket, and Deno 2.5 needs a listener on the response.
    socket.once("close", onClose);
    response.once("close", onClose);
    this.#sendList(response);
  }

  #sendList(listener: ServerResponse): void {
    listener.write(`retry: ${RETRY_MS}\ndata: ${this.#list}\n\n`);
  }

  /** For each file, or `null` if it is gone. */
  get #stamps(): string {
    return JSON.stringify(this.#files.map((file) => file.content()?.stamp ?? null));
  }

  get #list(): string {
    return servedAsText(this.#describe(this.#files));
  }
}

function sendContent({ stamp, age, growing, send }: Content, response: ServerResponse): Effect.Effect<void> {
  const headers = {
    ...COMMON_HEADERS,
    "content-type": "application/octet-stream",
    etag: `"${stamp.id}"`,
    [FILE_HEADERS.age]: `${Math.round(age)}`,
    ...(growing !== undefined && { [FILE_HEADERS.growing]: `${growing}` }),
  };
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  const write = (chunk: Uint8Array): Effect.Effect<void> =>
    Effect.callback((resume) =>
      void (response.write(chunk) ? resume(Effect.void) : response.once("drain", () => resume(Effect.void)))
    );
  const closed = Effect.callback<void>((resume) => void response.on("close", () => resume(Effect.void)));
  return Effect.match(Effect.raceFirst(closed, send(write)), {
    onSuccess: () => void response.end(),
    onFailure: () => void (response.headersSent ? response.destroy() : response.writeHead(500).end()),
  });
}
