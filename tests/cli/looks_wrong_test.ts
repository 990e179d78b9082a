/** Runs the commands of "My image looks wrong" on files that have the mistakes which it describes. */

import { fileOf, MEANT, MISTAKES, pictureOf } from "../../tools/build/mistakes.ts";
import { decodePngSync } from "../../src/formats/png/mod.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, projectPath, projectText } from "../helpers.ts";
import { cliTest } from "./harness.ts";

const page = projectText("docs/my-image-looks-wrong.md");
const blocks = [...page.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, commands]) => commands);

Deno.test("the page has one block of commands for each mistake, and its pictures are up to date", () => {
  assertEquals(blocks.length, Object.keys(MISTAKES).length);
  const pictured = Object.values(MISTAKES).filter(({ picture }) => picture);
  const names = [...page.matchAll(/pictures\/(.*?)\.png/g)].map(([, name]) => name);
  assertEquals(names, ["correct", ...pictured.map(({ picture }) => picture)]);
  [MEANT, ...pictured.map(pictureOf)].forEach(({ data }, index) => {
    assertEquals(decodePngSync(Deno.readFileSync(projectPath(`docs/pictures/${names[index]}.png`))).data, data);
  });
});

Object.entries(MISTAKES).forEach(([name, mistake], index) => {
  cliTest(`the commands for ${name} work`, async (box) => {
    box.write({ "render.ppm": fileOf(mistake) });
    const { code, stderr } = await box.shell(blocks[index]);
    if (name === "empty") return assertMatch(stderr, /the input is empty/);
    assertEquals(code, 0, stderr);
    const { width, height, data } = decodePngSync(bytes(box.read("out.png")));
    const expected = name === "cutOff" ? MEANT.data.slice().fill(0, mistake.samples.length) : MEANT.data;
    assertEquals([width, height, data], [MEANT.width, MEANT.height, expected]);
  });
});
