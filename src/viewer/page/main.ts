/// <reference lib="dom" />

/** The page: ties its buttons and keys to the session and the stage. */

import { button, byId, part } from "./dom.ts";
import { listenForFiles, type Offered, pickFiles } from "./files.ts";
import { listenForGestures } from "./gestures.ts";
import { render } from "./render.ts";
import { Session } from "./session.ts";
import { Stage } from "./stage.ts";

const PAN_STEP = 64;
const ARROWS = new Map([["ArrowLeft", [-1, 0]], ["ArrowRight", [1, 0]], ["ArrowUp", [0, -1]], ["ArrowDown", [0, 1]]]);

const stage = new Stage();
const session = new Session(() => render(session, stage));

function open(offered: Offered[], beside: boolean): void {
  if (offered.length === 0) return;
  if (!beside) stage.fit();
  session.open(offered, beside);
}

const pick = async (beside: boolean): Promise<void> => open(await pickFiles(!beside), beside);
const sample = (broken: boolean): Promise<void> => (stage.fit(), session.openSample(broken));

/** By the id of a button. Its keys are in its `aria-keyshortcuts`. */
const ACTIONS: Record<string, () => unknown> = {
  "open": () => pick(false),
  "choose": () => pick(false),
  "compare": () => pick(true),
  "sound-sample": () => sample(false),
  "broken-sample": () => sample(true),
  "save-png": () => session.save("png"),
  "save-jpeg": () => session.save("jpeg"),
  "save-netpbm": () => session.save("netpbm"),
  "previous": () => session.goToFrame(session.frame - 1),
  "next": () => session.goToFrame(session.frame + 1),
  "normalize": () => session.toggleTone("normalize"),
  "srgb": () => session.toggleTone("srgb"),
  "differences": () => session.toggleDifferences(),
  "zoom-out": () => stage.zoomStep(-1),
  "zoom-level": () => stage.actualSize(),
  "zoom-in": () => stage.zoomStep(1),
  "fit": () => stage.fit(),
};
for (const [id, action] of Object.entries(ACTIONS)) button(id).onclick = action;

const slider = byId("frame", HTMLInputElement);
slider.oninput = () => session.goToFrame(slider.valueAsNumber);

part("tabs").onclick = ({ target }) => {
  if (!(target instanceof HTMLButtonElement)) return;
  const file = session.files[[...part("tabs").children].findIndex((tab) => tab.contains(target))];
  if (target.className === "close") session.close(file);
  else session.flipTo(file);
};

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const arrow = ARROWS.get(event.key);
  if (arrow) {
    // The slider, the menu and the panel have their own use for arrows.
    if (!session.shown || (event.target instanceof Element && event.target.closest("input, aside, [popover]"))) return;
    if (event.shiftKey) stage.moveMark(arrow[0], arrow[1]);
    else stage.pan(-PAN_STEP * arrow[0], -PAN_STEP * arrow[1]);
    return event.preventDefault();
  }
  const key = event.key === "+" ? "plus" : event.key.toLowerCase();
  if (key === "x") return session.flipTo();
  const target = [...document.querySelectorAll("button")].find((each) =>
    each.offsetParent !== null && each.ariaKeyShortcuts?.split(" ").includes(key)
  );
  if (!target) return;
  event.preventDefault();
  target.click();
});

listenForFiles(open);
listenForGestures(stage);
render(session, stage);
