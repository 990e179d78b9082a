/** Small facts about bytes and ASCII that every layer needs. */

export const LF = 0x0a;
export const CR = 0x0d;
export const ESCAPE = 0x1b;
export const SPACE = 0x20;
export const HASH = 0x23;
export const ZERO = 0x30;

export const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

/** The byte order of this machine's typed arrays. */
export const LITTLE_ENDIAN: boolean = /* @__PURE__ */ new Uint8Array(/* @__PURE__ */ Uint16Array.of(1).buffer)[0] === 1;

/** Space, TAB, LF, VT, FF or CR: what C's `isspace` accepts. */
export function isSpace(byte: number): boolean {
  return byte === SPACE || (byte >= 0x09 && byte <= CR);
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function isLineEnd(byte: number): boolean {
  return byte === LF || byte === CR;
}

/** A plain view of the same memory. Node's `Buffer` is a `Uint8Array` whose `slice` does not copy. */
export function asBytes(data: ArrayBufferView | ArrayBuffer): Uint8Array {
  if (data instanceof Uint8Array && data.constructor === Uint8Array) return data;
  return ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
}

/** For loads and stores of several bytes at once, at any alignment. */
export function viewOf(data: ArrayBufferView): DataView {
  return new DataView(data.buffer, data.byteOffset, data.byteLength);
}

/** Four bytes, the most significant first. */
export function uint32(value: number): Uint8Array {
  return Uint8Array.of(value >>> 24, value >>> 16, value >>> 8, value);
}

export function totalLength(parts: readonly Uint8Array[]): number {
  return parts.reduce((length, part) => length + part.length, 0);
}

export function isSameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(totalLength(parts));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** One character a byte. `TextDecoder("latin1")` will not do: it is really Windows-1252. */
export function latin1(bytes: Uint8Array, from = 0, to: number = bytes.length): string {
  let text = "";
  for (let i = from; i < to; i++) text += String.fromCharCode(bytes[i]);
  return text;
}

/** The reverse of `latin1`. */
export function latin1Bytes(text: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** As pairs of hexadecimal digits with spaces between. */
export function hex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const utf8Encoder = /* @__PURE__ */ new TextEncoder();

/** UTF-8 where the bytes are that, else Latin-1, which loses none of them. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return utf8Decoder.decode(bytes);
  } catch {
    return latin1(bytes);
  }
}

export function encodeText(text: string): Uint8Array {
  return utf8Encoder.encode(text);
}

/** What a terminal would show or obey: bell, backspace and escape too. */
export function isTextByte(byte: number): boolean {
  return byte >= SPACE ? byte !== 0xff : (byte >= 0x07 && byte <= CR) || byte === ESCAPE;
}

/** Reverses each four bytes, in place. */
export function swapQuads(view: DataView): void {
  for (let at = 0, end = view.byteLength; at < end; at += 4) view.setInt32(at, view.getInt32(at), true);
}

/** IEEE 754 binary16. Node has `getFloat16` only from version 24. */
export function halfFloatAt(view: DataView, at: number, littleEndian: boolean): number {
  const bits = view.getUint16(at, littleEndian);
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  const finite = exponent === 0 ? fraction / 2 ** 24 : (1024 + fraction) * (1 << exponent) / 2 ** 25;
  return (bits >> 15 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}
