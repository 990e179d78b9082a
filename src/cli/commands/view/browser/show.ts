import * as Effect from "effect/Effect";
import { printable } from "../../../../bytes/text.ts";
import type { ReadOptions } from "../../../../formats/code.ts";
import { resolveLimits } from "../../../../image/limits.ts";
import type { Served } from "../../../../viewer/protocol.ts";
import { IoError, type Usage } from "../../../errors.ts";
import { host } from "../../../host/current.ts";
import { isStdin, withInput } from "../../../host/input.ts";
import { extensionOf, isDirectory, statusOf } from "../../../host/paths.ts";
import { awaited, refusal } from "../../../host/system_error.ts";
import { isTerminal } from "../../../host/terminal.ts";
import { filesToRead } from "../../../images/find_images.ts";
import { gradingOperands } from "../../../images/students.ts";
import type { Failures } from "../../../report/failures.ts";
import type { Reporter } from "../../../report/reporter.ts";
import { loadPage } from "./page.ts";
import { fileOnDisk, imageScan, standardInput, studentScan, watching } from "./served_files.ts";
import { ViewerServer } from "./server.ts";

/** `ppm view --browser`: serves the viewer until its last page closes. */

const POLL_MS = 250;
const LAUNCH_MS = 2000;

/** Without a terminal nobody can press Ctrl-C, so the command waits only this long for the browser that it started. */
const PATIENCE_MS = 60_000;

export interface BrowserSettings extends Omit<Served, "files" | "hasFolder"> {
  readonly readOptions: ReadOptions;
  readonly port?: number;
  /** The operands are a reference and a directory of students. */
  readonly grades?: boolean;
  /** Start a browser even without a terminal, as for "Open with" in a file manager. */
  readonly launches?: boolean;
}

export const showInBrowser: (
  operands: readonly string[],
  settings: BrowserSettings,
  reporter: Reporter,
  failures: Failures,
) => Effect.Effect<void, Usage | IoError> = Effect.fnUntraced(function* (operands, settings, reporter, failures) {
  const { readOptions, port = 0, launches, grades, ...start } = settings;
  const raw = readOptions.raw !== undefined;
  const directories = operands.filter((operand) => isDirectory(operand));
  const students = grades ? yield* Effect.fromResult(gradingOperands(operands)) : undefined;
  // A renderer may be about to fill an empty directory.
  const found = yield* Effect.catchIf(
    filesToRead("view", students?.slice(0, 1) ?? operands, raw, failures),
    ({ noImage }) => noImage === true,
    ({ message }) =>
      Effect.sync((): string[] => {
        reporter.note(`So far, ${message}. The page will show each one that appears.`);
        return [];
      }),
  );
  const paths = [...new Set(found)];
  if (paths.length === 0 && failures.count > 0) return;
  yield* Effect.forEach(paths, requireFile, { discard: true });
  const page = yield* Effect.mapError(awaited("load the viewer", loadPage), notBuilt);

  const piped = paths.some(isStdin) ? standardInput(resolveLimits(readOptions.limits).image) : undefined;
  const named = new Set(operands);
  const files = paths.map((path) =>
    piped && isStdin(path) ? piped : { ...fileOnDisk(path), inFolder: !named.has(path) }
  );
  const scan = students ? studentScan(students[1], students[0], raw) : imageScan(directories, raw, paths);
  const server = new ViewerServer(page, (files) => ({
    ...start,
    hasFolder: directories.length > 0,
    files: files.map((file) => ({
      name: file.name,
      inFolder: file.inFolder ?? false,
      options: { ...readOptions, gzipped: extensionOf(file.name) === "gz" },
    })),
  }));
  server.add(students ? [...files, ...scan()] : files);

  const serve = Effect.gen(function* () {
    const address = yield* Effect.mapError(server.start(port), withListeningHelp);
    yield* reporter.print(`${address}\n`);
    const unattended = launches && !isTerminal("stdout");
    const fault = launches || isTerminal("stdout") ? yield* openBrowser(address) : undefined;
    const unopened = (message: string): IoError =>
      new IoError({ message, help: "run ppm view FILE --browser in a terminal, and open the address that it prints" });
    if (fault && unattended) return yield* unopened(`no browser could be started: ${fault}`);
    if (fault) reporter.note(`No browser could be started: ${fault}. Open ${address} yourself.`);
    reporter.note(`${fault ? "" : "The viewer is at this address. "}To stop, close the page or press Ctrl-C.`);
    for (const since = performance.now(); !server.abandoned; yield* Effect.sleep(POLL_MS)) {
      if (unattended && !server.wasOpened && performance.now() - since > PATIENCE_MS) {
        return yield* unopened("no browser opened the page within a minute");
      }
    }
  });
  yield* Effect.raceAllFirst([
    serve,
    piped?.read ?? Effect.never,
    directories.length > 0 ? watching(scan, (added) => server.add(added)) : Effect.never,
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

function withListeningHelp(error: IoError): IoError {
  if (error.code === "EADDRINUSE" || error.code === "EACCES") {
    return new IoError({
      ...error,
      message: error.message,
      help: "choose another --port from 1024 up, or leave it out to get a free one",
    });
  }
  if (error.code !== "NotCapable") return error;
  return new IoError({
    message: "Deno has no permission to serve the viewer to your browser",
    help: "run Deno with --allow-net=127.0.0.1",
  });
}

/** Gives the reason if it fails. */
function openBrowser(address: string): Effect.Effect<string | undefined> {
  const [program, ...args] = {
    windows: ["rundll32", "url.dll,FileProtocolHandler"],
    macos: ["open"],
    other: ["xdg-open"],
  }[host.system];
  return awaited(`run ${program}`, () => host.launch(program, [...args, address])).pipe(
    // On some systems the program runs for as long as the browser does.
    Effect.raceFirst(Effect.as(Effect.sleep(LAUNCH_MS), 0)),
    Effect.match({
      onSuccess: (status) => status === 0 ? undefined : `${program} ended with status ${status}`,
      onFailure: ({ code, message }) => code === "NotCapable" ? `Deno needs --allow-run=${program}` : message,
    }),
  );
}
