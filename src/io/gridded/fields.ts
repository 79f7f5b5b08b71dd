// Finds and reads the fields of a user's NetCDF file, under the names that reanalyses and models give them.

import { type Dataset, type DataVariable, readUnpacked, textAttribute } from "../../base/dataset.js";
import { badInput, suggest } from "../../base/errors.js";
import { abridged, short } from "../../base/format.js";
import { DEGREE } from "../../grid/grid.js";
import { Lattice } from "../../grid/lattice.js";
import { kindOf, latitudesOf, longitudesOf, pressuresOf, type SortedAxis } from "./axes.js";
import { type Quantity, requireConversion } from "./units.js";

export interface Role {
  readonly quantity: Quantity;
  readonly standardNames: readonly string[];
  readonly names: readonly string[];
}

export const ROLES = {
  u: { quantity: "speed", standardNames: ["eastward_wind"], names: ["u", "ua", "uwnd", "ugrd", "ucomp", "uwind"] },
  v: { quantity: "speed", standardNames: ["northward_wind"], names: ["v", "va", "vwnd", "vgrd", "vcomp", "vwind"] },
  vor: {
    quantity: "rate",
    standardNames: ["atmosphere_relative_vorticity", "atmosphere_upward_relative_vorticity"],
    names: ["vor", "vo", "vort", "vorticity", "zeta"],
  },
  div: { quantity: "rate", standardNames: ["divergence_of_wind"], names: ["div", "d", "divergence"] },
  h: {
    quantity: "height",
    standardNames: ["geopotential_height", "geopotential"],
    names: ["h", "z", "zg", "hgt", "gh", "height", "geopotential", "phi"],
  },
  temp: {
    quantity: "temperature",
    standardNames: ["air_temperature"],
    names: ["temp", "t", "ta", "air", "tmp", "temperature"],
  },
  ps: { quantity: "pressure", standardNames: ["surface_air_pressure"], names: ["ps", "sp", "psfc"] },
  orography: {
    quantity: "height",
    standardNames: ["surface_altitude", "surface_geopotential"],
    names: ["orography", "orog", "topo", "topography", "elevation", "zs", "zsurf", "phis"],
  },
} as const satisfies Record<string, Role>;

/** The variables that have a latitude and a longitude. */
export function griddedVariables(dataset: Dataset): DataVariable[] {
  return [...dataset.variables.values()].filter(({ dimensions }) =>
    ["lat", "lon"].every((kind) => dimensions.some((dimension) => kindOf(dataset, dimension) === kind)),
  );
}

/** The best match: by both kinds of name, else by the standard name, else by the short one. */
export function findVariable(dataset: Dataset, role: Role): DataVariable | undefined {
  const variables = griddedVariables(dataset);
  const standard = variables.filter((variable) =>
    role.standardNames.includes(textAttribute(variable, "standard_name") ?? ""),
  );
  const named = role.names.flatMap((name) => variables.filter((variable) => variable.name.toLowerCase() === name));
  return named.find((variable) => standard.includes(variable)) ?? standard[0] ?? named[0];
}

export interface Reading {
  /** Counted from 1. */
  readonly record: number;
  /** Turns geopotential into height. */
  readonly gravity: number;
  /** A one-layer model reads only the levels around its pressure, in Pa: others may be masked by the ground. */
  readonly oneLayer?: boolean;
  readonly pressure?: number;
  /** Of the settings that choose these, for messages. */
  readonly section?: string;
}

const NO_LEVELS: SortedAxis = { values: [], indices: [0] };

function neededLevels(
  axis: SortedAxis,
  { oneLayer, pressure = Number.NaN, section = "data" }: Reading,
  what: string,
): SortedAxis {
  if (!oneLayer) return axis;
  const { values, indices } = axis;
  const [above, below] = [
    values.findLastIndex((p) => p <= pressure * (1 + 1e-6)),
    values.findIndex((p) => p >= pressure * (1 - 1e-6)),
  ];
  if (above < 0 || below < 0) {
    const levels = abridged(values.map((p) => String(p / 100)));
    badInput(
      `${what} has the levels ${levels} hPa. Choose a pressure among them with --${section}.pressure, or use --equations primitive.`,
    );
  }
  return { values: values.slice(above, below + 1), indices: indices.slice(above, below + 1) };
}

