/** JSON that is safe to print on a terminal. */

/** `JSON.stringify` leaves DEL, the C1 controls and invisible formatting as they are. */
export function toJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (character) => character.split("").map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`).join(""),
  );
}

/** The text of an array, one element a line, so that no element has to wait for the next. */
export class JsonArray {
  #opened = false;

  element(value: unknown): string {
    const before = this.#opened ? ",\n" : "[\n";
    this.#opened = true;
    return `${before}  ${toJson(value)}`;
  }

  end(): string {
    return this.#opened ? "\n]\n" : "[]\n";
  }
}
