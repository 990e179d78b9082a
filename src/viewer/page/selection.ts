import { OpenFile } from "./open_file.ts";

/** Which files are open, and which one or two of them are being looked at. */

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

  /** Exactly two files are compared. Any more make a list. */
  replace(files: readonly OpenFile[]): void {
    const pair = files.length === 2;
    [this.list, this.index] = [pair ? files.slice(0, 1) : files, 0];
    [this.#other, this.#showsOther] = [pair ? files[1] : undefined, false];
  }

  add(files: readonly OpenFile[]): void {
    const other = this.#other instanceof OpenFile && this.list.length === 1 ? [this.#other] : [];
    this.list = [...new Set([...this.list, ...other, ...files])];
  }

  compareWith(other: OpenFile | "previous"): void {
    [this.#other, this.#showsOther] = [other, other !== "previous" && other !== this.current];
  }

  goTo(index: number): void {
    [this.index, this.#showsOther] = [Math.max(Math.min(index, this.list.length - 1), 0), false];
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

export function baseName(path: string): string {
  return path.replace(/^.*\//s, "");
}

function withoutSharedFolders(path: string, other: string): string {
  const [own, others] = [path.split("/"), other.split("/")];
  return own.slice(own.findIndex((part, index) => part !== others[index])).join("/");
}
