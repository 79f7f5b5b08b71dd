// Coordinates and attributes by the CF conventions.

import { tabulate } from "../base/arrays.js";
import { type Attributes, UNLIMITED } from "../base/dataset.js";
import type { Description } from "../base/fields.js";
import { asin } from "../base/math.js";
import { FILL_VALUE } from "../base/packing.js";
import { DEGREE, type Grid } from "../grid/grid.js";
import type { Levels } from "../grid/levels.js";
import type { Layout, VariableLayout } from "./netcdf/layout.js";

/** Dimensions with the variables that describe them. */
export type Coordinate = Pick<Layout, "dimensions" | "variables">;

export function describe({ units, description, standardName }: Description): Attributes {
  return { standard_name: standardName, long_name: description, units };
}

function doubles(
  name: string,
  dimensions: string[],
  attributes: Attributes,
  values?: ArrayLike<number>,
): VariableLayout {
  return { name, type: "double", dimensions, attributes, values };
}

export function simpleAxis(name: string, values: readonly number[], attributes: Attributes): Coordinate {
  return { dimensions: { [name]: values.length }, variables: [doubles(name, [name], attributes, values)] };
}

export function timeAxis(bounded = false): Coordinate {
  const attributes = {
    standard_name: "time",
    units: "seconds since 2000-01-01 00:00:00",
    calendar: "proleptic_gregorian",
    axis: "T",
    bounds: bounded ? "time_bnds" : undefined,
  };
  const time = doubles("time", ["time"], attributes);
  if (!bounded) return { dimensions: { time: UNLIMITED }, variables: [time] };
  const bounds = { ...doubles("time_bnds", ["time", "bnds"], {}), optional: true };
  return { dimensions: { time: UNLIMITED, bnds: 2 }, variables: [time, bounds] };
}

/** `space` is what was done before, as "longitude: mean". */
export function cellMethods(isMean: boolean, space?: string): string {
  return [space, isMean ? "time: mean" : "time: point"].filter(Boolean).join(" ");
}

/** For a variable that has missing values. */
export const GAPS: Attributes = { _FillValue: [FILL_VALUE] };

/** For files whose fields have their meaning in their signs. A gradient may also span powers of ten through time. */
export const DISTURBANCES: Attributes = { fields_are: "disturbances" };
export const GRADIENTS: Attributes = { fields_are: "gradients" };

export const LATITUDE = { standard_name: "latitude", long_name: "latitude", units: "degrees_north", axis: "Y" };
export const LONGITUDE = { standard_name: "longitude", long_name: "longitude", units: "degrees_east", axis: "X" };

export function withEdges(
  name: string,
  degrees: readonly number[],
  edges: readonly number[],
  attributes: Attributes,
): Coordinate {
  const { dimensions, variables } = simpleAxis(name, degrees, { ...attributes, bounds: `${name}_bnds` });
  const bounds = doubles(
    `${name}_bnds`,
    [name, "bnds"],
    {},
    degrees.flatMap((_, i) => [edges[i], edges[i + 1]]),
  );
  return { dimensions: { ...dimensions, bnds: 2 }, variables: [...variables, { ...bounds, optional: true }] };
}

/** The area between a latitude's bounds is its Gaussian weight, so other tools' global means are the model's. */
export function latitudeAxis({ latitudes, areas, nlat }: Grid): Coordinate {
  let cap = 0;
  const north = [
    90,
    ...areas.slice(0, nlat / 2 - 1).map((area) => {
      cap += area;
      return 90 - (2 * asin(Math.sqrt(cap))) / DEGREE;
    }),
  ];
  const edges = [...north, 0, ...north.map((edge) => -edge).reverse()];
  const degrees = latitudes.map((latitude) => latitude / DEGREE);
  return withEdges("lat", degrees, edges, LATITUDE);
}

export function longitudeAxis({ nlon }: Grid): Coordinate {
  return withEdges(
    "lon",
    tabulate(nlon, (i) => (360 * i) / nlon),
    tabulate(nlon + 1, (i) => (360 * (i - 0.5)) / nlon),
    LONGITUDE,
  );
}

/** cdo would take a cell's edges for great circles, and be wrong in the sixth digit. */
export function cellArea({ areas, nlon, nlat }: Grid, radius: number, type: VariableLayout["type"]): VariableLayout {
  const values = new (type === "float" ? Float32Array : Float64Array)(nlat * nlon);
  for (const [line, share] of areas.entries())
    values.fill((4 * Math.PI * radius ** 2 * share) / nlon, line * nlon, (line + 1) * nlon);
  const attributes = { standard_name: "cell_area", long_name: "area of the grid cell", units: "m2" };
  return { name: "cell_area", type, dimensions: ["lat", "lon"], attributes, values, optional: true };
}

