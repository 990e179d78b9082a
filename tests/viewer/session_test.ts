/** What the viewer says while files change and replies come late. */

import { encodeSync, generate } from "../../mod.ts";
import { convertSync, readImagesSync } from "../../src/convert/mod.ts";
import { encodePfmSync } from "../../src/formats/pfm/mod.ts";
import { samplesAt } from "../../src/viewer/page/samples.ts";
import { UNCHANGED } from "../../src/viewer/protocol.ts";
import * as changes from "../../src/viewer/state/changes.ts";
import { saveItems } from "../../src/viewer/state/save_menu.ts";
import { isBusy, judgingOf, listOf, listReference, pairOf, seenOf, shownFile } from "../../src/viewer/state/state.ts";
import { verdictOf } from "../../src/viewer/state/verdict.ts";
import { assert, assertEquals, assertMatch } from "../assert.ts";
import { GREEN, RED } from "../cli/harness.ts";
import { bytes, text } from "../helpers.ts";
import { mistakesIn, scene } from "../scenes.ts";
import { Page } from "./page.ts";

const SCENE = scene(1);
const SOUND = text(encodeSync(SCENE));
const samples = (page: Page) => [...page.view!.picture!.data];

// The order of replies

Deno.test("a session does nothing until it is run", async () => {
  const page = new Page({ a: RED });
  page.session.open(page.sources("a"));
  await page.wait();
  assertEquals([page.asked, isBusy(page.state)], [[], true]);
});

Deno.test("all changes while the worker is busy lead to one more look", async () => {
  const page = await new Page({ a: RED + GREEN + RED + GREEN }).open(["a"]);
  page.holdsReplies = true;
  page.asked.length = 0;
  for (const frame of [1, 2, 3]) await page.apply(changes.goToFrame(frame));
  await page.release();
  assertEquals([page.view!.index, page.state.frame, isBusy(page.state)], [1, 3, true]);
  await page.release();
  assertEquals([page.view!.index, page.asked, isBusy(page.state)], [3, ["look", "look"], false]);
});

Deno.test("a late reply about another file is not shown, and its bitmaps are freed", async () => {
  const page = await new Page({ ref: RED, "d/1": RED, "d/2": GREEN, "d/3": RED }).open(["ref", "d/1", "d/2", "d/3"]);
  const [{ bitmap }] = page.view!.tiles;
  page.holdsReplies = true;
  await page.apply(changes.stepFiles(1));
  await page.apply(changes.stepFiles(1));
  await page.release();
  assertEquals([page.view, seenOf(page.state).difference], [undefined, undefined]);
  await page.release();
  assertEquals([seenOf(page.state).difference!.count, bitmap.width], [0, 0]);
});

Deno.test("opening other files abandons the work on the old ones", async () => {
  const page = new Page({ a: RED, b: GREEN });
  page.holdsReplies = true;
  await page.open(["a"]);
  page.holdsReplies = false;
  await page.open(["b"]);
  assertEquals([samples(page), page.state.files.size], [[0, 255, 0], 1]);
});

Deno.test("a verdict that comes after its file or its tolerance has changed does not count", async () => {
  for (const spoil of ["file", "tolerance"]) {
    const page = await new Page({ ref: RED, "d/1": RED, "d/2": RED }).open(["ref", "d/1", "d/2"]);
    page.holdsReplies = true;
    page.write("d/2", GREEN);
    await page.wait();
    if (spoil === "file") page.write("d/2", RED);
    else page.session.apply(changes.setTolerance(255));
    await page.wait();
    await page.release();
    assertEquals(page.verdicts["d/2"], undefined);
    page.holdsReplies = false;
    await page.release();
    assertEquals(page.verdicts["d/2"], spoil === "file" ? "equal" : "close");
  }
});

// Lists

