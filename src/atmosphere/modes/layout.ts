// modes.nc: each mode's growth and frequency, its fields against level and latitude, and its coefficients.

import { concatenated } from "../../base/arrays.js";
import { cfLayout, latitudeAxis } from "../../io/cf.js";
import { MODE_FORMAT, MODE_NAMES } from "../../io/mode-file.js";
import type { Layout, VariableLayout } from "../../io/netcdf/layout.js";
import { componentContext, equationsOf } from "../config/settings.js";
import type { Simulation } from "../model/simulation.js";
import { nominalLevelAxis } from "../outputs/levels.js";
import type { Mode } from "./find.js";
import type { Linearised } from "./linearised.js";
import { harmonic, structureOf } from "./structure.js";
import type { ComplexVector } from "./vectors.js";

const TABLE = {
  m: { long_name: "zonal wavenumber", units: "1" },
  number: { long_name: "place among the modes of its wavenumber", units: "1" },
  growth: { long_name: "growth rate", units: "day-1" },
  frequency: { long_name: "frequency, positive eastward", units: "rad day-1" },
  converged: { long_name: "whether the iteration converged", units: "1" },
  resolved: { long_name: "whether it keeps clear of the truncation", units: "1" },
} as const;

function doubles(
  name: string,
  dimensions: string[],
  attributes: VariableLayout["attributes"],
  rows: ComplexVector[],
): VariableLayout {
  return { name, type: "double", dimensions, attributes, values: concatenated(rows) };
}

const partOf = (x: ComplexVector, part: number): ComplexVector => x.filter((_, i) => i % 2 === part);

/** Leaves the model in its basic state. */
export function modesLayout(simulation: Simulation, linear: Linearised, modes: readonly Mode[]): Layout {
  const { settings, fluid } = simulation;
  const names = [...new Set(["vor", "div", "u", "v", "psi", ...equationsOf(settings).history])];
  const structures = modes.map((mode) => structureOf(simulation, linear, mode, names));
  linear.load([], []);
  const levelAxis = nominalLevelAxis(componentContext(settings));
  const fields = names.flatMap((name) => {
    const { description, units, surface } = fluid.fields[name];
    const place = [...(levelAxis && !surface ? ["lev"] : []), "lat"];
    const [real, imaginary] = [0, 1].map((part) => structures.map(({ fields }) => partOf(fields[name], part)));
    const basic = partOf(harmonic(simulation, name, 0), 0).map((twice) => twice / 2);
    return [
      doubles(MODE_NAMES.real(name), ["mode", ...place], { long_name: `${description}, real part`, units }, real),
      doubles(
        MODE_NAMES.imaginary(name),
        ["mode", ...place],
        { long_name: `${description}, imaginary part`, units },
        imaginary,
      ),
      doubles(MODE_NAMES.basic(name), place, { long_name: `${description} of the basic state`, units }, [basic]),
    ];
  });
  const coefficients = linear.variables.map(({ name, now }) =>
    doubles(
      MODE_NAMES.coefficients(name),
      ["mode", now.count > 1 ? "lev" : "single", "n", "part"],
      { long_name: `spectral coefficients of the state's ${name}` },
      structures.map((structure) => structure.coefficients[name]),
    ),
  );
  const table = Object.entries(TABLE).map(([name, attributes]) =>
    doubles(name, ["mode"], attributes, [Float64Array.from(modes, (mode) => Number(mode[name as keyof typeof TABLE]))]),
  );
  const indices = { dimensions: { mode: modes.length, single: 1, n: settings.res + 1, part: 2 }, variables: [] };
  return cfLayout(
    settings.title,
    [indices, levelAxis, latitudeAxis(fluid.core.sphere.grid)],
    [...table, ...fields, ...coefficients],
    {
      comment:
        "A field is Re((real + i imag) exp(i (m lon - frequency t)) exp(growth t)), for a largest wind of 1 m/s.",
      format_version: [MODE_FORMAT],
      equations: settings.equations,
    },
  );
}
