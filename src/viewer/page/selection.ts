import { compareNames } from "../../bytes/text.ts";
import { OpenFile } from "./open_file.ts";

/** Which files are open, and which one or two of them are being looked at. */

const LONGEST_SHARED = 12;

export class Selection {
  list: readonly OpenFile[] = [];
  index = 0;
  /** The file that the current one is compared with. "previous" is its own last complete version. */
  #other: OpenFile | "previous" | undefined;
  #showsOther = false;

  get current(): OpenFile | undefined {
    return this.list[this.index];
  }

  /** None, one or two. */
  get files(): OpenFile[] {
    const other = this.#other === "previous" ? this.current?.previous : this.#other;
    return [...new Set([this.current, other])].filter((file) => file !== undefined);
  }

  get shown(): OpenFile | undefined {
    return this.files.at(this.#showsOther ? -1 : 0);
  }

  /** The index among `files` of the one that the other should be like. Of a pair, it is the first. */
  get reference(): number {
    return this.files.length === 2 && (this.list.length > 1 || this.#other === "previous") ? 1 : 0;
  }

  /** The file that all of a list are compared with. */
  get listReference(): OpenFile | undefined {
    return this.list.length > 1 && this.#other instanceof OpenFile ? this.#other : undefined;
  }

  /** Two named files are compared, and one named file is the reference for a folder. Any others make a list. */
  replace(files: readonly OpenFile[]): void {
    const named = files.filter(({ source }) => !source.inFolder);
    const isPair = files.length === 2 && named.length > 0;
    this.#other = isPair ? files[1] : named.length === 1 && files.length > 2 ? named[0] : undefined;
    this.list = inOrder(files.filter((file) => file !== this.#other));
    this.index = 0;
    this.#showsOther = false;
  }

  /** The current file stays the current one. */
  add(files: readonly OpenFile[]): void {
    const { current } = this;
    const other = this.#other instanceof OpenFile && this.list.length === 1 ? [this.#other] : [];
    this.list = inOrder([...new Set([...this.list, ...other, ...files])]);
    this.index = current ? this.list.indexOf(current) : 0;
  }

  compareWith(other: OpenFile | "previous"): void {
    this.#other = other;
    this.#showsOther = other !== "previous" && other !== this.current;
  }

  goTo(index: number): void {
    this.index = Math.max(Math.min(index, this.list.length - 1), 0);
    this.#showsOther = false;
  }

  /** Without a file, it shows the other one. */
  show(file?: OpenFile): void {
    this.#showsOther = file ? file !== this.current : !this.#showsOther;
  }

  close(file: OpenFile): void {
    const [current, other] = this.files;
    if (file === current) this.list = this.list.filter((each) => each !== file);
    if (file === current && this.list.length === 0 && other) this.list = [other];
    if (file === this.#other || file === other || this.list.length === 1 && this.list[0] === other) {
      this.#other = undefined;
    }
    this.goTo(this.index);
  }

  /** The name of a file without its folders, or with as much more as tells it from the others. */
  labelOf(file: OpenFile): string {
    const rival = this.files.find((other) => other !== file)?.source.name;
    const { name } = file.source;
    if (rival === name) return `${baseName(name)} (${this.files.indexOf(file) + 1})`;
    return rival !== undefined && baseName(rival) === baseName(name)
      ? withoutSharedFolders(name, rival)
      : baseName(name);
  }
}

function inOrder(files: OpenFile[]): OpenFile[] {
  return files.sort((a, b) => compareNames(a.source.name, b.source.name));
}

/** Each name without the folders that all have, and without most of a long start that all have. */
export function distinctParts(names: readonly string[]): string[] {
  let shared = names[0] ?? "";
  for (const name of names) while (!name.startsWith(shared)) shared = shared.slice(0, -1);
  const folders = shared.lastIndexOf("/") + 1;
  // A number is shown whole.
  const start = shared.replace(/\d*$/, "").length - LONGEST_SHARED;
  return names.map((name) => start > folders + 1 ? `…${name.slice(start)}` : name.slice(folders));
}

export function baseName(path: string): string {
  return path.replace(/^.*\//s, "");
}

function withoutSharedFolders(path: string, other: string): string {
  const own = path.split("/");
  const others = other.split("/");
  return own.slice(own.findIndex((part, index) => part !== others[index])).join("/");
}
