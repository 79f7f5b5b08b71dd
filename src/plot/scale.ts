// Contour levels and their colours.

import { range, tickStep } from "d3-array";
import { badInput } from "../base/errors.js";
import type { FieldInfo } from "../base/fields.js";
import { short } from "../base/format.js";
import { COLOUR_MAPS, paled } from "./colour-maps.js";
import { scaledLabels } from "./labels.js";
import { type Box, element, label, outline, round, segment } from "./svg.js";

export interface Scale {
  /** The rising edges of the bands, the two ends included. */
  readonly edges: readonly number[];
  readonly colours: readonly string[];
  /** Contours lie this far below their edges, so that round-off does not cut up a plateau on one. */
  readonly noise: number;
  readonly isLog: boolean;
  /** Values lie beyond that end, and take its colour. */
  readonly isOpenBelow?: boolean;
  readonly isOpenAbove?: boolean;
}

export interface ScaleStyle extends Pick<FieldInfo, "isSigned" | "isNeverNegative" | "palette"> {
  readonly interval?: number;
  readonly colormap?: string;
  readonly isLog?: boolean;
  readonly isPale?: boolean;
}

export const MISSING_COLOUR = "rgb(190, 190, 190)";
const BANDS = 14;
const MOST_BANDS = 200;

export function isSignedField({ isSigned, isNeverNegative }: ScaleStyle, least: number, most: number): boolean {
  return isSigned || (!isNeverNegative && Math.min(-least, most) > 0.2 * Math.max(-least, most));
}

/** Round values at nearly even ratios. They span three powers of ten for a field that reaches zero. */
function logEdges(least: number, most: number, signed: boolean): number[] {
  const high = signed ? Math.max(-least, most) : most;
  const low = signed || least <= 0 ? high / 1e3 : Math.max(least, high / 1e8);
  // The finest are close around 300, for the troposphere's potential temperature.
  const fine = [1, 1.2, 1.5, 2, 2.4, 2.7, 3, 3.3, 3.6, 4, 5, 6, 7, 8.5];
  const digits = high / low > 1e5 ? [1, 3] : high / low > 100 ? [1, 2, 5] : fine;
  const all = range(Math.floor(Math.log10(low)) - 1, Math.log10(high) + 1).flatMap((power) =>
    digits.map((digit) => Number(`${digit}e${power}`)),
  );
  const first = all.findLastIndex((edge) => edge <= low);
  const edges = all.slice(
    first,
    Math.max(
      first + 1,
      all.findIndex((edge) => edge >= high),
    ) + 1,
  );
  return signed ? [...edges.map((edge) => -edge).reverse(), ...edges] : edges;
}

function evenEdges(least: number, most: number, signed: boolean, interval?: number): number[] {
  const largest = Math.max(-least, most);
  // Below the precision of a single, variation is round-off.
  const flat = !signed && most - least <= 1e-6 * largest;
  const [from, to] = signed
    ? [-largest, largest]
    : flat
      ? [least - largest / 1e3, most + largest / 1e3]
      : [least, most];
  const step = interval ?? (to > from ? tickStep(from, to, BANDS) : 1);
  const slack = Math.min(0.05, (1e-6 * largest) / step);
  const [first, last] = [Math.floor(from / step + slack), Math.ceil(to / step - slack)];
  if (last - first > MOST_BANDS) {
    badInput(
      `An interval of ${step} would draw ${last - first} contours from ${short(least)} to ${short(most)}. Try ${short(tickStep(from, to, BANDS))}.`,
    );
  }
  const reach = Math.max(last, 1);
  const multiples = signed
    ? range(-reach, reach + 1).filter((i) => i !== 0)
    : range(first, Math.max(last, first + 1) + 1);
  return multiples.map((i) => Number((i * step).toPrecision(12)));
}

/** Round levels that cover the values. A signed field gets a scale centred on zero, and no zero contour to draw noise. */
export function createScale(least: number, most: number, style: ScaleStyle = {}): Scale {
  const largest = Math.max(-least, most);
  const isLog = !!style.isLog && largest > 0;
  const signed = isSignedField(style, least, most) || (isLog && -least > most);
  const edges = isLog ? logEdges(least, most, signed) : evenEdges(least, most, signed, style.interval);
  const bands = edges.length - 1;
  const colour = (band: number): string => {
    const fraction = (band + 0.5) / bands;
    if (style.colormap) return COLOUR_MAPS[style.colormap](fraction);
    if (!signed)
      return style.palette ? COLOUR_MAPS.ylgnbu(0.9 * fraction) : COLOUR_MAPS.viridis(0.08 + 0.92 * fraction);
    return 2 * band + 1 === bands ? "rgb(255, 255, 255)" : COLOUR_MAPS.rdbu_r(fraction);
  };
  const noise = Math.min(2e-6 * largest, ...range(bands).map((i) => 0.05 * (edges[i + 1] - edges[i])));
  const colours = range(bands).map((band) => (style.isPale ? paled(colour(band)) : colour(band)));
  return { edges, colours, noise, isLog };
}

/** The room that a colour bar takes to the right of a plot. */
export const BAR_ROOM = 112;
/** The height of the point on an open end. */
const POINT = 14;

export function drawColourBar(plot: Box, scale: Scale, units: string): string {
  const { edges, colours, isLog } = scale;
  const [above, below] = [scale.isOpenAbove, scale.isOpenBelow].map((isOpen) => (isOpen ? POINT : 0));
  const box = { x: plot.x + plot.width + 24, y: plot.y + above, width: 16, height: plot.height - above - below };
  const point = (y: number, reach: number, fill: string): string =>
    reach ? element("path", { d: `M${box.x},${round(y)}l8,${reach}l8,${-reach}Z`, fill, stroke: "black" }) : "";
  const fraction = (value: number): number =>
    isLog ? edges.indexOf(value) / colours.length : (value - edges[0]) / (edges[edges.length - 1] - edges[0]);
  const place = (value: number): number => box.y + box.height * (1 - fraction(value));
  const bands = colours.map((fill, i) => {
    const [top, bottom] = [place(edges[i + 1]), place(edges[i])];
    return element("rect", { ...box, y: top, height: bottom - top + 0.3, fill });
  });
  const step = Math.min(...edges.slice(1).map((edge, i) => edge - edges[i]));
  const pitch = box.height * (isLog ? 1 / colours.length : step / (edges[edges.length - 1] - edges[0]));
  const every = [1, 2, 4, 5, 10, 20].find((count) => count * pitch >= (isLog ? 13 : 17)) ?? 50;
  const zero = edges[0] < 0 && edges[edges.length - 1] > 0 && !edges.includes(0) ? [0] : [];
  const marked = isLog
    ? edges.filter((edge) => edges.indexOf(Math.abs(edge)) % every === 0)
    : [...edges, ...zero].filter((edge) => Math.round(edge / step) % every === 0);
  const scaled = scaledLabels(marked, units);
  const right = box.x + box.width;
  const marks = marked.map(
    (value, i) =>
      segment(right, place(value), right + 4, place(value)) +
      label(right + 7, place(value) + 4, scaled.labels[i], "start", 12),
  );
  const beside = right + Math.min(67, 24 + 7.5 * Math.max(...scaled.labels.map((text) => text.length)));
  return (
    bands.join("") +
    point(box.y, -above, colours[colours.length - 1]) +
    point(box.y + box.height, below, colours[0]) +
    outline(box) +
    marks.join("") +
    label(beside, box.y + box.height / 2, scaled.units, "middle", 13, true)
  );
}
