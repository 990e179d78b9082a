/** `deno task bench [PART...]`: see docs/performance.md. */

import { cpus } from "node:os";
import {
  againstBefore,
  arraysAndLayouts,
  colors,
  comparing,
  installed,
  jpegAndGif,
  largeFiles,
  pngSizes,
  repair,
  smallFiles,
  steps,
} from "./commands.ts";
import { oneCall } from "./convert.ts";
import { library } from "./library.ts";
import { scaling } from "./scaling.ts";
import { folder, shell } from "./shell.ts";

const PARTS = new Map<string, () => unknown>(
  Object.entries({
    large: largeFiles,
    small: smallFiles,
    installed,
    steps,
    layouts: arraysAndLayouts,
    comparing,
    formats: jpegAndGif,
    repair,
    colors,
    sizes: pngSizes,
    library,
    convert: oneCall,
    scaling,
    before: againstBefore,
  }),
);

try {
  shell(
    "for tool in pamtopnm mogrify vips ffmpeg cjpeg time; do type -P $tool || " +
      "{ echo 'install the packages netpbm, imagemagick, libvips-tools, ffmpeg, libjpeg-turbo-progs and time' >&2; exit 1; }; done",
  );
  shell('cd "$PROJECT" && "$DENO" task compile');
  console.log(`Deno ${Deno.version.deno} on ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of Deno.args.length > 0 ? Deno.args : PARTS.keys()) {
    const part = PARTS.get(name);
    if (!part) throw new Error(`there is no part ${name}; the parts are ${[...PARTS.keys()].join(", ")}`);
    await part();
  }
} finally {
  Deno.removeSync(folder, { recursive: true });
}