/** Uncoupled layers, counted from 1. */
export function layerAxis(chosen: readonly number[]): Coordinate {
  return simpleAxis(
    "lev",
    chosen.map((k) => k + 1),
    { long_name: "layer", units: "1", axis: "Z" },
  );
}

const PRESSURE = { standard_name: "air_pressure", long_name: "pressure", units: "hPa", positive: "down", axis: "Z" };

/** Bare pressures in hPa. */
export function isobaricAxis(pressures: readonly number[]): Coordinate {
  return simpleAxis("lev", pressures, PRESSURE);
}

/** K */
export function isentropicAxis(thetas: readonly number[]): Coordinate {
  const names = { standard_name: "air_potential_temperature", long_name: "potential temperature" };
  return simpleAxis("lev", thetas, { ...names, units: "K", positive: "up", axis: "Z" });
}

/** A value on each chosen level as the mean of its two half levels, with those as its bounds. */
function bounded(
  name: string,
  chosen: readonly number[],
  half: (k: number) => number,
  middle: Attributes,
  edge: Attributes = {},
): VariableLayout[] {
  const bounds = chosen.map((k) => [half(k), half(k + 1)]);
  const means = bounds.map(([upper, lower]) => (upper + lower) / 2);
  return [doubles(name, ["lev"], middle, means), doubles(`${name}_bnds`, ["lev", "bnds"], edge, bounds.flat())];
}

export function pressureAxis(levels: Levels, chosen: readonly number[]): Coordinate {
  const variables = bounded("lev", chosen, (k) => levels.half(k) / 100, { ...PRESSURE, bounds: "lev_bnds" });
  return { dimensions: { lev: chosen.length, bnds: 2 }, variables };
}

/**
 * cdo takes one level's lower bound for the next one's upper bound, and puts the level midway between them. Where
 * levels are left out, it gets edges of its own, counted up from the ground so that each midpoint is the true level.
 */
function edgesForCdo(name: string, chosen: readonly number[], half: ArrayLike<number>, units: string): VariableLayout {
  const edges = [half[half.length - 1]];
  for (const k of chosen.toReversed()) edges.unshift(half[k] + half[k + 1] - edges[0]);
  const attributes = { long_name: `values centred on ${name} for cdo; the layers' bounds are ${name}_bnds`, units };
  const pairs = chosen.flatMap((_, i) => [edges[i], edges[i + 1]]);
  return { ...doubles(`${name}_cdo`, ["lev", "bnds"], attributes, pairs), optional: true };
}

/** p = ap + b ps; the file must also have ps. */
export function hybridAxis(levels: Levels, chosen: readonly number[]): Coordinate {
  const shared = { standard_name: "atmosphere_hybrid_sigma_pressure_coordinate", units: "1" };
  const middle = {
    ...shared,
    long_name: "hybrid sigma-pressure coordinate",
    positive: "down",
    axis: "Z",
    formula_terms: "ap: ap b: b ps: ps",
    bounds: "lev_bnds",
    reference_pressure: [levels.surface],
  };
  const skips = chosen.some((k, i) => k !== chosen[0] + i);
  const edge = { ...shared, formula_terms: skips ? "ap: ap_cdo b: b_cdo ps: ps" : "ap: ap_bnds b: b_bnds ps: ps" };
  const a = { long_name: "pressure part of the hybrid coordinate", units: "Pa" };
  const b = { long_name: "sigma part of the hybrid coordinate", units: "1" };
  return {
    dimensions: { lev: chosen.length, bnds: 2 },
    variables: [
      ...bounded("lev", chosen, (k) => levels.half(k) / levels.surface, middle, edge),
      ...bounded("ap", chosen, (k) => levels.a[k], { ...a, bounds: skips ? "ap_bnds" : undefined }, a),
      ...bounded("b", chosen, (k) => levels.b[k], { ...b, bounds: skips ? "b_bnds" : undefined }, b),
      ...(skips ? [edgesForCdo("ap", chosen, levels.a, "Pa"), edgesForCdo("b", chosen, levels.b, "1")] : []),
    ],
  };
}

/** No date and no rank count goes in, so equal jobs give equal files. */
export function cfLayout(
  title: string,
  axes: readonly (Coordinate | undefined)[],
  variables: readonly VariableLayout[],
  attributes: Attributes = {},
): Layout {
  return {
    dimensions: Object.assign({}, ...axes.map((axis) => axis?.dimensions)),
    attributes: { Conventions: "CF-1.8", title, source: "BOB in TypeScript (bob-model)", ...attributes },
    variables: [...axes.flatMap((axis) => axis?.variables ?? []), ...variables],
  };
}
