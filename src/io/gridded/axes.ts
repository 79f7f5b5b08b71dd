// Recognises and checks the coordinates of a user's gridded variable.

import { tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, readUnpacked, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { DEGREE } from "../../grid/grid.js";
import { requireConversion } from "./units.js";

export type AxisKind = "lon" | "lat" | "pressure" | "time" | "other";

/** Rising coordinates, in radians or Pa, each with its index in the file. */
export interface SortedAxis {
  readonly values: readonly number[];
  readonly indices: readonly number[];
}

export function kindOf(dataset: Dataset, dimension: string): AxisKind {
  const coordinate = dataset.variables.get(dimension) ?? { attributes: {} };
  const clues = [dimension, ...["standard_name", "units"].map((name) => textAttribute(coordinate, name) ?? "")];
  const fits = (pattern: RegExp): boolean => clues.some((clue) => pattern.test(clue));
  if (fits(/^(lon|longitude|degrees?_?e(ast)?)$/i)) return "lon";
  if (fits(/^(lat|latitude|degrees?_?n(orth)?)$/i)) return "lat";
  if (fits(/^(valid_)?time$| since /i)) return "time";
  return fits(/^(lev|level|plev|pres|pressure\w*|isobaric\w*|air_pressure|h?pa|mb|mbar|millibars?)$/i)
    ? "pressure"
    : "other";
}

function coordinateOf(dataset: Dataset, dimension: string): DataVariable {
  const variable = dataset.variables.get(dimension);
  return variable?.shape.length === 1
    ? variable
    : badInput(`${dataset.path}: the dimension ${dimension} has no coordinate variable.`);
}

function sorted(dataset: Dataset, dimension: string, values: Float64Array): SortedAxis {
  if (!values.every(Number.isFinite)) badInput(`${dataset.path}: the coordinate ${dimension} has missing values.`);
  const indices = tabulate(values.length, (i) => i).sort((a, b) => values[a] - values[b]);
  // A longitude that closes the circle is the same as the first.
  const distinct = indices.filter((index, i) => i === 0 || values[index] - values[indices[i - 1]] > 1e-6);
  return { indices: distinct, values: distinct.map((index) => values[index]) };
}

function inRadians(dataset: Dataset, dimension: string): Float64Array {
  const coordinate = coordinateOf(dataset, dimension);
  const units = textAttribute(coordinate, "units") ?? "degrees";
  if (!/^(deg|rad)/i.test(units))
    badInput(`${dataset.path}: ${dimension} has the unknown units "${units}". Give it degrees.`);
  return readUnpacked(coordinate).map((value) => (/^rad/i.test(units) ? value : value * DEGREE));
}

function regional(dataset: Dataset, what: string, values: ArrayLike<number>): never {
  const [first, last] = [values[0], values[values.length - 1]].map((value) => short(value / DEGREE));
  return badInput(
    `${dataset.path}: the grid is regional or uneven, with ${values.length} ${what} from ${first} to ${last}. The model needs the whole globe.`,
  );
}

export function longitudesOf(dataset: Dataset, dimension: string): SortedAxis {
  const given = inRadians(dataset, dimension);
  const axis = sorted(
    dataset,
    dimension,
    given.map((lon) => lon - 2 * Math.PI * Math.floor(lon / (2 * Math.PI) + 1e-7)),
  );
  const spacing = (2 * Math.PI) / axis.values.length;
  const even = axis.values.every((lon, i) => Math.abs(lon - axis.values[0] - i * spacing) < 0.02 * spacing);
  return even && axis.values.length >= 4 ? axis : regional(dataset, "longitudes", given);
}

export function latitudesOf(dataset: Dataset, dimension: string): SortedAxis {
  const axis = sorted(dataset, dimension, inRadians(dataset, dimension));
  const { values } = axis;
  const spacing = (values[values.length - 1] - values[0]) / (values.length - 1);
  const edges = [-Math.PI / 2, ...values, Math.PI / 2];
  const gaps = edges.slice(1).map((edge, i) => edge - edges[i]);
  return values.length >= 4 && gaps.every((gap) => gap > -1e-6 && gap < 1.6 * spacing)
    ? axis
    : regional(dataset, "latitudes", values);
}

export function pressuresOf(dataset: Dataset, dimension: string): SortedAxis {
  const coordinate = coordinateOf(dataset, dimension);
  if (coordinate.attributes.formula_terms) {
    badInput(
      `${dataset.path}: its levels follow the terrain. Interpolate them to pressures first, with cdo ml2pl or output.pressures.`,
    );
  }
  const { scale } = requireConversion(dataset.path, coordinate, "pressure", 1);
  const axis = sorted(
    dataset,
    dimension,
    readUnpacked(coordinate).map((value) => value * scale),
  );
  return axis.values[0] > 0 ? axis : badInput(`${dataset.path}: ${dimension} has a pressure that is not positive.`);
}
