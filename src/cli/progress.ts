import { isTerminal, STDERR, terminalSize } from "./host/terminal.ts";

const PATIENCE_MS = 1000;
const REDRAW_MS = 100;
const ERASE_LINE = "\r\x1b[K";

/** One line on a terminal that says how far the work is, once it has gone on for a second. */
export class ProgressLine {
  readonly #write: (text: string) => void;
  #due = performance.now() + PATIENCE_MS;
  #visible = false;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  update(describe: () => string): void {
    if (performance.now() < this.#due) return;
    this.#due = isTerminal(STDERR) ? performance.now() + REDRAW_MS : Infinity;
    if (this.#due === Infinity) return;
    // A line that wrapped could not be erased. The end has the figures, so the start is what goes.
    this.#write(ERASE_LINE + describe().slice(-Math.max(terminalSize().columns - 1, 1)));
    this.#visible = true;
  }

  erase(): void {
    if (this.#visible) this.#write(ERASE_LINE);
    this.#visible = false;
  }
}
