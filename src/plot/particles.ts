// Particles over a map: their places, and their paths so far.

import { range } from "d3-array";
import { daysOf } from "../base/dataset.js";
import { readUnpacked } from "../base/packing.js";
import type { Frame, Pair } from "./frame.js";
import { need, type PlotChoices, type Results } from "./results.js";
import { evenlySpaced } from "./subject.js";
import { element, polyline, round } from "./svg.js";

const MOST = { places: 20_000, paths: 100 };

/** Returns what draws them on a day, or else at the end. A slice shows their depth, and the map of a `layer` only its own. */
export function particleMarks(
  results: Results,
  { paths }: PlotChoices,
  isUpright = false,
  layer?: number,
): (day?: number) => (frame: Frame) => string {
  const file = need(results, "particles");
  const [days, count] = [daysOf(file) ?? new Float64Array(), file.dimensions.get("particle") ?? 0];
  const layers = layer === undefined ? undefined : file.variables.get("layer")?.read(0);
  const own = range(count).filter((n) => !layers || layers[n] === layer);
  const shown = own.length > 0 ? evenlySpaced(own.length, paths ? MOST.paths : MOST.places).map((n) => own[n]) : [];
  const whose = own.length < count ? `, from layer ${layer} only` : "";
  if (shown.length < count) results.note(`The picture has ${shown.length} of the ${count} particles${whose}.`);
  const [first, second, third] = [...file.variables.values()].filter(({ dimensions }) => dimensions.length === 2);
  const known = new Map<number, Pair[]>();
  const placesIn = (record: number): Pair[] => {
    if (!known.has(record)) {
      const [a, b] = [first, isUpright ? third : second].map((variable) => readUnpacked(variable, record));
      known.set(
        record,
        shown.map((n) => [a[n], isUpright ? -b[n] : b[n]]),
      );
    }
    return known.get(record) as Pair[];
  };
  return (day = Number.POSITIVE_INFINITY) =>
    (frame) => {
      const last = Math.max(
        0,
        days.findLastIndex((each) => each <= day + 1e-12),
      );
      const pointsIn = (record: number): (Pair | undefined)[] => placesIn(record).map(([a, b]) => frame.project(a, b));
      const dots = pointsIn(last).flatMap((point) => (point ? `M${point.map(round)}h0` : []));
      const size = shown.length > 3000 ? 1.5 : shown.length > 300 ? 2.5 : 4;
      const pen = { fill: "none", stroke: "#111", "stroke-linecap": "round", "stroke-linejoin": "round" };
      const records = paths ? Array.from({ length: last + 1 }, (_, record) => pointsIn(record)) : [];
      const lines = shown.flatMap((_, n) =>
        paths
          ? strokesOf(
              records.map((points) => points[n]),
              frame,
            )
          : [],
      );
      return (
        element("path", {
          class: "paths",
          d: lines.map(polyline).join(""),
          ...pen,
          "stroke-width": 0.7,
          opacity: 0.7,
        }) + element("path", { class: "particles", d: dots.join(""), ...pen, "stroke-width": size })
      );
    };
}

/** A path is broken where it is hidden, and where it leaves one edge for the other. */
function strokesOf(points: readonly (Pair | undefined)[], { box }: Frame): Pair[][] {
  const strokes: Pair[][] = [];
  for (const [n, point] of points.entries()) {
    const before = points[n - 1];
    if (!point) continue;
    if (before && Math.abs(point[0] - before[0]) < box.width / 2 && Math.abs(point[1] - before[1]) < box.height / 2)
      strokes.at(-1)?.push(point);
    else strokes.push([point]);
  }
  return strokes.filter((stroke) => stroke.length > 1);
}
