/** The parts of the viewer that need no browser. */

import * as Effect from "effect/Effect";
import { compare, decode, decodeSync } from "../../mod.ts";
import { decodePngSync } from "../../src/formats/png/mod.ts";
import { heatMapOf } from "../../src/viewer/worker/difference.ts";
import { errorNote } from "../../src/viewer/worker/notes.ts";
import { choicesFor, save } from "../../src/viewer/worker/save.ts";
import { histogramOf, sharedRange } from "../../src/viewer/worker/levels.ts";
import { shaped, shownImage } from "../../src/viewer/worker/shown.ts";
import { fitted, pixelAt, zoomed } from "../../src/viewer/page/viewport.ts";
import { servedAsText, servedFromText, UNCHANGED } from "../../src/viewer/protocol.ts";
import { assertEquals, assertMatch } from "../assert.ts";
import { bytes, failure, fixture, image, text } from "../helpers.ts";

const floats = (...data: number[]) =>
  ({ width: data.length, height: 1, channels: 1, maxval: 1, floats: true, data: Float32Array.from(data) }) as const;

Deno.test("the heat map is black within the tolerance, and hottest at the largest difference", () => {
  const map = heatMapOf(image(4, 1, 255, [0, 0, 0, 0]), image(4, 1, 255, [5, 30, 90, 0]), 5);
  assertEquals([...map.image!.data], [0, 0, 0, 33, 144, 141, 253, 231, 37, 0, 0, 0]);
  assertEquals([map.worst, map.hottest], [{ x: 2, y: 0 }, 90]);
});

Deno.test("the viewer compares the inks of CMYK, as compare does", () => {
  const [a, b] = [[0, 0, 0, 255], [9, 0, 0, 255]].map((inks) => image(1, 4, 255, inks, { tupleType: "CMYK" }));
  assertEquals(compare(a, b).differingPixels, 1);
  assertMatch(heatMapOf(a, b, 0).summary, /^1 of 1 /);
});

Deno.test("NaN is shown in magenta, and infinity in cyan", () => {
  const shown = shownImage(floats(NaN, Infinity, 0.2), undefined, UNCHANGED, 255);
  assertEquals([...shown.image.data], [255, 0, 255, 0, 255, 255, 51, 51, 51]);
});

Deno.test("two pictures share one range, and each stop of exposure halves it", () => {
  const pictures = [floats(1, 3), floats(2, 5)];
  assertEquals(sharedRange(pictures, { ...UNCHANGED, normalize: true }), [1, 5]);
  assertEquals(sharedRange(pictures, { ...UNCHANGED, exposure: 2 }), [0, 0.25]);
});

Deno.test("zooming keeps the pixel under the pointer", () => {
  const [picture, pointer] = [{ width: 100, height: 50 }, { x: 201, y: 203 }];
  const view = fitted(picture, { width: 448, height: 400 }, 1);
  assertEquals([view.scale, pixelAt(view, pointer)], [4, { x: 44, y: 25 }]);
  assertEquals(pixelAt(zoomed(view, 8, pointer, picture), pointer), { x: 44, y: 25 });
});

Deno.test("the histogram leaves out the colour that marks NaN", () => {
  const content = floats(NaN, 0.5);
  const counts = histogramOf(shownImage(content, undefined, UNCHANGED, 255).image, content);
  assertEquals([counts[0], counts[32], counts[63]], [0, 3, 0]);
});

Deno.test("a PNG is called exact only if it is", () => {
  const words = (picture: Parameters<typeof choicesFor>[0]) =>
    choicesFor(picture, false).find(({ format }) => format === "png")!.detail;
  assertMatch(words(image(1, 3, 255, [1, 2, 3])), /exactly/);
  assertMatch(words(image(1, 3, 15, [1, 2, 3])), /scaled from maxval 15 to 255/);
  assertMatch(words(image(1, 4, 255, [1, 2, 3, 4], { tupleType: "CMYK" })), /not CMYK/);
});

Deno.test("the button for a measured size has the width, and then the height", () => {
  const { remedies } = errorNote(failure(decode(fixture("causes/size/left-from-another-picture.ppm"))));
  assertEquals(remedies, [{ purpose: "read it as 56x30", options: { override: { width: 56, height: 30 } } }]);
});

Deno.test("only a file that may be bare pixels is offered a size", () => {
  const hasNoPixels = (file: string) => errorNote(failure(decode(bytes(file)))).hasNoPixels ?? false;
  assertEquals(["", " \n", "\x89PNG\r\n\x1a\n", "%PDF-1.7"].map(hasNoPixels), [true, true, true, true]);
  const starts = ["\x80", " ", "\n", "\t\n"];
  assertEquals(starts.map((start) => hasNoPixels(start + "\x81\x82".repeat(30))), [false, false, false, false]);
});

Deno.test("a picture that is saved as shown is enlarged, and the file's own samples are not", async () => {
  const saved = async (format: string) => {
    const look = { files: [], frame: 0, display: UNCHANGED, tolerance: 0, reference: 0 };
    return bytes(
      ...await Effect.runPromise(save([image(2, 1, 255, [3, 7])], { ...look, subject: 0, format, enlargement: 2 })),
    );
  };
  assertEquals([...decodePngSync(await saved("png")).data], [3, 3, 7, 7, 3, 3, 7, 7]);
  assertEquals(text(await saved("csv")), "3,7\n");
  assertEquals([...decodeSync(await saved("pgm")).data], [3, 7]);
});

Deno.test("an ignored value is black, and stays out of Normalize and of resizing, but keeps its value", () => {
  const display = { ...UNCHANGED, normalize: true, recipe: { ignore: 200, resize: { width: 3, height: 1 } } };
  const content = image(6, 1, 200, [200, 10, 20, 20, 100, 100]);
  const small = shaped({ index: 0, last: true, notes: [], content }, display.recipe).content!;
  assertEquals([...small.data], [200, 20, 100]);
  assertEquals([...shownImage(small, sharedRange([small], display), display, 255).image.data], [0, 0, 255]);
  const { recipe } = servedFromText(
    servedAsText({ files: [], hasFolder: false, frame: 0, recipe: { ignore: Infinity } }),
  );
  const shown = shownImage(floats(Infinity), undefined, { ...UNCHANGED, recipe }, 255);
  assertEquals([[...shown.image.data], shown.notes], [[0, 0, 0], []]);
});
