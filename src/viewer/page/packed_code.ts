/// <reference lib="dom" />

import { fromBase85 } from "../base85.ts";

/** The build puts each bundle into the page, gzipped and in base85. A page that is opened as a file can load no other. */
export function packedCode(name: "page" | "worker"): Promise<string> {
  const packed = new Response(fromBase85(document.getElementById(`${name}-code`)?.textContent ?? ""));
  return new Response(packed.body?.pipeThrough(new DecompressionStream("gzip"))).text();
}
