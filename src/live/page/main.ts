// The entry of the page: it wires the buttons and the keys to a session.

import type { Contents } from "../protocol.js";
import { byId, setText } from "./dom.js";
import { showGallery } from "./gallery-list.js";
import { listenForGestures } from "./gestures.js";
import { listenForKeys, returnFocusTo } from "./keys.js";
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

const BUTTONS = [
  { id: "play", key: " ", act: () => view.setRunning(!view.isRunning) },
  { id: "step", key: ".", act: step },
  { id: "reset", key: "r", act: () => session.start() },
  { id: "projector", key: "p", act: () => view.setLight(!isLight()) },
  { id: "share", key: "s", act: () => session.takeAway() },
];

for (const { id, act } of BUTTONS) byId(id).onclick = act;

const { camera } = stage;
const KEY_ZOOM = 1.25;

listenForKeys({
  ...Object.fromEntries(BUTTONS.map(({ key, act }) => [key, act])),
  "+": () => camera.magnify(KEY_ZOOM),
  "=": () => camera.magnify(KEY_ZOOM),
  "-": () => camera.magnify(1 / KEY_ZOOM),
});
returnFocusTo(byId("stage"));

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

function openLink(): void {
  view.followLink();
  session.start();
}

addEventListener("hashchange", openLink);
document.addEventListener("visibilitychange", () => view.setRunning(view.isRunning));
setText("version", contents.version);
showGallery(contents);
openLink();
