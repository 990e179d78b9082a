/// <reference lib="dom" />

/** The build puts each bundle into the page, gzipped and in base64. A page that is opened as a file can load no other. */
export function packedCode(name: "page" | "worker"): Promise<string> {
  const text = atob(document.getElementById(`${name}-code`)?.textContent ?? "");
  const packed = new Response(Uint8Array.from(text, (character) => character.charCodeAt(0)));
  return new Response(packed.body?.pipeThrough(new DecompressionStream("gzip"))).text();
}
