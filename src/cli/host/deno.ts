/**
 * The host on Deno. The host for Node could do its file calls too. But `node:fs` then adds 20 ms, or a tenth, to a small job
 * that does not load `node:zlib` anyway.
 */

import { LF } from "../../bytes/bytes.ts";
import type { DenoApi, DenoFile, DenoFileInfo, DenoReader, DenoWriter } from "./deno_api.ts";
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

declare const Deno: DenoApi;

/** A write of no more than this to a pipe is all or nothing: `PIPE_BUF`. */
const ATOMIC_BYTES = { linux: 4096, other: 512 };
const USUAL_SIGNAL_DELAY_MS = 20;

export function isDeno(): boolean {
  return typeof Deno !== "undefined";
}

export function denoHost(): Host {
  const windows = Deno.build.os === "windows";
  let streamedStdin = false;
  return {
    args: Deno.args,
    system: windows ? "windows" : Deno.build.os === "darwin" ? "macos" : "other",
    environment(name): string | undefined {
      if (name === "NO_COLOR") return Deno.noColor ? "1" : undefined;
      const { state } = Deno.permissions.querySync({ name: "env", variable: name });
      return state === "granted" ? Deno.env.get(name) : undefined;
    },
    // Deno 2.5 cannot cancel a read of standard input, and would wait for it.
    setExitCode: (code) => streamedStdin ? Deno.exit(code) : void (Deno.exitCode = code),

    stdin: inputFile(Deno.stdin),
    streamStdin(): ReadableStream<Uint8Array> {
      streamedStdin = true;
      return Deno.stdin.readable;
    },
    stdout: outputStream(Deno.stdout, windows || Deno.stdout.isTerminal() ? undefined : redirectedWriter()),
    stderr: outputStream(Deno.stderr),
    streamStatus: (descriptor) =>
      orUndefined(() => statusFromNode(process.getBuiltinModule("node:fs").fstatSync(descriptor))),
    hasPipedInput: () =>
      !Deno.stdin.isTerminal() && (windows || !process.getBuiltinModule("node:fs").fstatSync(0).isCharacterDevice()),
    hasTerminal: () => [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal()),

    status(path): Status | undefined {
      const found = unlessMissing(() => Deno.statSync(path));
      return found && {
        kind: found.isFile ? "file" : found.isDirectory ? "directory" : "other",
        size: found.size,
        mode: found.mode ?? 0o666,
        uid: found.uid ?? 0,
        gid: found.gid ?? 0,
        modified: found.mtime?.getTime() ?? 0,
        device: found.dev,
        inode: found.ino ?? 0,
      };
    },
    linkTarget: (path) => unlessMissing(() => Deno.lstatSync(path))?.isSymlink ? Deno.readLinkSync(path) : undefined,
    realPath: (path) => Deno.realPathSync(path),
    list: (directory) =>
      Array.from(
        Deno.readDirSync(directory),
        ({ name, isFile, isDirectory }) => ({ name, kind: isFile ? "file" : isDirectory ? "directory" : undefined }),
      ),
    makeDirectory: (path) => Deno.mkdirSync(path, { recursive: true }),
    rename: (from, to) => Deno.renameSync(from, to),
    remove: (path) => Deno.removeSync(path),
    setAccess(path, { mode, uid, gid }): void {
      Deno.chmodSync(path, mode & 0o777);
      Deno.chownSync(path, uid, gid);
    },
    openToRead: (path) => inputFile(Deno.openSync(path)),
    openInBackground: async (path) => inputFile(await Deno.open(path)),
    openToWrite: (path) => outputFile(Deno.openSync(path, { write: true })),
    create: (path, mode) => outputFile(Deno.openSync(path, { write: true, createNew: true, mode })),

    checkListening: (hostname) => Deno.listen({ hostname, port: 0 }).close(),
    async launch(program, args): Promise<number> {
      const streams = { stdin: "null", stdout: "null", stderr: "null" } as const;
      const child = new Deno.Command(program, { args: [...args], ...streams, detached: true }).spawn();
      child.unref();
      return (await child.status).code;
    },
    onSignal(signal, handler): () => void {
      Deno.addSignalListener(signal, handler);
      return () => Deno.removeSignalListener(signal, handler);
    },
    suspend: () => void signalItself("SIGSTOP"),
    afterSignals(done): void {
      // Deno takes any number of turns to hand a signal on. So a harmless one is sent after the others, and awaited.
      if (windows) return void setTimeout(done, USUAL_SIGNAL_DELAY_MS);
      const finish = (): void => {
        Deno.removeSignalListener("SIGURG", finish);
        clearTimeout(timer);
        setTimeout(done);
      };
      Deno.addSignalListener("SIGURG", finish);
      const timer = setTimeout(finish, signalItself("SIGURG") ? 500 : USUAL_SIGNAL_DELAY_MS);
    },
    dieOf(signal): void {
      if (windows) Deno.exit(CONTROL_C_EXIT);
      if (!signalItself(signal)) Deno.exit(128 + process.getBuiltinModule("node:os").constants.signals[signal]);
      // Deno acts on the signal in another thread, so this one must not get to a normal exit first.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000);
    },
  };
}

/** Says whether it could. Before 2.9, Deno stops to ask for the permission to run every program. */
function signalItself(signal: string): boolean {
  const [major, minor] = Deno.version.deno.split(".").map(Number);
  const allowed = major > 2 || minor >= 9 ||
    Deno.permissions.querySync({ name: "run" }).state === "granted";
  if (allowed) Deno.kill(Deno.pid, signal);
  return allowed;
}

function inputFile(file: DenoReader): InputFile {
  return {
    read: (buffer) => file.readSync(buffer) ?? 0,
    readInBackground: async (buffer) => await file.read(buffer) ?? 0,
    close: () => file.close(),
  };
}

function outputFile(file: DenoFile): OutputFile {
  return { write: (bytes) => file.writeSync(bytes), sync: () => file.syncSync(), close: () => file.close() };
}

function outputStream(
  stream: DenoWriter,
  write: OutputFile["write"] = (bytes) => stream.writeSync(bytes),
): OutputStream {
  return { write, terminalSize: () => stream.isTerminal() ? Deno.consoleSize() : undefined };
}

/**
 * Any process that shares a pipe can make it non-blocking at any time. `Deno.stdout` and `node:fs` then both throw
 * EAGAIN after writing a part, and lose the count. So a pipe gets only writes that cannot be split, and they go past
 * the line buffer of `Deno.stdout`.
 */
function redirectedWriter(): OutputFile["write"] {
  const atomic = Deno.build.os === "linux" ? ATOMIC_BYTES.linux : ATOMIC_BYTES.other;
  let most: number | undefined;
  return (bytes) => {
    // Whole lines never stay in that buffer, which spares a short report the loading of node:fs.
    if (bytes.length <= atomic && bytes.at(-1) === LF) return Deno.stdout.writeSync(bytes);
    const fs = process.getBuiltinModule("node:fs");
    most ??= fs.fstatSync(1).isFile() ? Infinity : atomic;
    return fs.writeSync(1, bytes, 0, Math.min(bytes.length, most));
  };
}

function unlessMissing(ask: () => DenoFileInfo): DenoFileInfo | undefined {
  try {
    return ask();
  } catch (thrown) {
    if (thrown instanceof Error && thrown.name === "NotFound") return undefined;
    throw thrown;
  }
}
