/** All that the command needs of a runtime and its system. A call that fails throws an error with a `code`. */

import type { Stats } from "node:fs";

export interface Host {
  readonly args: readonly string[];
  readonly system: "windows" | "macos" | "other";
  /** `undefined` too where the runtime would have to ask the user first. */
  environment(name: string): string | undefined;
  setExitCode(code: number): void;

  readonly stdin: InputFile;
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Standard input as a stream. Cancelling it ends a read that is waiting, which `stdin` cannot do. */
  streamStdin(): ReadableStream<Uint8Array>;
  /** Of standard input or output. `undefined` if the system will not say. */
  streamStatus(descriptor: 0 | 1): Status | undefined;
  /** Whether standard input is a pipe or a file, rather than a keyboard or nothing. */
  hasPipedInput(): boolean;
  /** Whether any of the three standard streams is a terminal. */
  hasTerminal(): boolean;

  /** Follows links. `undefined` if nothing is there. */
  status(path: string): Status | undefined;
  /** `undefined` for anything but a symbolic link. */
  linkTarget(path: string): string | undefined;
  realPath(path: string): string;
  list(directory: string): Entry[];
  makeDirectory(path: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  setAccess(path: string, access: Access): void;
  openToRead(path: string): InputFile;
  /** For a named pipe, which opens only once it has a writer. */
  openInBackground(path: string): Promise<InputFile>;
  /** Opens what is there, and leaves its contents as they are. */
  openToWrite(path: string): OutputFile;
  /** Fails if anything is there. */
  create(path: string, mode: number): OutputFile;

  /**
   * Throws if the runtime has no permission to listen there. On Deno, `node:http` would throw where nothing can catch
   * it.
   */
  checkListening(address: string): void;
  /** Gives the exit status of a program. The process may end before that, and the program lives on after Ctrl-C. */
  launch(program: string, args: readonly string[]): Promise<number>;

  /** Gives the function that stops listening. */
  onSignal(signal: Signal, handler: () => void): () => void;
  /** Calls back once the handlers have seen the signals that came before this call. */
  afterSignals(done: () => void): void;
  /** Ends the process as the signal would have, had nobody listened. */
  dieOf(signal: Signal): void;
  /** Stops the process as Ctrl-Z does, and returns when the shell lets it go on. */
  suspend(): void;
}

export type Signal = "SIGINT" | "SIGTERM" | "SIGHUP" | "SIGQUIT" | "SIGTSTP" | "SIGXFSZ";

export interface Entry {
  readonly name: string;
  /** `undefined` for a link, a device, or where the system does not say. */
  readonly kind?: "file" | "directory";
}

export interface Access {
  readonly mode: number;
  readonly uid: number;
  readonly gid: number;
}

export interface Status extends Access {
  readonly kind: "file" | "directory" | "other";
  readonly size: number;
  /** In milliseconds. */
  readonly modified: number;
  readonly device: number;
  /** The number of the file on its device. It is 0 where the system has none. */
  readonly inode: number;
}

export function statusFromNode(found: Stats): Status {
  const { size, mode, uid, gid, mtimeMs: modified, dev: device, ino: inode } = found;
  const kind = found.isFile() ? "file" : found.isDirectory() ? "directory" : "other";
  return { kind, size, mode, uid, gid, modified, device, inode };
}

/** Each read gives a number of bytes, which is 0 at the end. */
export interface InputFile {
  read(buffer: Uint8Array): number;
  readInBackground(buffer: Uint8Array): Promise<number>;
  close(): void;
}

export interface OutputFile {
  /** Gives how many bytes it wrote. If it throws EAGAIN, it wrote none. */
  write(bytes: Uint8Array): number;
  /** Waits until what was written is on the disk. */
  sync(): void;
  close(): void;
}

export interface OutputStream extends Pick<OutputFile, "write"> {
  /** In characters, and 0 where unknown. `undefined` if the stream is no terminal. */
  terminalSize(): { columns: number; rows: number } | undefined;
}

/** The status of a Windows process that Ctrl-C has ended. */
export const CONTROL_C_EXIT = 0xc000013a | 0;
