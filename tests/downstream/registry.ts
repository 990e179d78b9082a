/** A stand-in for JSR on 127.0.0.1. It takes the tarball that `deno publish` makes, and serves its files. */

import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { assert } from "../assert.ts";

/** `folder` gets the published files. */
export function startRegistry(folder: string) {
  let files = new Map<string, Uint8Array<ArrayBuffer>>();

  async function publish(tarball: Uint8Array) {
    Deno.mkdirSync(folder);
    Deno.writeFileSync(`${folder}.tgz`, tarball);
    const { success } = await new Deno.Command("tar", { args: ["-xzf", `${folder}.tgz`, "-C", folder] }).output();
    assert(success);
    files = new Map(filesUnder(folder).map((path) => [`/${path}`, new Uint8Array(readFileSync(join(folder, path)))]));
    return Response.json({ id: "1", status: "success" });
  }

  function serve(path: string) {
    const config = files.get("/deno.json");
    if (!config) return undefined;
    const { name, version, exports } = JSON.parse(new TextDecoder().decode(config));
    if (path === `/${name}/meta.json`) return Response.json({ versions: { [version]: {} } });
    if (path === `/${name}/${version}_meta.json`) {
      const manifest = [...files].map(([file, content]) => [file, {
        size: content.length,
        checksum: `sha256-${createHash("sha256").update(content).digest("hex")}`,
      }]);
      return Response.json({ exports, manifest: Object.fromEntries(manifest) });
    }
    const content = files.get(path.slice(`/${name}/${version}`.length));
    return content && new Response(content);
  }

  return Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const { pathname } = new URL(request.url);
    if (request.method === "POST") return await publish(await request.bytes());
    // `deno publish` first asks whether the package has been created.
    if (/^\/api\/scopes\/\w+\/packages\/\w+$/.test(pathname)) return Response.json({});
    return serve(pathname) ?? Response.json({ code: "notFound", message: "not found" }, { status: 404 });
  });
}

export function filesUnder(folder: string) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    statSync(join(folder, path)).isFile()
  );
}