Deno.test("the reference stays while a folder fills, even from empty", async () => {
  for (const first of [[], ["d/b"]]) {
    const page = await new Page({ ref: RED, "d/a": RED, "d/b": GREEN }).open(["ref", ...first], { hasFolder: true });
    await page.apply(changes.addToList(page.sources("d/a", ...first.length ? [] : ["d/b"])));
    assertEquals([listReference(page.state)!.source.name, page.verdicts], ["ref", {
      "d/a": "equal",
      "d/b": "different",
    }]);
  }
});

Deno.test("in a pair the first file is the reference, until the user exchanges them", async () => {
  const page = await new Page({ a: SOUND, b: encodeSync(mistakesIn(SCENE).gamma) }).open(["a", "b"]);
  assertMatch(seenOf(page.state).difference!.cause!, /^too dark/);
  await page.apply(changes.exchangeReference);
  assertMatch(seenOf(page.state).difference!.cause!, /^too bright/);
});

Deno.test("every changed file loses its verdict at once, and all are checked with no pause", async () => {
  const names = Array.from({ length: 60 }, (_, i) => `d/${i}`);
  const page = await new Page({ ref: SOUND, ...Object.fromEntries(names.map((name) => [name, SOUND])) }).open([
    "ref",
    ...names,
  ]);
  for (const name of names.slice(1)) page.write(name, encodeSync(mistakesIn(SCENE).flipped));
  page.holdsReplies = true;
  await page.wait();
  assertEquals(Object.values(page.verdicts), ["equal", ...Array(59).fill(undefined)]);
  page.holdsReplies = false;
  await page.release();
  assertEquals(Object.values(page.verdicts), ["equal", ...Array(59).fill("different")]);
  assertEquals(judgingOf(page.state)!.verdictOn(listOf(page.state)[9])!.remark, "The picture is upside down.");
  page.write("ref", encodeSync(mistakesIn(SCENE).flipped));
  await page.wait();
  assertEquals(Object.values(page.verdicts), ["different", ...Array(59).fill("equal")]);
});

Deno.test("a deleted file leaves the list, playback and the GIF, and can come back", async () => {
  const page = await new Page({ "d/2": RED, "d/3": RED, "d/4": GREEN, "d/5": RED }).open([
    "d/1",
    "d/2",
    "d/3",
    "d/4",
    "d/5",
  ]);
  assertEquals(shownFile(page.state)!.source.name, "d/2");
  page.remove("d/3");
  await page.apply(changes.togglePlaying);
  assertEquals([samples(page), page.title], [[0, 255, 0], "Nothing to repair"]);
  page.remove("d/5");
  const gif = await page.session.encode({ format: "gif", enlargement: 1, wholeList: true });
  assertEquals(readImagesSync(await gif!.arrayBuffer()).length, 2);
  page.write("d/3", RED);
  await page.wait();
  assertEquals(Object.keys(page.verdicts), ["d/2", "d/3", "d/4"]);
});

Deno.test("closing one of a pair leaves the other", async () => {
  for (const [index, left] of [[0, "b"], [1, "a"]] as const) {
    const page = await new Page({ a: RED, b: GREEN }).open(["a", "b"]);
    await page.apply(changes.closeFile(index));
    assertEquals(pairOf(page.state).map(({ source }) => source.name), [left]);
  }
});

// Following a file

Deno.test("a setting is kept only while the new file needs it", async () => {
  const faults = {
    cropped: SOUND.slice(0, -3 * 120 * 8),
    striped: text(encodeSync(scene(1, 68, 120))).replace("68 120", "120 68"),
    dark: `P3\n120 68\n255\n${Array.from(SCENE.data, (sample) => sample + 100).join("\n")}\n`,
  };
  for (const [name, faulty] of Object.entries(faults)) {
    const page = await new Page({ a: faulty }).open(["a"]);
    await page.apply(changes.correct({ override: page.remedies[0].options.override }));
    for (const again of ["", faulty.slice(0, 999), faulty]) {
      page.write("a", again);
      await page.wait();
    }
    assertEquals(page.title, "Read with your settings", name);
    page.write("a", SOUND);
    await page.wait();
    assertEquals(
      [page.title, page.view!.picture!.maxval, samples(page)],
      ["Nothing to repair", 255, [...SCENE.data]],
      name,
    );
  }
});

