/// <reference lib="dom" />
import { HEAT_COLORS } from "../heat_colors.ts";
import { type Display, type Note, UNCHANGED } from "../protocol.ts";
import { button, byId, input, part } from "./dom.ts";
import { listenForFiles, pickFiles } from "./files.ts";
import { listenForGestures } from "./gestures.ts";
import { OpenFile } from "./open_file.ts";
import { render } from "./render.ts";
import { copyImage } from "./saving.ts";
import { Session } from "./session.ts";
import { SizingPanel } from "./sizing_panel.ts";
import { type FileSource, listenToCommand } from "./sources.ts";
import { Stage } from "./stage.ts";

/** The page. It ties the buttons and keys to the session and the stage. */

const PAN_STEP = 64;
const ARROWS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);
const NO_IMAGE: Note = {
  severity: "error",
  tag: "NoImage",
  message: `that folder holds no image file`,
};

const stage = new Stage();
const session = new Session(() => {
  render(session, stage);
  sizingPanel.render();
});
const sizingPanel = new SizingPanel(session);
const { selection } = session;

function open(sources: FileSource[] | undefined, beside: boolean): void {
  if (!sources) return;
  if (sources.length === 0) return session.notify({ ...NO_IMAGE });
  if (!beside) stage.fit();
  session.open(sources, beside);
}

const pick = async (beside: boolean): Promise<void> => open(await pickFiles(!beside), beside);
const setDisplay = (change: Partial<Display>): unknown =>
  session.change(() => session.display = { ...session.display, ...change });
const goToFile = (index: number): unknown => session.change(() => selection.goTo(index));

function sample(broken: boolean): Promise<void> {
  stage.fit();
  return session.openSample(broken);
}

function flip(file?: OpenFile): void {
  session.adjust(() => {
    selection.show(file);
    session.showsHeatMap = false;
  });
}

/** By the id of a button. Its keys are in its `aria-keyshortcuts`. */
const ACTIONS: Record<string, () => unknown> = {
  "open": () => pick(false),
  "choose": () => pick(false),
  "compare": () => pick(true),
  "pin": () => session.change(() => selection.current && selection.compareWith(selection.current)),
  "good-sample": () => sample(false),
  "broken-sample": () => sample(true),
  "save": () => session.pause(),
  "copy": () => copyImage(session, stage),
  "next-difference": () => stage.visitNextDifference(),
  "play": () => session.togglePlaying(),
  "previous": () => session.goToFrame(session.frame - 1),
  "next": () => session.goToFrame(session.frame + 1),
  "previous-file": () => goToFile(selection.index - 1),
  "next-file": () => goToFile(selection.index + 1),
  "normalize": () => setDisplay({ normalize: !session.display.normalize }),
  "srgb": () => setDisplay({ srgb: !session.display.srgb }),
  "differences": () => session.adjust(() => session.showsHeatMap = !session.showsHeatMap),
  "zoom-out": () => stage.zoomStep(-1),
  "zoom-level": () => stage.actualSize(),
  "zoom-in": () => stage.zoomStep(1),
  "fit": () => stage.fit(),
};
for (const [id, action] of Object.entries(ACTIONS)) button(id).onclick = action;
input("enlarge").onchange = () => render(session, stage);

/** By the id of an input. */
const INPUTS: Record<string, (value: number) => unknown> = {
  frame: (frame) => session.goToFrame(frame),
  exposure: (exposure) => setDisplay({ exposure }),
  tolerance: (value) =>
    session.change(() => {
      session.tolerance = value > 0 ? value : 0;
      session.showsHeatMap = true;
    }),
};
for (const [id, take] of Object.entries(INPUTS)) input(id).oninput = () => take(input(id).valueAsNumber);

const list = byId("list", HTMLSelectElement);
list.onchange = () => goToFile(list.selectedIndex);

part("tabs").onclick = ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  const file = selection.files[[...part("tabs").children].findIndex((tab) => tab.contains(target))];
  if (target.className !== "close") return flip(file);
  session.change(() => {
    selection.close(file);
    session.playing = false;
  });
};

part("heat-scale").style.background = `linear-gradient(90deg, ${HEAT_COLORS.map((color) => `rgb(${color})`)})`;

addEventListener(
  "copy",
  () => stage.scene && getSelection()?.isCollapsed !== false && !isTyping() && copyImage(session, stage),
);

function isTyping(): boolean {
  return document.activeElement?.matches("input[type=number], #layout") === true;
}

addEventListener("keydown", (event) => {
  // Many keyboards need AltGr for [ and ], and Windows reports that as Ctrl and Alt.
  const modified = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
  if (modified || isTyping()) return;
  const arrow = ARROWS.get(event.key);
  if (arrow) {
    // The sliders, the menu and the panel have their own use for arrows.
    if (!stage.scene || (event.target instanceof Element && event.target.closest("input, aside, [popover]"))) return;
    if (event.shiftKey) stage.moveMark(arrow[0], arrow[1]);
    else stage.pan(-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]);
    return event.preventDefault();
  }
  const key = event.key === "+" ? "plus" : event.key.toLowerCase();
  if (key === "x") return flip();
  const target = [...document.querySelectorAll("button")].find((each) =>
    each.offsetParent !== null && each.getAttribute("aria-keyshortcuts")?.split(" ").includes(key)
  );
  if (!target) return;
  event.preventDefault();
  target.click();
});

listenForFiles(open);
listenForGestures(stage);
listenToCommand((sources, { frame, recipe }, first) => {
  if (!first) return void session.change(() => selection.add(sources.map((source) => new OpenFile(source))));
  session.awaitsFiles = sources.length === 0;
  session.open(sources, false, { ...UNCHANGED, normalize: recipe.normalize === true, recipe });
  session.change(() => session.frame = frame);
});
render(session, stage);
