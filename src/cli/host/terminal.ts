import { host } from "./current.ts";

const FALLBACK_SIZE = { columns: 80, rows: 24 };

export function isTerminal(stream: "stdout" | "stderr"): boolean {
  return host[stream].terminalSize() !== undefined;
}

export function showsColor(stream: "stdout" | "stderr"): boolean {
  return isTerminal(stream) && !host.environment("NO_COLOR");
}

/** In characters. */
export function terminalSize(): { columns: number; rows: number } {
  const terminal = host.stdout.terminalSize() ?? host.stderr.terminalSize();
  return { columns: terminal?.columns || FALLBACK_SIZE.columns, rows: terminal?.rows || FALLBACK_SIZE.rows };
}
