/** What we use of Deno's own calls. It is declared here so that the npm build needs no types of Deno's. */

export interface DenoReader {
  readSync(buffer: Uint8Array): number | null;
  read(buffer: Uint8Array): Promise<number | null>;
  close(): void;
  isTerminal(): boolean;
}

export interface DenoWriter {
  writeSync(bytes: Uint8Array): number;
  close(): void;
  isTerminal(): boolean;
}

export interface DenoFile extends DenoWriter {
  syncSync(): void;
}

export interface DenoFileInfo {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly isSymlink: boolean;
  readonly size: number;
  readonly mode: number | null;
  readonly uid: number | null;
  readonly gid: number | null;
  readonly mtime: Date | null;
  readonly dev: number;
  readonly ino: number | null;
}

export interface DenoApi {
  readonly args: string[];
  readonly build: { readonly os: string };
  readonly version: { readonly deno: string };
  readonly env: { get(name: string): string | undefined };
  readonly noColor: boolean;
  readonly permissions: { querySync(query: { name: "env"; variable: string } | { name: "run" }): { state: string } };
  readonly pid: number;
  kill(pid: number, signal: string): void;
  exitCode: number;
  exit(code: number): never;
  readonly stdin: DenoReader & { readonly readable: ReadableStream<Uint8Array> };
  readonly stdout: DenoWriter;
  readonly stderr: DenoWriter;
  consoleSize(): { columns: number; rows: number };
  statSync(path: string): DenoFileInfo;
  lstatSync(path: string): DenoFileInfo;
  readLinkSync(path: string): string;
  realPathSync(path: string): string;
  readDirSync(path: string): Iterable<{ name: string; isFile: boolean; isDirectory: boolean }>;
  mkdirSync(path: string, options: { recursive: boolean }): void;
  renameSync(from: string, to: string): void;
  removeSync(path: string): void;
  chmodSync(path: string, mode: number): void;
  chownSync(path: string, uid: number, gid: number): void;
  open(path: string): Promise<DenoReader>;
  openSync(path: string, options?: { write: true; createNew?: true; mode?: number }): DenoReader & DenoFile;
  listen(options: { hostname: string; port: number }): { close(): void };
  Command: new (
    program: string,
    options: { args: string[]; stdin: "null"; stdout: "null"; stderr: "null"; detached: true },
  ) => { spawn(): { unref(): void; status: Promise<{ code: number }> } };
  addSignalListener(signal: string, handler: () => void): void;
  removeSignalListener(signal: string, handler: () => void): void;
}
