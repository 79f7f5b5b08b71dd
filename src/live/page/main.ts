// The entry of the page: it wires the buttons and the keys to a session.

import type { Contents } from "../protocol.js";
import { byId, setText } from "./dom.js";
import { showGallery } from "./gallery-list.js";
import { listenForGestures } from "./gestures.js";
import { noteView, readView } from "./link.js";
import { Session } from "./session.js";
import { isLight } from "./theme.js";

const contents: Contents = JSON.parse(byId("contents").textContent ?? "");
const session = new Session(contents);
const { view, stage } = session;
const otherSetting = byId<HTMLInputElement>("other-setting");

function step(): void {
  view.setRunning(false);
  session.send({ kind: "step" });
}

function setLight(light: boolean): void {
  document.documentElement.classList.toggle("light", light);
  byId("projector").ariaPressed = String(light);
  if (light || readView("theme")) noteView("theme", light ? "light" : "dark");
  stage.invalidate();
}

const ACTIONS = [
  { id: "play", key: " ", act: () => view.setRunning(!view.isRunning) },
  { id: "step", key: ".", act: step },
  { id: "reset", key: "r", act: () => session.start() },
  { id: "projector", key: "p", act: () => setLight(!isLight()) },
  { id: "share", key: "s", act: () => session.takeAway() },
];

for (const { id, act } of ACTIONS) byId(id).onclick = act;

/** Space pauses whatever has the focus, except within a line that is being typed. Other keys leave the controls alone. */
function actionFor({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): (() => void) | undefined {
  const isTaken =
    key === " "
      ? target === otherSetting && otherSetting.value !== ""
      : target instanceof Element && target.closest("input, select, textarea, dialog");
  return ctrlKey || metaKey || altKey || isTaken
    ? undefined
    : ACTIONS.find((each) => each.key === key.toLowerCase())?.act;
}

for (const type of ["keydown", "keyup"] as const)
  addEventListener(type, (event) => {
    const act = actionFor(event);
    // Firefox presses a button when Space comes up.
    if (act) event.preventDefault();
    if (type === "keydown") act?.();
  });

const { camera } = stage;
const toolChosen = (): string => byId<HTMLSelectElement>("sense").value;

listenForGestures(byId("stage"), camera, {
  click(point, isShifted) {
    const [[lon, lat], sense] = [
      camera.aspect ? camera.sharesOf(point) : point,
      Number(toolChosen()) * (isShifted ? -1 : 1),
    ];
    if (toolChosen() === "particles") session.send({ kind: "particles", lon, lat });
    else if (sense !== 0) session.send({ kind: "vortex", lon, lat, sense });
  },
  isPen: () => toolChosen() === "land",
  draw(stroke, isFinished) {
    stage.sketch(stroke);
    if (!isFinished) return;
    session.send({ kind: "land", stroke: stroke.map((point) => camera.sharesOf(point)) });
    stage.invalidate();
  },
});

byId<HTMLFormElement>("other").onsubmit = (event): void => {
  event.preventDefault();
  const [, key, value] = /^\s*(?:--)?([^\s=]+)\s*=?\s*"?(.*?)"?\s*$/.exec(otherSetting.value) ?? [];
  if (!key) return;
  otherSetting.value = "";
  session.change(key, value || "true");
};

addEventListener("hashchange", () => {
  // The theme stays from one example to the next.
  setLight(isLight());
  session.start();
});
document.addEventListener("visibilitychange", () => view.setRunning(view.isRunning));
setText("version", contents.version);
setLight(readView("theme") === "light");
showGallery(contents);
session.start();
