// Recognises and checks the coordinates of a user's gridded variable.

import { tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { readUnpacked } from "../../base/packing.js";
import { DEGREE } from "../../grid/grid.js";

export type AxisKind = "lon" | "lat" | "level" | "time" | "other";

/** Rising coordinates, each with its index in the file. */
export interface SortedAxis {
  readonly values: readonly number[];
  readonly indices: readonly number[];
}

const CLUES: readonly [AxisKind, RegExp][] = [
  ["lon", /^(lon|longitude|degrees?[_ ]?e(ast)?)$/i],
  ["lat", /^(lat|latitude|degrees?[_ ]?n(orth)?)$/i],
  ["time", /^(valid_)?time\d*$| since | as %Y|^initial_time/i],
  [
    "level",
    /^(lev|level|plev|pres|pfull|sigma|hybrid|pressure\w*|isobaric\w*|air_pressure|h?pa|mb|mbar|millibars?)$|^atmosphere_\w*sigma\w*coordinate$/i,
  ],
];

/** A coordinate may stray by this share of its spacing from an even one: ETOPO5's longitudes end 0.04 of a step late. */
const DRIFT = 0.1;

export function kindOfVariable(variable: Pick<DataVariable, "name" | "attributes">): AxisKind {
  const clues = [variable.name, ...["standard_name", "units"].map((name) => textAttribute(variable, name) ?? "")];
  return CLUES.find(([, pattern]) => clues.some((clue) => pattern.test(clue)))?.[0] ?? "other";
}

/** It has the dimension's name, or else is the one along it that looks like a coordinate, as lon(longitude). */
export function coordinateOf(dataset: Dataset, dimension: string): DataVariable | undefined {
  const along = [...dataset.variables.values()].filter(({ dimensions }) => dimensions.join() === dimension);
  return along.find(({ name }) => name === dimension) ?? along.find((variable) => kindOfVariable(variable) !== "other");
}

export function kindOf(dataset: Dataset, dimension: string): AxisKind {
  const coordinate = coordinateOf(dataset, dimension);
  const kind = coordinate ? kindOfVariable(coordinate) : "other";
  return kind === "other" ? kindOfVariable({ name: dimension, attributes: {} }) : kind;
}

/** Values within `tolerance` of the one before are left out. */
export function sortedAxis(what: string, values: ArrayLike<number>, tolerance: number): SortedAxis {
  if (!Array.from(values).every(Number.isFinite)) badInput(`${what} has missing values.`);
  const indices = tabulate(values.length, (i) => i).sort((a, b) => values[a] - values[b]);
  const distinct = indices.filter((index, i) => i === 0 || values[index] - values[indices[i - 1]] > tolerance);
  return { indices: distinct, values: distinct.map((index) => values[index]) };
}

function inRadians(dataset: Dataset, dimension: string): Float64Array {
  const coordinate =
    coordinateOf(dataset, dimension) ??
    badInput(`${dataset.path}: the dimension ${dimension} has no coordinate variable.`);
  const units = textAttribute(coordinate, "units") ?? "degrees";
  if (!/^(deg|rad)/i.test(units))
    badInput(`${dataset.path}: ${dimension} has the unknown units "${units}". Give it degrees.`);
  // A valid range is often left over from before the longitudes were shifted.
  const { valid_range: _range, valid_min: _min, valid_max: _max, ...attributes } = coordinate.attributes;
  return readUnpacked({ ...coordinate, attributes }).map((value) => (/^rad/i.test(units) ? value : value * DEGREE));
}

function regional(dataset: Dataset, what: string, values: ArrayLike<number>): never {
  const [first, last] = [values[0], values[values.length - 1]].map((value) => short(value / DEGREE));
  return badInput(
    `${dataset.path}: the grid is regional or uneven, with ${values.length} ${what} from ${first} to ${last}. The model needs the whole globe.`,
  );
}

/** Radians, evenly spaced. One that closes the circle is the same as the first. */
export function longitudesOf(dataset: Dataset, dimension: string): SortedAxis {
  const given = inRadians(dataset, dimension);
  const slack = (2 * DRIFT * 2 * Math.PI) / given.length;
  const wrapped = given.map((lon) => lon - 2 * Math.PI * Math.floor((lon + slack) / (2 * Math.PI)));
  const axis = sortedAxis(`${dataset.path}: the coordinate ${dimension}`, wrapped, slack);
  const spacing = (2 * Math.PI) / axis.values.length;
  const even = axis.values.every((lon, i) => Math.abs(lon - axis.values[0] - i * spacing) < DRIFT * spacing);
  return even && axis.values.length >= 4 ? axis : regional(dataset, "longitudes", given);
}

/** Ocean files often end short of the poles. With `mayLackCaps` the last row beyond 60° stands for the rest. */
export function latitudesOf(dataset: Dataset, dimension: string, mayLackCaps = false): SortedAxis {
  const { values, indices } = sortedAxis(
    `${dataset.path}: the coordinate ${dimension}`,
    inRadians(dataset, dimension),
    1e-6,
  );
  const spacing = (values[values.length - 1] - values[0]) / (values.length - 1);
  const capOf = (edge: number): number[] => {
    const count =
      mayLackCaps && Math.abs(edge) > 60 * DEGREE ? Math.floor((Math.PI / 2 - Math.abs(edge)) / spacing - 0.5) : 0;
    return tabulate(Math.max(0, count), (i) => edge + Math.sign(edge) * (i + 1) * spacing);
  };
  const [south, north] = [capOf(values[0]).reverse(), capOf(values[values.length - 1])];
  const whole = [...south, ...values, ...north];
  const edges = [-Math.PI / 2, ...whole, Math.PI / 2];
  const gaps = edges.slice(1).map((edge, i) => edge - edges[i]);
  if (values.length < 4 || !gaps.every((gap) => gap > -DRIFT * spacing && gap < 1.6 * spacing))
    regional(dataset, "latitudes", values);
  const atPole = (lat: number): boolean => Math.PI / 2 - Math.abs(lat) < DRIFT * spacing;
  return {
    indices: [...south.map(() => indices[0]), ...indices, ...north.map(() => indices[indices.length - 1])],
    values: whole.map((lat) => (atPole(lat) ? (Math.sign(lat) * Math.PI) / 2 : lat)),
  };
}
