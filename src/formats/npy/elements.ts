/** The types of element that an array of pixels can have. */

import { halfFloatAt, viewOf } from "../../bytes/bytes.ts";
import { MAX_MAXVAL, type PictureHeader, type Values } from "../../image/image.ts";
import { unpackWords } from "../../image/samples.ts";

export interface Element {
  /** In bytes. */
  readonly size: number;
  /** What the elements are read into. */
  readonly samples: Pick<PictureHeader, "maxval" | "floats">;
  /** They are integers of a type that no maxval stands for, so their values decide. */
  readonly needsScale?: boolean;
  /** Fills `target` from as many elements. */
  read(bytes: Uint8Array, target: Values): void;
}

type ValueAt = (view: DataView, at: number, littleEndian: boolean) => number;

/** By NumPy's letter for the kind, and the size. */
const AS_FLOATS: Readonly<Record<string, ValueAt | undefined>> = {
  i1: (view, at) => view.getInt8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  // A BigInt for each would be far slower, and the result is a float anyway.
  i8: (view, at, little) => view.getInt32(little ? at + 4 : at, little) * 2 ** 32 + lowHalf(view, at, little),
  u8: (view, at, little) => view.getUint32(little ? at + 4 : at, little) * 2 ** 32 + lowHalf(view, at, little),
  f2: halfFloatAt,
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

function lowHalf(view: DataView, at: number, littleEndian: boolean): number {
  return view.getUint32(littleEndian ? at : at + 4, littleEndian);
}

/** For a type such as `<u2`. `undefined` if it is no number that we read. */
export function elementOf(type: string): Element | undefined {
  const [, order, code = ""] = /^([<>|=]?)([a-z]\d)$/.exec(type) ?? [];
  const littleEndian = order !== ">";
  const size = Number(code[1]);
  if (code === "b1") {
    return { size, samples: { maxval: 1 }, read: (bytes, target) => bytes.forEach((byte, i) => target[i] = byte && 1) };
  }
  if (code === "u1") return { size, samples: { maxval: 255 }, read: (bytes, target) => target.set(bytes) };
  if (code === "u2") {
    const read = (bytes: Uint8Array, target: Uint16Array): void => unpackWords(bytes, target, littleEndian);
    return { size, samples: { maxval: MAX_MAXVAL }, read };
  }
  const valueAt = AS_FLOATS[code];
  return valueAt && {
    size,
    samples: { maxval: 1, floats: true },
    needsScale: code[0] !== "f",
    read(bytes, target): void {
      const view = viewOf(bytes);
      for (let i = 0; i < target.length; i++) target[i] = valueAt(view, i * size, littleEndian);
    },
  };
}
