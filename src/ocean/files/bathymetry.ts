// The depths of a user's file of heights or depths.

import { extremes, sum } from "../../base/arrays.js";
import { type Dataset, type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { conversionOf } from "../../io/gridded/units.js";
import type { Geometry } from "../mesh/geometry.js";
import { mapsOf } from "./map-file.js";

/** The Earth's deepest trench, and its highest plateau; m. */
const [DEEPEST, HIGHEST_LAND] = [11_100, 2500];

const DEPTH = /depth|^h$|^ht$/i;
const HEIGHT = /elev|alti|height|topo|orog|relief|^(z|zs|rose|band1)$/i;

function cluesOf(variable: DataVariable): string[] {
  return [variable.name, textAttribute(variable, "standard_name") ?? ""];
}

function bottomIn({ path, variables }: Dataset): DataVariable {
  const maps = [...variables.values()].filter(
    ({ name, shape }) =>
      shape.length > 1 &&
      shape.slice(0, -2).every((length) => length === 1) &&
      !/bnds|bounds|area|mask|^(nav_)?l(on|at)/i.test(name),
  );
  const named = maps.filter((variable) =>
    cluesOf(variable).some((clue) => DEPTH.test(clue) || HEIGHT.test(clue) || /bathy/i.test(clue)),
  );
  const [bottom, other] = named.length > 0 ? named : maps;
  if (bottom && !other) return bottom;
  return badInput(
    `${path} must have one map of heights or depths, and has ${maps.map(({ name }) => name).join(", ") || "none"}. Keep one, as with cdo selname.`,
  );
}

/** 1 for depths and −1 for heights, if the file says which it holds. */
function statedSign(variable: DataVariable): number | undefined {
  const positive = textAttribute(variable, "positive")?.toLowerCase();
  const says = (pattern: RegExp): boolean => cluesOf(variable).some((clue) => pattern.test(clue));
  return positive === "down" || (!positive && says(DEPTH)) ? 1 : positive === "up" || says(HEIGHT) ? -1 : undefined;
}

/** On the lattice, in metres. Land is NaN or not positive. */
export function readDepths(dataset: Dataset, geometry: Geometry, gravity: number): Float64Array {
  const variable = bottomIn(dataset);
  const [what, units] = [`${dataset.path}: ${variable.name}`, textAttribute(variable, "units") || "m"];
  const toMetres = `Convert it to metres, as with cdo mulc,0.3048, and give it the units m.`;
  if (/^(ft|f(ee|oo)t)\b/i.test(units)) badInput(`${what} is in feet. ${toMetres}`);
  const { scale } =
    conversionOf(units, "height", gravity) ?? badInput(`${what} has the unknown units "${units}". Give it metres.`);
  const values = mapsOf(dataset, variable, geometry)(...variable.shape.slice(2).map(() => 0));
  const sign = statedSign(variable) ?? (sum(values.filter(Number.isFinite)) < 0 ? -1 : 1);
  const depths = values.map((value) => sign * scale * value);
  const [sea, land] = [depths.filter((depth) => depth > 0), depths.filter((depth) => depth < 0)];
  if (land.length > sea.length && (sea.length === 0 || -sum(land) > HIGHEST_LAND * land.length)) {
    const [kind, other] = sign > 0 ? ["depths, positive down", "up"] : ["heights, negative in the sea", "down"];
    badInput(
      `${what} is taken as ${kind}, and the domain would be ${sea.length > 0 ? "mostly high" : "all"} land. If its sign is wrong, give it the attribute positive = "${other}"; or move the domain.`,
    );
  }
  const [, deepest] = extremes(sea);
  if (deepest > DEEPEST)
    badInput(`${what} reaches ${short(deepest)} m, deeper than any trench. Is it in feet? ${toMetres}`);
  return depths;
}
