import { bytes } from "../../helpers.ts";

/** A file as the specification describes it. */
export function npy(dictionary: string, data: ArrayLike<number> = [], version = 1) {
  const length = [dictionary.length + 1 & 255, dictionary.length + 1 >> 8, ...version > 1 ? [0, 0] : []];
  return bytes("\x93NUMPY", [version, 0], length, dictionary, "\n", data);
}

export function array(type: string, shape: string, data: ArrayBufferView, fortran = false) {
  const order = fortran ? "True" : "False";
  return npy(`{'descr': '${type}', 'fortran_order': ${order}, 'shape': (${shape}), }`, new Uint8Array(data.buffer));
}