Deno.test("a late answer about an old setting does not replace a newer one", async () => {
  const page = await new Page({ "a.ppm": SOUND }).open(["a.ppm"]);
  await page.apply(changes.correct({ override: { width: 60, height: 136 } }));
  page.holdsReplies = true;
  page.write("a.ppm", SOUND);
  await page.wait();
  assertEquals(page.asked.at(-1), "recheck");
  await page.apply(changes.correct({ override: { width: 40, height: 204 } }));
  page.holdsReplies = false;
  await page.release();
  assertEquals(page.view!.picture!.width, 40);
});

Deno.test("a render that prints its progress into the picture grows, and can be repaired if it stops", async () => {
  for (const end of [" ", "\n"]) {
    const rows = Array.from({ length: 68 }, (_, y) => {
      const row = [...SCENE.data.subarray(360 * y, 360 * (y + 1))].map((sample, i) =>
        sample + (i % 3 < 2 ? " " : "\n")
      );
      return `\rScanlines remaining: ${68 - y}${end}${row.join("")}`;
    });
    const page = await new Page({ a: "" }).open(["a"]);
    for (const count of [2, 17, 51]) {
      const file = `P3\n120 68\n255\n${rows.slice(0, count).join("")}\rScanl`;
      page.write("a", file);
      await page.wait();
      assertEquals(page.title, `Rendering, ${Math.floor(100 * count / 68)}%`);
      const wanted = [...SCENE.data].fill(0, 360 * count);
      assertEquals([samples(page), [...convertSync(bytes(file), { to: "raw", mode: "repair" })]], [wanted, wanted]);
    }
  }
});

Deno.test("a pipe that prints its progress is rendering from its first row", async () => {
  const page = new Page();
  page.write("-", `P3\n120 68\n255\n\rScanlines remaining: 68 ${"100 150 200\n".repeat(90)}`, true);
  assertEquals((await page.open(["-"])).title, "Rendering, 1%");
});

Deno.test("numbers with no header get their size as a button, and the text layouts", async () => {
  const page = await new Page({ a: convertSync(bytes(SOUND), { to: "raw", layout: "rgbtext" }) }).open(["a"]);
  const { layout, layouts, widths } = shownFile(page.state)!.sizing!.measured!.sizing!;
  assertEquals([layout, widths[0], layouts!.includes("graytext")], ["rgbtext", 120, true]);
  await page.apply(changes.correct(page.remedies[0].options));
  assertEquals(samples(page), [...SCENE.data]);
  await page.apply(changes.chooseLayout("graytext"));
  assertEquals([page.view!.picture!.width, page.view!.picture!.channels], [360, 1]);
});

Deno.test("a file that fits another size exactly gets its remedy at once, unless it is seen to grow", async () => {
  const sized = async (size: string) => await new Page({ a: SOUND.replace("120 68", size) }).open(["a"]);
  for (const [size, title] of [["126 68", "Repaired"], ["120 71", "Rendering, 95%"]]) {
    const page = await sized(size);
    assertEquals([page.title, page.remedies[0].options], [title, { override: { width: 120, height: 68 } }]);
  }
  const page = await new Page({ a: SOUND.slice(0, -7200) }).open(["a"]);
  page.write("a", SOUND.slice(0, -3600));
  await page.wait();
  assertEquals(page.remedies, []);
});

Deno.test("a correct render from a pipe is only ever rendering, at any length", async () => {
  const picture = generate({ width: 12, height: 6 }, (x, y) => [20 * x, 40 * y, 99]);
  for (const file of [encodeSync(picture), encodeSync(picture, { plain: true })]) {
    const page = new Page();
    page.write("-", "", true);
    await page.open(["-"]);
    for (let length = 0; length < file.length - 3; length++) {
      page.write("-", file.subarray(0, length), true);
      await page.wait();
      assert(page.title!.startsWith("Rendering") && !shownFile(page.state)!.sizing, `${length}: ${page.title}`);
    }
    page.write("-", file, false);
    await page.wait();
    assertEquals(page.title, "Nothing to repair");
  }
});

