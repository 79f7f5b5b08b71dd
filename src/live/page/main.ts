// The entry of the page: it wires the buttons and the keys to a session.

import type { Contents } from "../protocol.js";
import { byId, setText } from "./dom.js";
import { showGallery } from "./gallery-list.js";
import { listenForGestures } from "./gestures.js";
import { Session } from "./session.js";

const contents: Contents = JSON.parse(byId("contents").textContent ?? "");
const session = new Session(contents);
const { view, stage } = session;

function step(): void {
  view.setRunning(false);
  session.send({ kind: "step" });
}

const ACTIONS = [
  { id: "play", key: " ", act: () => view.setRunning(!view.isRunning) },
  { id: "step", key: ".", act: step },
  { id: "reset", key: "r", act: () => session.start() },
  { id: "share", key: "s", act: () => session.takeAway() },
];

for (const { id, act } of ACTIONS) byId(id).onclick = act;

addEventListener("keydown", (event) => {
  const { key, target, ctrlKey, metaKey, altKey } = event;
  const action = ACTIONS.find((each) => each.key === key);
  const ownUse = `input, select, textarea, dialog${key === " " ? ", button, summary" : ""}`;
  if (!action || ctrlKey || metaKey || altKey || (target instanceof Element && target.closest(ownUse))) return;
  event.preventDefault();
  action.act();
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
  const box = byId<HTMLInputElement>("other-setting");
  const [, key, value] = /^\s*(?:--)?([^\s=]+)\s*=?\s*"?(.*?)"?\s*$/.exec(box.value) ?? [];
  if (!key) return;
  box.value = "";
  session.change(key, value || "true");
};

addEventListener("hashchange", () => session.start());
document.addEventListener("visibilitychange", () => view.setRunning(view.isRunning));
setText("version", contents.version);
showGallery(contents);
session.start();
