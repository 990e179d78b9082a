/// <reference lib="dom" />
import { HEAT_COLORS } from "../heat_colors.ts";
import { type Note, UNCHANGED } from "../protocol.ts";
import * as changes from "../state/changes.ts";
import type { FileSource } from "../state/file_source.ts";
import { type Clock, Session } from "../state/session.ts";
import type { Change } from "../state/state.ts";
import { button, input, part } from "./dom.ts";
import { listenForFiles, pickFiles } from "./files.ts";
import { listenForGestures } from "./gestures.ts";
import { WorkerBackend } from "./backend.ts";
import { render } from "./render.ts";
import { copyImage } from "./saving.ts";
import { listenToSizing } from "./sizing_panel.ts";
import { listenToCommand } from "./sources.ts";
import { Stage } from "./stage.ts";

/** The page. It ties the buttons and keys to the session and the stage. */

const PAN_STEP = 64;
const ARROWS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);
const NO_IMAGE: Note = {
  severity: "error",
  tag: "NoImage",
  message: "that folder holds no image file",
};

const LIST_STEPS = new Map([["ArrowUp", -1], ["ArrowDown", 1], ["Home", -Infinity], ["End", Infinity]]);

const clock: Clock = {
  now: () => performance.now(),
  after(milliseconds, call): () => void {
    const timer = setTimeout(call, milliseconds);
    return () => clearTimeout(timer);
  },
};
const stage = new Stage();
const session: Session = new Session(new WorkerBackend(), clock, () => render(session, stage));

function open(sources: FileSource[] | undefined, beside: boolean): void {
  if (!sources) return;
  if (sources.length === 0) return session.apply(changes.notify(NO_IMAGE));
  if (!beside) stage.fit();
  session.open(sources, beside ? "beside" : {});
}

const pick = async (beside: boolean): Promise<void> => open(await pickFiles(!beside), beside);

function sample(broken: boolean): Promise<void> {
  stage.fit();
  return session.openSample(broken);
}

/** By the id of a button. Its keys are in its `aria-keyshortcuts`. */
const CHANGES: Record<string, Change> = {
  "pin": changes.makeCurrentTheReference,
  "save": changes.pause,
  "play": changes.togglePlaying,
  "previous": changes.stepFrames(-1),
  "next": changes.stepFrames(1),
  "previous-file": changes.stepFiles(-1),
  "next-file": changes.stepFiles(1),
  "normalize": changes.toggleDisplay("normalize"),
  "srgb": changes.toggleDisplay("srgb"),
  "differences": changes.toggleHeatMap,
};
for (const [id, change] of Object.entries(CHANGES)) button(id).onclick = () => session.apply(change);

/** The same for the buttons that do more than change the state. */
const ACTIONS: Record<string, () => unknown> = {
  "open": () => pick(false),
  "choose": () => pick(false),
  "compare": () => pick(true),
  "good-sample": () => sample(false),
  "broken-sample": () => sample(true),
  "copy": () => copyImage(session, stage),
  "next-spot": () => stage.visitNextSpot(),
  "zoom-out": () => stage.zoomStep(-1),
  "zoom-level": () => stage.actualSize(),
  "zoom-in": () => stage.zoomStep(1),
  "fit": () => stage.fit(),
};
for (const [id, action] of Object.entries(ACTIONS)) button(id).onclick = action;
input("enlarge").onchange = () => render(session, stage);

/** By the id of an input. */
const INPUTS: Record<string, (value: number) => Change> = {
  frame: changes.goToFrame,
  exposure: changes.setExposure,
  tolerance: changes.setTolerance,
};
for (const [id, change] of Object.entries(INPUTS)) {
  input(id).oninput = () => session.apply(change(input(id).valueAsNumber));
}

part("save-menu").addEventListener("toggle", () => {
  if (part("save-menu").matches(":popover-open")) part("save-main").querySelector("button")?.focus();
});

part("list").onclick = ({ target }) => {
  const row = target instanceof Element ? target.closest<HTMLElement>("[role=option]") : null;
  if (row) session.apply(changes.goToFile(Number(row.dataset.file)));
};
part("list").onkeydown = (event) => {
  const steps = LIST_STEPS.get(event.key);
  if (steps === undefined) return;
  event.preventDefault();
  session.apply(changes.stepFiles(steps));
};

part("tabs").onclick = ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  const index = [...part("tabs").children].findIndex((tab) => tab.contains(target));
  session.apply(target.className === "close" ? changes.closeFile(index) : changes.showFile(index));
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
  if (key === "x") return session.apply(changes.showFile());
  const target = [...document.querySelectorAll("button")].find((each) =>
    each.offsetParent !== null && each.getAttribute("aria-keyshortcuts")?.split(" ").includes(key)
  );
  if (!target) return;
  event.preventDefault();
  target.click();
});

listenForFiles(open);
listenForGestures(stage);
listenToSizing(session);
listenToCommand((sources, { frame, recipe, minPsnr, hasFolder }, first) => {
  if (!first) return session.apply(changes.addToList(sources));
  const display = { ...UNCHANGED, normalize: recipe.normalize === true, recipe };
  session.open(sources, { frame, display, minPsnr, hasFolder });
});
render(session, stage);
session.run();
