// Arrows at even steps across the screen, and their key.

import { max, quantile, range, tickStep } from "d3-array";
import type { Frame, Pair } from "./frame.js";
import { element, label, polyline } from "./svg.js";

export type VectorField = (a: number, b: number) => Pair;

interface Arrow {
  readonly middle: Pair;
  /** To the right and down, in the field's units. */
  readonly vector: Pair;
}

/** In pixels. */
const SPACING = 20;

export function sampleArrows(frame: Frame, field: VectorField): Arrow[] {
  const [xs, ys] = [frame.box.width, frame.box.height].map((pixels) => {
    const count = Math.round(pixels / SPACING);
    return range(count).map((i) => ((i + 0.5) * pixels) / count);
  });
  return ys
    .flatMap((y) => xs.map((x): Pair => [x, y]))
    .filter(([x, y]) => frame.shows(x, y, 6))
    .map((middle) => {
      const at = frame.locate(...middle);
      return { middle, vector: frame.turn(at, field(...at)) };
    })
    .filter(({ vector }) => vector.every(Number.isFinite));
}

/** The round magnitude of the key, and pixels for each unit. A few arrows may reach over their neighbours. */
export function arrowScale(arrows: readonly Arrow[]): { reference: number; pixels: number } {
  const sizes = arrows.map(({ vector }) => Math.hypot(...vector));
  const large = Math.max(quantile(sizes, 0.95) ?? 0, (max(sizes) ?? 0) / 2) || 1;
  return { reference: tickStep(0, large, 1), pixels: SPACING / large };
}

function shape([x, y]: Pair, dx: number, dy: number): string {
  const length = Math.hypot(dx, dy);
  if (length < 1.5) return "";
  const head = Math.min(0.45, 5 / length);
  const tip = [x + dx / 2, y + dy / 2];
  const barb = (side: number): number[] => [tip[0] - head * (dx + side * dy), tip[1] - head * (dy - side * dx)];
  return polyline([[x - dx / 2, y - dy / 2], tip]) + polyline([barb(0.45), tip, barb(-0.45)]);
}

/** A pale edge shows them on dark colours. */
function stroked(d: string): string {
  const line = { d, fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" };
  return (
    element("path", { ...line, stroke: "white", "stroke-width": 2.2, opacity: 0.5 }) +
    element("path", { class: "arrows", ...line, stroke: "black" })
  );
}

export function drawArrows(arrows: readonly Arrow[], pixels: number): string {
  return stroked(arrows.map(({ middle, vector }) => shape(middle, pixels * vector[0], pixels * vector[1])).join(""));
}

export function drawArrowKey(x: number, y: number, length: number, text: string): string {
  return stroked(shape([x + length / 2, y - 4], length, 0)) + label(x + length + 8, y, text, "start", 12);
}
