/** `deno task pictures`: draws the small pictures of docs/my-image-looks-wrong.md. */

import { mkdirSync, writeFileSync } from "node:fs";
import { encodePngSync } from "../../src/formats/png/mod.ts";
import { MEANT, MISTAKES, pictureOf } from "./mistakes.ts";

mkdirSync("docs/pictures", { recursive: true });
writeFileSync("docs/pictures/correct.png", encodePngSync(MEANT));
for (const mistake of Object.values(MISTAKES)) {
  if (mistake.picture) writeFileSync(`docs/pictures/${mistake.picture}.png`, encodePngSync(pictureOf(mistake)));
}
