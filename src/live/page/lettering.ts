// Text on a canvas. None of it is cut off by an edge, and none lies over other text.

import type { Box } from "../../plot/svg.js";
import { font, ink, theme } from "./theme.js";

/** The share of a text's width that lies left of its place. */
const ANCHORS = { left: 0, centre: 0.5, right: 1 };
/** Between two labels, in the size of the text. */
const GAP = { across: 0.5, down: 0.1 };

export class Lettering {
  private readonly taken: Box[] = [];

  /** With `hasHalo` the text may lie over a picture. */
  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly hasHalo = false,
  ) {
    pen.font = font();
  }

  /** Returns whether it fits, and is otherwise left out. `y` is its middle. */
  label(text: string, x: number, y: number, anchor: keyof typeof ANCHORS): boolean {
    const { width } = this.pen.measureText(text);
    return this.write(text, x - ANCHORS[anchor] * width, y, width);
  }

  /** The same, but moved and narrowed as far as the canvas's sides need. */
  fit(text: string, x: number, y: number, anchor: keyof typeof ANCHORS): boolean {
    const room = this.pen.canvas.clientWidth - 2;
    const width = Math.min(room, this.pen.measureText(text).width);
    return this.write(text, Math.max(1, Math.min(room + 1 - width, x - ANCHORS[anchor] * width)), y, width);
  }

  private write(text: string, x: number, middle: number, width: number): boolean {
    const [{ pen }, { textSize: height, paper }] = [this, theme()];
    const [y, across, down] = [middle - height / 2, GAP.across * height, GAP.down * height];
    const isInside = x >= 0 && y >= 0 && x + width <= pen.canvas.clientWidth && y + height <= pen.canvas.clientHeight;
    const touches = (other: Box): boolean =>
      x < other.x + other.width + across && other.x < x + width + across && Math.abs(y - other.y) < height + down;
    if (!isInside || this.taken.some(touches)) return false;
    this.taken.push({ x, y, width, height });
    Object.assign(pen, { textAlign: "left", textBaseline: "middle", fillStyle: ink(0.85), lineJoin: "round" });
    if (this.hasHalo)
      Object.assign(pen, { strokeStyle: `rgb(${paper} / 0.55)`, lineWidth: 2.5 }).strokeText(text, x, middle, width);
    pen.fillText(text, x, middle, width);
    return true;
  }
}