export function readLattice(dataset: Dataset, variable: DataVariable, quantity: Quantity, reading: Reading): Lattice {
  const { record, gravity } = reading;
  const { path } = dataset;
  const { name, dimensions, shape } = variable;
  const { scale, offset = 0 } = requireConversion(path, variable, quantity, gravity);
  const kinds = dimensions.map((dimension, axis) =>
    shape[axis] === 1 &&
    kindOf(dataset, dimension) !== "time" &&
    !(kindOf(dataset, dimension) === "pressure" && reading.pressure)
      ? "single"
      : kindOf(dataset, dimension),
  );
  const unknown = dimensions[kinds.indexOf("other")];
  if (unknown)
    badInput(
      `${path}: ${name} has the dimension ${unknown}, which is not time, pressure, latitude or longitude. Select one value of it.`,
    );
  const [lonAxis, latAxis, levelAxis, timeAxis] = (["lon", "lat", "pressure", "time"] as const).map((kind) =>
    kinds.indexOf(kind),
  );
  if (lonAxis < 0 || latAxis < 0)
    badInput(`${path}: the grid of ${name} is regional. The model needs the whole globe.`);
  if (timeAxis >= 0 && record > shape[timeAxis])
    badInput(`${path}: ${name} has ${shape[timeAxis]} time records, so data.record cannot be ${record}.`);
  const lons = longitudesOf(dataset, dimensions[lonAxis]);
  const lats = latitudesOf(dataset, dimensions[latAxis]);
  const levels =
    levelAxis < 0 ? NO_LEVELS : neededLevels(pressuresOf(dataset, dimensions[levelAxis]), reading, `${path}: ${name}`);

  const stored = timeAxis === 0 ? readUnpacked(variable, record - 1) : readUnpacked(variable);
  const stride = (axis: number): number => (axis < 0 ? 0 : shape.slice(axis + 1).reduce((a, b) => a * b, 1));
  const [lonStride, latStride, levelStride] = [lonAxis, latAxis, levelAxis].map(stride);
  const start = timeAxis > 0 ? (record - 1) * stride(timeAxis) : 0;
  const values = new Float64Array(levels.indices.length * lats.indices.length * lons.indices.length);
  let at = 0;
  for (const [k, level] of levels.indices.entries()) {
    for (const [j, lat] of lats.indices.entries()) {
      for (let i = 0; i < lons.indices.length; i++) {
        const value = stored[start + level * levelStride + lat * latStride + lons.indices[i] * lonStride];
        if (!(Math.abs(value) < 1e19)) {
          const place = `latitude ${short(lats.values[j] / DEGREE)}, longitude ${short(lons.values[i] / DEGREE)}`;
          badInput(
            `${path}: ${name} has missing values (NaN or its fill value), as at ${place}${levelAxis < 0 ? "" : `, ${levels.values[k] / 100} hPa`}. Fill them first.`,
          );
        }
        values[at++] = value * scale + offset;
      }
    }
  }
  return new Lattice(values, lons.values, lats.values, levels.values, quantity === "speed");
}

/** The variable of that name, or without one the role's, or a refusal that names the setting. */
export function chooseVariable(dataset: Dataset, name: string | undefined, role: Role, key: string): DataVariable {
  const all = griddedVariables(dataset);
  const names = all.map((variable) => variable.name);
  if (name !== undefined)
    return (
      all[names.indexOf(name)] ?? badInput(`${dataset.path} has no gridded variable ${name}. ${suggest(name, names)}`)
    );
  return (
    findVariable(dataset, role) ??
    badInput(
      `${dataset.path} has no ${role.names[0]} under a usual name. Name it with ${key}. It has ${abridged(names) || "no gridded variable"}.`,
    )
  );
}
