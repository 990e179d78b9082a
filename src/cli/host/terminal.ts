/** What can be found out about the terminal without a permission prompt. */

import { fs } from "./fs.ts";

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

type OutputDescriptor = typeof STDOUT | typeof STDERR;

/** What we use of it. It is declared here so that the npm build needs no types of Deno's. */
declare const Deno: { permissions: { querySync(query: { name: "env"; variable: string }): { state: string } } };

const FALLBACK_SIZE = { columns: 80, rows: 24 };

/** `undefined` too where Deno would have to ask the user first. */
export function environment(name: string): string | undefined {
  // Deno lets every program read NO_COLOR.
  const guarded = typeof Deno !== "undefined" && name !== "NO_COLOR";
  if (guarded && Deno.permissions.querySync({ name: "env", variable: name }).state !== "granted") return undefined;
  return process.env[name];
}

/** Setting up the runtime's stream for a pipe would make that pipe non-blocking, so only devices are asked. */
function terminalAt(descriptor: OutputDescriptor): { columns: number; rows: number } | undefined {
  if (!fs.fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

export function isTerminal(descriptor: OutputDescriptor): boolean {
  return terminalAt(descriptor) !== undefined;
}

export function showsColor(descriptor: OutputDescriptor): boolean {
  return isTerminal(descriptor) && !environment("NO_COLOR");
}

/** In characters. */
export function terminalSize(): { columns: number; rows: number } {
  const terminal = terminalAt(STDOUT) ?? terminalAt(STDERR);
  return { columns: terminal?.columns || FALLBACK_SIZE.columns, rows: terminal?.rows || FALLBACK_SIZE.rows };
}
