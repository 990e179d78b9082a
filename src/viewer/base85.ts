/** Four bytes as five characters. In base64, the worker would take the page over its limit of size. */

import { viewOf } from "../bytes/bytes.ts";

/** None of them means anything in a string or in a script element. */
const DIGITS = "()*+,-./0123456789:;=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~";

/** A last group of fewer bytes gives as many fewer characters. */
export function toBase85(bytes: Uint8Array): string {
  const padded = new Uint8Array(4 * Math.ceil(bytes.length / 4));
  padded.set(bytes);
  let text = "";
  for (let at = 0; at < padded.length; at += 4) {
    const value = viewOf(padded).getUint32(at);
    for (let place = 4; place >= 0; place--) text += DIGITS[Math.floor(value / 85 ** place) % 85];
  }
  return text.slice(0, text.length - (padded.length - bytes.length));
}

export function fromBase85(text: string): Uint8Array<ArrayBuffer> {
  const groups = Math.ceil(text.length / 5);
  // The largest digit makes up for the digits that were cut off.
  const padded = text.padEnd(5 * groups, DIGITS[84]);
  const bytes = new Uint8Array(4 * groups);
  const view = viewOf(bytes);
  for (let group = 0; group < groups; group++) {
    let value = 0;
    for (let place = 0; place < 5; place++) value = 85 * value + DIGITS.indexOf(padded[5 * group + place]);
    view.setUint32(4 * group, value);
  }
  return bytes.subarray(0, bytes.length - (padded.length - text.length));
}
