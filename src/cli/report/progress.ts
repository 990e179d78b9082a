import { isTerminal, terminalSize } from "../host/terminal.ts";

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
    this.#due = isTerminal("stderr") ? performance.now() + REDRAW_MS : Infinity;
    if (this.#due === Infinity) return;
    // A line that wrapped could not be erased. Both ends have figures, so the middle is what goes.
    const text = describe();
    const half = Math.max((terminalSize().columns - 4) >> 1, 1);
    this.#write(ERASE_LINE + (text.length <= 2 * half + 3 ? text : `${text.slice(0, half)}...${text.slice(-half)}`));
    this.#visible = true;
  }

  erase(): void {
    if (this.#visible) this.#write(ERASE_LINE);
    this.#visible = false;
  }
}
