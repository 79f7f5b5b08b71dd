// Contour levels and their colours.

import { range, tickStep } from "d3-array";
import { interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { scaledLabels } from "./labels.js";
import { type Box, element, label, outline, segment } from "./svg.js";

export interface Scale {
  /** The rising edges of the bands, the two ends included. */
  readonly edges: readonly number[];
  readonly colours: readonly string[];
}

export const MISSING_COLOUR = "rgb(190, 190, 190)";
const BANDS = 14;
const MOST_BANDS = 200;
/** Fields whose sign is their meaning, even where they have only one. */
const SIGNED = /^(vor|div|u|v|omega|psi|chi|overturning|eddy_\w+_flux)$/;

/** Round levels that cover the values. A signed field gets a scale centred on zero, and no zero contour to draw noise. */
export function createScale(name: string, least: number, most: number, interval?: number): Scale {
  const largest = Math.max(-least, most);
  const signed = SIGNED.test(name) || Math.min(-least, most) > 0.2 * largest;
  // Below the precision of a single, variation is round-off.
  const flat = !signed && most - least <= 1e-6 * largest;
  const [from, to] = signed
    ? [-largest, largest]
    : flat
      ? [least - largest / 1e3, most + largest / 1e3]
      : [least, most];
  const step = interval ?? (to > from ? tickStep(from, to, BANDS) : 1);
  const [first, last] = [Math.floor(from / step + 1e-9), Math.ceil(to / step - 1e-9)];
  if (last - first > MOST_BANDS) {
    badInput(
      `--interval ${step} would draw ${last - first} contours from ${short(least)} to ${short(most)}. Try ${short(tickStep(from, to, BANDS))}.`,
    );
  }
  const reach = Math.max(last, 1);
  const multiples = signed
    ? range(-reach, reach + 1).filter((i) => i !== 0)
    : range(first, Math.max(last, first + 1) + 1);
  const edges = multiples.map((i) => Number((i * step).toPrecision(12)));
  const bands = edges.length - 1;
  const colour = (band: number): string => {
    if (!signed) return interpolateViridis(0.08 + (0.92 * (band + 0.5)) / bands);
    return 2 * band + 1 === bands ? "rgb(255, 255, 255)" : interpolateRdBu(1 - (band + 0.5) / bands);
  };
  return { edges, colours: range(bands).map(colour) };
}

/** The room that a colour bar takes to the right of a plot. */
export const BAR_ROOM = 112;

export function drawColourBar(plot: Box, { edges, colours }: Scale, units: string): string {
  const box = { x: plot.x + plot.width + 24, y: plot.y, width: 16, height: plot.height };
  const place = (value: number): number =>
    box.y + (box.height * (edges[edges.length - 1] - value)) / (edges[edges.length - 1] - edges[0]);
  const bands = colours.map((fill, i) =>
    element("rect", {
      x: box.x,
      y: place(edges[i + 1]),
      width: box.width,
      height: place(edges[i]) - place(edges[i + 1]) + 0.3,
      fill,
    }),
  );
  const step = Math.min(...edges.slice(1).map((edge, i) => edge - edges[i]));
  const every = [1, 2, 4, 5, 10, 20].find((count) => Math.abs(place(count * step) - place(0)) >= 17) ?? 50;
  const marked = [...edges, ...(edges[0] < 0 && edges[edges.length - 1] > 0 && !edges.includes(0) ? [0] : [])].filter(
    (edge) => Math.round(edge / step) % every === 0,
  );
  const scaled = scaledLabels(marked, units);
  const right = box.x + box.width;
  const marks = marked.map(
    (value, i) =>
      segment(right, place(value), right + 4, place(value)) +
      label(right + 7, place(value) + 4, scaled.labels[i], "start", 12),
  );
  return (
    bands.join("") +
    outline(box) +
    marks.join("") +
    label(right + 64, box.y + box.height / 2, scaled.units, "middle", 13, true)
  );
}