Deno.test("when the command has ended, the page says so, and blames no file", async () => {
  const page = await new Page({ ref: RED, "d/1": RED }).open(["ref", "d/1"]);
  page.isConnected = false;
  await page.wait();
  assertMatch(verdictOf(shownFile(page.state)!, 0)!.detail, /has ended.* new address/);
  assertEquals(page.verdicts, { "d/1": "equal" });
});

// Truth

Deno.test("a GIF is normalized frame by frame, can be of one file of a list, and its error names the file", async () => {
  const page = await new Page({ "d/1": "P5 2 1 99\n\x01\x02P5 2 1 99\n\x30\x50", "d/2": "junk" }).open(["d/1", "d/2"]);
  await page.apply(changes.toggleDisplay("normalize"));
  const gifs = saveItems(page.state).filter(({ format }) => format === "gif");
  assertEquals(gifs.map(({ detail }) => detail), ["All frames, animated; only this file", "All 2 files, animated"]);
  const gif = await page.session.encode({ format: "gif", enlargement: 1 });
  assertEquals(readImagesSync(await gif!.arrayBuffer(), { gray: true }).map(({ data }) => [...data]), [[0, 255], [
    0,
    255,
  ]]);
  assertEquals(await page.session.encode({ format: "gif", enlargement: 1, wholeList: true }), undefined);
  assertMatch(page.state.notice!.note.message, /^in d\/2, /);
});

Deno.test("repaired and missing samples stay marked when the picture is moved", async () => {
  const moved = async (recipe: object) => {
    const page = await new Page({ a: "P2 3 2 9\n1 70 3\n4\n" }).open(["a"], { display: { ...UNCHANGED, recipe } });
    const picture = page.view!.picture!;
    const { width } = picture;
    const texts = [0, 1, 2, 3, 4, 5].map((i) => samplesAt(picture, { x: i % width, y: Math.floor(i / width) })[0]);
    return [texts.join(""), ...picture.originals!.indices, ...picture.originals!.values];
  };
  assertEquals(await moved({ flip: true }), ["4––193", 4, 70]);
  assertEquals(await moved({ mirror: true }), ["391––4", 1, 70]);
  assertEquals(await moved({ rotate: 90 }), ["41–9–3", 3, 70]);
});

Deno.test("the save menu says when samples were repaired, and when a file gets one frame", async () => {
  const details = async (file: string) =>
    saveItems((await new Page({ a: file }).open(["a"])).state).filter(({ id }) => id === "png" || id === "ppm")
      .map(({ detail }) => detail);
  assertEquals(await details(RED), ["The file's own samples", "Every sample, exactly"]);
  assertEquals(await details("P3 1 1 255 1 2 300\n"), ["The repaired samples", "As shown"]);
  assertEquals(await details(RED + RED), [
    "The file's own samples; only this frame",
    "Every sample, exactly; only this frame",
  ]);
});

Deno.test("of two files with frames, the page knows the first frame that differs", async () => {
  const page = await new Page({ a: RED + RED + RED, b: RED + RED + GREEN }).open(["a", "b"]);
  assertEquals([seenOf(page.state).difference!.count, judgingOf(page.state)!.verdictOn(pairOf(page.state)[1])!.frame], [
    0,
    2,
  ]);
});

Deno.test("every NaN is a spot, among floats and among repaired samples", async () => {
  const floats = encodePfmSync({ width: 4, height: 1, channels: 1, data: [NaN, Infinity, 0, NaN] });
  for (const file of [floats, "P2 4 1 9 nan 99 0 -nan\n"]) {
    const { name, heat, count } = (await new Page({ a: file }).open(["a"])).view!.spots!;
    assertEquals([name, [...heat], count], ["NaN", [1, 0, 0, 1], 2]);
  }
});
