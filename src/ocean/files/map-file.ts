// A map in a user's file, on any rectangular grid, as the mean over each cell of the mesh.

import { bisectRight } from "d3-array";
import { tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { hypot } from "../../base/math.js";
import { Packing, readUnpacked } from "../../base/packing.js";
import { DEGREE } from "../../grid/grid.js";
import { coordinateOf, kindOf, sortedAxis } from "../../io/gridded/axes.js";
import { type Geometry, STAGGERS, type Stagger, spansOf } from "../mesh/geometry.js";
import { Lattice } from "../mesh/lattice.js";

/** Indices in the file, with their weights. */
type Shares = readonly (readonly [index: number, weight: number])[];

/** Points. A compressed map is slow to read by lines. */
const READ_AT_ONCE = 4e6;

const METRES: Readonly<Record<string, number>> = {
  m: 1,
  km: 1000,
  cm: 0.01,
  mm: 0.001,
  kilometers: 1000,
  kilometres: 1000,
};

/** The nearest of the cells between rising edges. */
function cellAt(edges: readonly number[], place: number): number {
  return bisectRight(edges, place, 1, edges.length - 1) - 1;
}

/** Returns the shares of the file's points in a span. One narrower than they are is widened, which interpolates linearly. */
function sharesAlong(
  what: string,
  coordinates: ArrayLike<number>,
  period: number | undefined,
  mayEnd: boolean,
): (from: number, to: number) => Shares {
  const sorted = sortedAxis(what, coordinates, 0);
  const count = sorted.values.filter((value) => !period || value < sorted.values[0] + period - 1e-6).length;
  const values = sorted.values.slice(0, count);
  const beyond = (end: number, next: number | undefined, far: number): number =>
    next === undefined ? far : end + (end - next) / 2;
  const edges = [
    beyond(values[0], values[1], -1e99),
    ...values.slice(1).map((value, n) => (value + values[n]) / 2),
    beyond(values[count - 1], values[count - 2], 1e99),
  ];
  const turns = period ? [-2, -1, 0, 1, 2].map((turn) => turn * period) : [0];
  const known = new Map<string, Shares>();
  const find = (from: number, to: number): Shares => {
    const middle = (from + to) / 2;
    const inside = turns
      .map((turn) => middle + turn)
      .find((place) => place >= edges[0] - 1e-6 && place <= edges[count] + 1e-6);
    if (inside === undefined && mayEnd) return [];
    if (inside === undefined)
      badInput(
        `${what} runs from ${short(values[0])} to ${short(values[count - 1])}, and the domain has a cell at ${short(middle)}. Give a file that covers it.`,
      );
    const near = cellAt(edges, inside);
    const half = Math.max(to - from, edges[near + 1] - edges[near]) / 2;
    const shares: [number, number][] = [];
    for (const turn of turns) {
      for (let n = cellAt(edges, middle + turn - half); n < count && edges[n] < middle + turn + half; n++) {
        const overlap = Math.min(edges[n + 1], middle + turn + half) - Math.max(edges[n], middle + turn - half);
        if (overlap > 1e-5 * half) shares.push([sorted.indices[n], overlap]);
      }
    }
    return shares;
  };
  return (from, to) =>
    known.get(`${from} ${to}`) ?? (known.set(`${from} ${to}`, find(from, to)).get(`${from} ${to}`) as Shares);
}

/** In the units of the domain's size. A plane's file that has none is taken to fill the domain. */
function coordinatesOf(dataset: Dataset, dimension: string, isPlane: boolean, extent: number): ArrayLike<number> {
  const [variable, count] = [coordinateOf(dataset, dimension), dataset.dimensions.get(dimension) ?? 0];
  const isAngle =
    /lon|lat/.test(kindOf(dataset, dimension)) || /^deg/i.test((variable && textAttribute(variable, "units")) ?? "");
  if (isPlane && isAngle)
    badInput(
      `${dataset.path} has longitudes and latitudes, and the domain is a plane. Take domain.shape = "sector" or "globe".`,
    );
  if (!variable)
    return isPlane
      ? tabulate(count, (n) => ((n + 0.5) * extent) / count)
      : badInput(`${dataset.path}: the dimension ${dimension} has no coordinate variable.`);
  const units = textAttribute(variable, "units")?.toLowerCase() ?? "";
  if (!isPlane && units in METRES)
    badInput(
      `${dataset.path} is on a plane, and the domain is on the sphere. Give a file with longitudes and latitudes.`,
    );
  const { valid_range: _range, valid_min: _min, valid_max: _max, ...attributes } = variable.attributes;
  return readUnpacked({ ...variable, attributes }).map(
    (value) => value * (/^rad/.test(units) ? 1 / DEGREE : (METRES[units] ?? 1)),
  );
}

/** Returns the reader of a variable's maps, by their leading indices. They are on the lattice, and NaN where less than `leastShare` is present, or a globe goes beyond the file's latitudes. */
export function mapsOf(
  dataset: Dataset,
  variable: DataVariable,
  geometry: Geometry,
  { stagger, leastShare }: { stagger: Stagger; leastShare: number } = { stagger: STAGGERS.centre, leastShare: 0.5 },
): (...leading: number[]) => Float64Array {
  const { isPlane, x, y, nx, ny } = geometry;
  const last = variable.dimensions.slice(-2);
  const isTurned = kindOf(dataset, last[0]) === "lon" || /^x/i.test(last[0]);
  const [alongX, alongY] = (isTurned ? last : last.toReversed()).map((dimension, axis) =>
    sharesAlong(
      `${dataset.path}: ${dimension}`,
      coordinatesOf(dataset, dimension, isPlane, axis ? y(0, ny) : x(nx, 0)),
      axis || isPlane ? undefined : 360,
      stagger[axis] === 0 || (axis === 1 && !isPlane && geometry.wrapsX),
    ),
  );
  const [packing, length] = [new Packing(variable), variable.shape.at(-1) ?? 0];
  return (...leading) => {
    // Only the lines under one row of the mesh are held, since a file of the Earth's relief may be very large.
    let [lines, older] = [new Map<number, ArrayLike<number>>(), new Map<number, ArrayLike<number>>()];
    const small = (variable.shape.at(-2) ?? 0) * length <= READ_AT_ONCE && Float64Array.from(variable.read(...leading));
    const lineAt = (n: number): ArrayLike<number> => {
      if (small) return small.subarray(n * length, (n + 1) * length);
      if (!lines.has(n))
        lines.set(n, older.get(n) ?? variable.readBox([...leading, n, 0], [...leading.map(() => 1), 1, length]));
      return lines.get(n) as ArrayLike<number>;
    };
    return new Lattice(geometry).tabulate((i, j) => {
      if (i >= nx || j >= ny) return Number.NaN;
      if (i === 0) [lines, older] = [new Map(), lines];
      const [east, north] = [i + stagger[0], j + stagger[1]];
      const [width, height] = spansOf(geometry, east, north).map(([along, across]) => hypot(along, across) / 2);
      const middle = (y(east, north - 0.5) + y(east, north + 0.5)) / 2;
      const shares = [alongY(middle - height, middle + height), alongX(x(east, north) - width, x(east, north) + width)];
      let [total, present, whole] = [0, 0, 0];
      for (const [n, outer] of shares[Number(isTurned)]) {
        const line = lineAt(n);
        for (const [m, inner] of shares[Number(!isTurned)]) {
          const value = packing.unpack(line[m]);
          whole += outer * inner;
          if (Number.isNaN(value)) continue;
          total += outer * inner * value;
          present += outer * inner;
        }
      }
      // Twelve digits drop the round-off of the weights, so a flat bottom stays flat.
      return present >= leastShare * whole ? Number((total / present).toPrecision(12)) : Number.NaN;
    });
  };
}
