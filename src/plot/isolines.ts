// Labelled contours of a second variable.

import { runsOf } from "../base/arrays.js";
import type { Samples } from "./contours.js";
import type { Scale } from "./scale.js";
import { element, haloed, label, polyline, round } from "./svg.js";

/** In pixels: between the labels of one line, and between any two. */
const [ALONG, APART] = [300, 38];
/** A label follows the chord over this many points to each side. */
const REACH = 4;

/** The pieces of a ring that do not merely follow the edge of missing values. */
function pieces(ring: number[][], samples: Samples): number[][][] {
  return runsOf(ring, (point) => !samples.touchesGap(point)).filter((piece) => piece.length > 1);
}

/** As the ground does around a mountain. Its zero contour would trace the ripples of the truncation. */
function restsOnZero({ values }: Samples, interval: number): boolean {
  return values.filter((value) => Math.abs(value) < interval / 10).length > values.length / 3;
}

/** `texts` has one for each edge of the scale. */
export function drawIsolines(samples: Samples, { edges, noise }: Scale, texts: readonly string[]): string {
  const placed: number[][] = [];
  const labelsOn = (line: number[][], text: string, head: number): string[] => {
    let travelled = ALONG - head;
    return line.slice(REACH, -REACH).flatMap(([x, y], i) => {
      const [before, previous, after] = [line[i], line[i + REACH - 1], line[i + 2 * REACH]];
      if (!samples.frame.shows(x, y, 14)) return [];
      travelled += Math.hypot(x - previous[0], y - previous[1]);
      const isStraight = Math.hypot((before[0] + after[0]) / 2 - x, (before[1] + after[1]) / 2 - y) < 1.5;
      if (travelled < ALONG || !isStraight || placed.some(([a, b]) => Math.hypot(a - x, b - y) < APART)) return [];
      travelled = 0;
      placed.push([x, y]);
      const angle = (Math.atan((after[1] - before[1]) / (after[0] - before[0] || 1e-9)) * 180) / Math.PI;
      const transform = `translate(${round(x)} ${round(y)}) rotate(${round(angle)})`;
      return element("g", { transform }, haloed(label(0, 3.6, text, "middle", 10)));
    });
  };
  const drawn = edges.map((level, i) => {
    const isRipple = level === 0 && restsOnZero(samples, edges[1] - edges[0]);
    // The last edge is the greatest value or beyond it, so its contour only traces a plateau that the one before encloses.
    const isPlateau = i === edges.length - 1 && i > 1;
    const lines = (isRipple || isPlateau ? [] : samples.rings(level - noise)).flatMap((ring) => pieces(ring, samples));
    const style = { fill: "none", stroke: "black", "stroke-width": 0.9 };
    const d = lines.map(polyline).join("");
    return {
      path: d && element("path", { d, ...style, "stroke-dasharray": level < 0 ? "5 3" : undefined }),
      labels: lines.flatMap((line) => labelsOn(line, texts[i], 50)),
    };
  });
  return [...drawn.map(({ path }) => path), ...drawn.flatMap(({ labels }) => labels)].join("");
}
