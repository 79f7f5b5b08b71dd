// Filled contours. The field is sampled on the screen and contoured there, so no projection has a seam.

import { extent } from "d3-array";
import { contours } from "d3-contour";
import { createScale, MISSING_COLOUR, type Scale } from "./scale.js";
import { type Box, element, polyline, within } from "./svg.js";

export interface Shading {
  readonly name: string;
  readonly units: string;
  readonly interval?: number;
  /** The ends of the scale; values beyond them take the end colours. */
  readonly range?: readonly number[];
}

/** Samples beyond the box, so that the edges of the bands lie outside it. */
const MARGIN = 2;

/** `sample` takes fractions of the box from its left and its top; `cell` is the pixels between samples. */
export function drawContours(
  box: Box,
  sample: (x: number, y: number) => number,
  shading: Shading,
  cell = 2,
): { svg: string; scale: Scale } {
  const [columns, rows] = [box.width, box.height].map((pixels) => Math.ceil(pixels / cell) + 2 * MARGIN);
  const fraction = (index: number, pixels: number): number =>
    Math.min(1, Math.max(0, ((index + 0.5 - MARGIN) * cell) / pixels));
  const values = Array.from({ length: columns * rows }, (_, i) =>
    sample(fraction(i % columns, box.width), fraction(Math.floor(i / columns), box.height)),
  );
  const [least = 0, most = 0] = extent(values);
  const scale = createScale(shading.name, shading.range?.[0] ?? least, shading.range?.[1] ?? most, shading.interval);
  // On a flat field a contour would draw only round-off.
  const levels = most - least > 1e-6 * Math.abs(most) ? scale.edges.slice(1, -1) : [];
  const ground =
    levels.length > 0
      ? 0
      : Math.max(
          0,
          scale.edges.slice(0, -1).findLastIndex((edge) => edge <= most),
        );
  const above = (samples: number[], level: number, fill: string): string => {
    const rings = contours()
      .size([columns, rows])
      .contour(samples, level)
      .coordinates.flat()
      .map((ring) => `${polyline(ring.map((point) => point.map((index) => (index - MARGIN) * cell)))}Z`);
    const line = { stroke: "#222", "stroke-width": 0.5, "stroke-dasharray": level < 0 ? "3 2" : undefined };
    return rings.length > 0 ? element("path", { d: rings.join(""), fill, "fill-rule": "evenodd", ...line }) : "";
  };
  const bands = levels.map((level, i) => above(values, level, scale.colours[i + 1]));
  if (values.some(Number.isNaN))
    bands.push(
      above(
        values.map((value) => Number(Number.isNaN(value))),
        0.5,
        MISSING_COLOUR,
      ),
    );
  return {
    scale,
    svg: within(
      box,
      element("rect", { width: box.width, height: box.height, fill: scale.colours[ground] }) + bands.join(""),
    ),
  };
}
