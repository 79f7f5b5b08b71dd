// Mouse, touch and keys on the stage.

import type { Pair } from "../../plot/frame.js";
import type { Camera } from "./camera.js";

/** Pixels that a pointer may wander and still click. */
const CLICK_SLACK = 5;
const KEY_PIXELS = 40;

const KEY_DRAGS: Readonly<Record<string, Pair>> = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** What the pointer does to the model. Its points are those of the sphere. */
export interface Tool {
  click(point: Pair, isShifted: boolean): void;
  /** Then a drag draws, and does not turn the view. */
  isPen(): boolean;
  draw(stroke: readonly Pair[], isFinished: boolean): void;
}

export function listenForGestures(stage: HTMLElement, camera: Camera, tool: Tool): void {
  let stroke: Pair[] = [];
  const drawTo = (place: Pair): void => {
    const point = camera.toSphere(...place);
    if (!point) return;
    stroke.push(point);
    tool.draw(stroke, false);
  };
  const pointers = new Map<number, Pair>();
  let travelled = 0;
  const placeOf = ({ clientX, clientY }: MouseEvent): Pair => {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };
  const spread = (): number => {
    const [a, b] = pointers.values();
    return b ? Math.hypot(a[0] - b[0], a[1] - b[1]) || 1 : 1;
  };
  const clickAt = (x: number, y: number, isShifted: boolean): void => {
    const point = camera.toSphere(x, y);
    if (point && tool.isPen()) tool.draw([point], true);
    else if (point) tool.click(point, isShifted);
  };
  stage.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    travelled = pointers.size > 0 ? Number.POSITIVE_INFINITY : 0;
    pointers.set(event.pointerId, placeOf(event));
    stroke = [];
    if (tool.isPen()) drawTo(placeOf(event));
  });
  stage.addEventListener("pointermove", (event) => {
    const [from, to, before] = [pointers.get(event.pointerId), placeOf(event), spread()];
    if (!from) return;
    pointers.set(event.pointerId, to);
    travelled += Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (tool.isPen()) drawTo(to);
    if (tool.isPen() || travelled <= CLICK_SLACK) return;
    camera.drag((to[0] - from[0]) / pointers.size, (to[1] - from[1]) / pointers.size);
    camera.magnify(spread() / before);
  });
  stage.addEventListener("pointerup", (event) => {
    if (!pointers.delete(event.pointerId)) return;
    if (stroke.length > 0) tool.draw(stroke, true);
    else if (travelled <= CLICK_SLACK) clickAt(...placeOf(event), event.shiftKey);
  });
  stage.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  const zoomByWheel = (event: WheelEvent): void => {
    event.preventDefault();
    camera.magnify(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)));
  };
  stage.addEventListener("wheel", zoomByWheel, { passive: false });
  stage.addEventListener("keydown", (event) => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    if (ctrlKey || metaKey || altKey) return;
    if (key in KEY_DRAGS) camera.drag(KEY_PIXELS * KEY_DRAGS[key][0], KEY_PIXELS * KEY_DRAGS[key][1]);
    else if (key === "Enter") clickAt(...camera.centre, shiftKey);
    else return;
    event.preventDefault();
  });
}
