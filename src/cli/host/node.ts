/** The host on Node and Bun. */

import type * as NodeFs from "node:fs";
import {
  CONTROL_C_EXIT,
  type Host,
  type InputFile,
  type OutputFile,
  type OutputStream,
  type Status,
  statusFromNode,
} from "./host.ts";
import { orUndefined } from "./system_error.ts";

export function nodeHost(): Host {
  // Not an `import`, which Deno would load too.
  const fs = process.getBuiltinModule("node:fs");
  const windows = process.platform === "win32";

  const inputFile = (descriptor: number): InputFile => ({
    read: (buffer) => fs.readSync(descriptor, buffer, 0, buffer.length, null),
    readInBackground: (buffer) =>
      new Promise((resolve, reject) =>
        fs.read(descriptor, buffer, 0, buffer.length, null, (error, length) => error ? reject(error) : resolve(length))
      ),
    close: () => fs.closeSync(descriptor),
  });
  const outputFile = (descriptor: number): OutputFile => ({
    write: (bytes) => fs.writeSync(descriptor, bytes),
    sync: () => fs.fsyncSync(descriptor),
    close: () => fs.closeSync(descriptor),
  });

  /** Windows cannot describe every handle, and a standard stream may be closed. */
  const describe = (descriptor: number): NodeFs.Stats | undefined => orUndefined(() => fs.fstatSync(descriptor));
  // node:tty is slow to load, so it is asked only about what may be a terminal.
  const isTerminal = (descriptor: number): boolean =>
    (windows || describe(descriptor)?.isCharacterDevice() === true) &&
    process.getBuiltinModule("node:tty").isatty(descriptor);

  /** `stream` is called only for a terminal: setting one up for a pipe would make that pipe non-blocking. */
  const outputStream = (descriptor: number, stream: () => NodeJS.WriteStream): OutputStream => {
    const terminal = isTerminal(descriptor);
    const writeAsText = (bytes: Uint8Array): number => {
      stream().write(new Uint8Array(bytes));
      return bytes.length;
    };
    return {
      // A Windows console takes bytes for text in its own code page. The stream hands it UTF-16.
      write: terminal && windows ? writeAsText : outputFile(descriptor).write,
      terminalSize: () => terminal ? { columns: stream().columns, rows: stream().rows } : undefined,
    };
  };

  return {
    args: process.argv.slice(2),
    system: windows ? "windows" : process.platform === "darwin" ? "macos" : "other",
    environment: (name) => process.env[name],
    setExitCode: (code) => void (process.exitCode = code),

    stdin: inputFile(0),
    streamStdin: () =>
      new ReadableStream({
        start: (stream) =>
          void process.stdin
            .on("data", (chunk: Uint8Array) => stream.enqueue(chunk))
            .on("end", () => stream.close())
            .on("error", (error) => stream.error(error)),
        cancel: () => void process.stdin.destroy(),
      }),
    stdout: outputStream(1, () => process.stdout),
    stderr: outputStream(2, () => process.stderr),
    streamStatus: (descriptor) => orUndefined(() => statusFromNode(fs.fstatSync(descriptor))),
    hasPipedInput: () => !isTerminal(0) && !describe(0)?.isCharacterDevice(),
    hasTerminal: () => [0, 1, 2].some(isTerminal),

    status(path): Status | undefined {
      const found = fs.statSync(path, { throwIfNoEntry: false });
      return found && statusFromNode(found);
    },
    linkTarget: (path) =>
      fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ? fs.readlinkSync(path) : undefined,
    realPath: (path) => fs.realpathSync.native(path),
    list: (directory) =>
      fs.readdirSync(directory, { withFileTypes: true }).map((entry) => ({
        name: entry.name,
        kind: entry.isFile() ? "file" : entry.isDirectory() ? "directory" : undefined,
      })),
    makeDirectory: (path) => void fs.mkdirSync(path, { recursive: true }),
    rename: fs.renameSync,
    remove: fs.unlinkSync,
    setAccess(path, { mode, uid, gid }): void {
      fs.chmodSync(path, mode & 0o777);
      fs.chownSync(path, uid, gid);
    },
    openToRead: (path) => inputFile(fs.openSync(path, "r")),
    openInBackground: (path) =>
      new Promise((resolve, reject) =>
        fs.open(path, "r", (error, descriptor) => error ? reject(error) : resolve(inputFile(descriptor)))
      ),
    openToWrite: (path) => outputFile(fs.openSync(path, fs.constants.O_WRONLY)),
    create: (path, mode) => outputFile(fs.openSync(path, "wx", mode)),

    checkListening: () => {},
    launch: (program, args) =>
      new Promise((resolve, reject) => {
        const { spawn } = process.getBuiltinModule("node:child_process");
        spawn(program, args, { stdio: "ignore", detached: true }).on("exit", (status) => resolve(status ?? 1)).on(
          "error",
          reject,
        ).unref();
      }),
    onSignal(signal, handler): () => void {
      process.on(signal, handler);
      return () => void process.off(signal, handler);
    },
    suspend: () => void process.kill(process.pid, "SIGSTOP"),
    // Signals are handed on just before the immediates. A timer would add a millisecond to every run.
    afterSignals: (done) => void setImmediate(done),
    dieOf: (signal) => windows ? process.exit(CONTROL_C_EXIT) : void process.kill(process.pid, signal),
  };
}
