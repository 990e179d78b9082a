/** The WebAssembly of the two codecs. The build of the executable replaces this module with one that contains them. */

function read(url: string): Uint8Array<ArrayBuffer> {
  return process.getBuiltinModule("node:fs").readFileSync(new URL(url));
}

export function decoderWasm(): Uint8Array<ArrayBuffer> {
  return read(import.meta.resolve("@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm"));
}

export function encoderWasm(): Uint8Array<ArrayBuffer> {
  return read(import.meta.resolve("@cornerstonejs/codec-libjpeg-turbo-8bit/wasm"));
}
