import * as Effect from "effect/Effect";
import type { ReadOptions } from "../../../../any_format/read.ts";
import { printable } from "../../../../bytes/text.ts";
import { resolveLimits } from "../../../../image/limits.ts";
import { inViewingOrder, type Served } from "../../../../viewer/protocol.ts";
import { IoError, type Usage } from "../../../errors.ts";
import { host } from "../../../host/current.ts";
import { isStdin, withInput } from "../../../host/input.ts";
import { extensionOf, isDirectory, statusOf } from "../../../host/paths.ts";
import { awaited, refusal } from "../../../host/system_error.ts";
import { isTerminal } from "../../../host/terminal.ts";
import { filesToRead } from "../../../images/find_images.ts";
import type { Reporter } from "../../../report/reporter.ts";
import { loadPage } from "./page.ts";
import { fileOnDisk, standardInput, watchDirectories } from "./served_files.ts";
import { ViewerServer } from "./server.ts";

/** `ppm view --browser`: serves the viewer until its last page closes. */

const POLL_MS = 250;

export const showInBrowser: (
  operands: readonly string[],
  readOptions: ReadOptions,
  start: Omit<Served, "files">,
  reporter: Reporter,
) => Effect.Effect<void, Usage | IoError> = Effect.fnUntraced(function* (operands, readOptions, start, reporter) {
  const raw = readOptions.raw !== undefined;
  const found = yield* filesToRead("view", operands, raw, reporter);
  const paths = [...new Set(inViewingOrder(found, (path) => path))];
  if (paths.length === 0) return;
  yield* Effect.forEach(paths, requireFile, { discard: true });
  const page = yield* Effect.mapError(awaited("load the viewer", loadPage), notBuilt);

  const piped = paths.some(isStdin) ? standardInput(resolveLimits(readOptions.limits).image) : undefined;
  const server = new ViewerServer(page, (files) => ({
    ...start,
    files: files.map(({ name }) => ({ name, options: { ...readOptions, gzipped: extensionOf(name) === "gz" } })),
  }));
  server.add(paths.map((path) => piped && isStdin(path) ? piped : fileOnDisk(path)));
  const directories = operands.filter((operand) => isDirectory(operand));

  const serve = Effect.gen(function* () {
    const address = yield* Effect.mapError(server.start(), withPermissionHelp);
    yield* reporter.print(`${address}\n`);
    if (isTerminal("stdout")) yield* openBrowser(address, reporter);
    reporter.note("The viewer is at this address. To stop, close the page or press Ctrl-C.");
    yield* Effect.whileLoop({ while: () => !server.abandoned, body: () => Effect.sleep(POLL_MS), step: () => {} });
  });
  yield* Effect.raceAllFirst([
    serve,
    piped?.read ?? Effect.never,
    watchDirectories(directories, raw, paths, (added) => server.add(added.map(fileOnDisk))),
  ]).pipe(Effect.ensuring(Effect.sync(() => server.stop())));
});

function requireFile(path: string): Effect.Effect<void, IoError> {
  if (isStdin(path)) return Effect.void;
  if (statusOf(path)?.kind !== "other") return withInput(path, () => Effect.void);
  return refusal(`follow ${printable(path)}`, undefined, {
    reason: "it is a pipe or a device",
    help: "send the data to standard input, as in ./raytracer | ppm view - --browser",
  });
}

function notBuilt(error: IoError): IoError {
  if (!import.meta.url.startsWith("file:") || error.code !== "ERR_MODULE_NOT_FOUND") return error;
  return new IoError({
    message: "the viewer has not been built in this clone",
    help: "run deno task viewer in the clone, and then try again",
  });
}

function withPermissionHelp(error: IoError): IoError {
  if (error.code !== "NotCapable") return error;
  return new IoError({
    message: "Deno has no permission to serve the viewer to your browser",
    help: "run Deno with --allow-net=127.0.0.1",
  });
}

/** A failure is no error, because the user can still open the address. */
function openBrowser(address: string, reporter: Reporter): Effect.Effect<void> {
  const [program, ...args] = {
    windows: ["rundll32", "url.dll,FileProtocolHandler"],
    macos: ["open"],
    other: ["xdg-open"],
  }[host.system];
  return Effect.catch(
    awaited(`run ${program}`, () => host.launch(program, [...args, address])),
    ({ code, message }) =>
      Effect.sync(() => {
        const reason = code === "NotCapable" ? `Deno needs --allow-run=${program}` : message;
        reporter.note(`Your browser could not be opened: ${reason}.`);
      }),
  );
}
