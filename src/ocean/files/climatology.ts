// The fields of an atlas or a climatology, read as they come: with gaps on land, on their own axes and in their own units.

import { extremes, remembered, tabulate } from "../../base/arrays.js";
import { type Dataset, type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput, suggest } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { readUnpacked } from "../../base/packing.js";
import { coordinateOf, kindOf } from "../../io/gridded/axes.js";
import type { Basin } from "../mesh/basin.js";
import { STAGGERS, type Stagger } from "../mesh/geometry.js";
import { type Lattice, NEIGHBOURS } from "../mesh/lattice.js";
import { ROLES, type RoleName, refuseKelvins } from "../settings/roles.js";
import { mapsOf } from "./map-file.js";

const MONTHS = 12;

/** A field of a file, in the model's units. */
export interface Source {
  /** The file and the variable, for messages. */
  readonly what: string;
  /** One, or one for each month. */
  readonly records: number;
  /** Of its levels, rising; m. Empty if it has none. */
  readonly depths: readonly number[];
  /** On the lattice, with the gaps filled from beside them. Nothing if it is all gaps. */
  map(basin: Basin, stagger: Stagger, record: number, level?: number): Float64Array | undefined;
}

/** Each gap takes the value of the nearest point that has one. */
function filled(lattice: Lattice, values: Float64Array): Float64Array | undefined {
  const front = [...values.keys()].filter((point) => !Number.isNaN(values[point]));
  for (const point of front) {
    const [i, j] = lattice.indexOf(point);
    for (const [di, dj] of NEIGHBOURS) {
      const next = lattice.numberOf(i + di, j + dj);
      if (next < 0 || !Number.isNaN(values[next])) continue;
      values[next] = values[point];
      front.push(next);
    }
  }
  return front.length > 0 ? values : undefined;
}

function findVariable(
  datasets: readonly Dataset[],
  role: RoleName,
  named: string | undefined,
): [Dataset, DataVariable] | undefined {
  const all = datasets.flatMap((dataset) =>
    [...dataset.variables.values()]
      .filter(({ shape }) => shape.length > 1)
      .map((variable): [Dataset, DataVariable] => [dataset, variable]),
  );
  const called = (name: string): [Dataset, DataVariable] | undefined =>
    all.find(([, variable]) => variable.name.toLowerCase() === name.toLowerCase());
  if (named)
    return (
      called(named) ??
      badInput(
        `data.names.${role}: ${datasets[0].path} has no ${named}. ${suggest(
          named,
          all.map(([, { name }]) => name),
        )}`,
      )
    );
  const { names, standardName } = ROLES[role];
  return (
    names.split(" ").map(called).find(Boolean) ??
    all.find(([, variable]) => standardName.test(textAttribute(variable, "standard_name") ?? ""))
  );
}

/** Positive down, in metres; nothing if the dimension is no depth. */
function depthsAlong(dataset: Dataset, dimension: string): number[] | undefined {
  const coordinate = coordinateOf(dataset, dimension);
  const units = (coordinate && textAttribute(coordinate, "units")?.toLowerCase()) ?? "";
  const isDepth = /^(c?m|(centi)?met(er|re)s?|d(eci)?bars?)$/.test(units) || /depth|^z|^lev/i.test(dimension);
  if (!coordinate || kindOf(dataset, dimension) === "time" || !isDepth) return undefined;
  return [...readUnpacked(coordinate)].map((value) => Math.abs(value) * (units.startsWith("c") ? 0.01 : 1));
}

export function findSource(
  datasets: readonly Dataset[],
  role: RoleName,
  named: string | undefined,
): Source | undefined {
  const [dataset, variable] = findVariable(datasets, role, named) ?? [];
  if (!dataset || !variable) return undefined;
  const [what, units] = [`${dataset.path}: ${variable.name}`, textAttribute(variable, "units") ?? ""];
  const bare = units.toLowerCase().replace(/[\s_^*.]/g, "");
  const [, scale, offset = 0] =
    ROLES[role].units.find(([pattern]) => pattern.test(bare)) ??
    badInput(`${what} has the unknown units "${units}". Give it ${ROLES[role].unitsName}.`);
  const isUpward =
    /upward/.test(textAttribute(variable, "standard_name") ?? "") || textAttribute(variable, "positive") === "up";
  const leading = variable.dimensions.slice(0, -2);
  const vertical = leading.findIndex((dimension) => depthsAlong(dataset, dimension));
  const depths = vertical < 0 ? [] : (depthsAlong(dataset, leading[vertical]) ?? []);
  const order = [...depths.keys()].sort((a, b) => depths[a] - depths[b]);
  const timed = leading.findIndex((_, n) => n !== vertical && variable.shape[n] > 1);
  return {
    what,
    records: variable.shape[timed] ?? 1,
    depths: order.map((n) => depths[n]),
    map({ geometry, lattice }, stagger, record, level = 0) {
      const raw = mapsOf(dataset, variable, geometry, { stagger, leastShare: 1e-9 })(
        ...leading.map((_, n) => (n === timed ? record : n === vertical ? order[level] : 0)),
      );
      const values = filled(
        lattice,
        raw.map((value) => (isUpward ? -scale : scale) * value + offset),
      );
      if (values && ROLES[role].unitsName === "degC") refuseKelvins(what, extremes(values)[1]);
      return values;
    },
  };
}

export function requireSource(dataset: Dataset, role: RoleName, named: string | undefined): Source {
  const { noun, names } = ROLES[role];
  return (
    findSource([dataset], role, named) ??
    badInput(
      `${dataset.path} has no ${noun}, such as ${names.split(" ")[0]}. Name its variable with data.names.${role}.`,
    )
  );
}

/** A forcing's maps: one, or one for each month from January. Of a field with levels it takes the top one. */
export function monthlyMaps(source: Source, basin: Basin, stagger: Stagger): Float64Array[] {
  if (source.records !== 1 && source.records !== MONTHS)
    badInput(
      `${source.what} has ${source.records} records. Give one, or the ${MONTHS} months of a year, as cdo ymonmean makes them.`,
    );
  return tabulate(
    source.records,
    (record) => source.map(basin, stagger, record) ?? badInput(`${source.what} has no value in the domain.`),
  );
}

/** The first record at those depths, by linear interpolation. Under its last level with any value it stays as there. */
export function atDepths(source: Source, basin: Basin, depths: readonly number[]): (k: number) => Float64Array {
  const level: (n: number) => Float64Array = remembered((n) => {
    if (n < 0) badInput(`${source.what} has no value in the domain down to ${short(source.depths[0] ?? 0)} m.`);
    return source.map(basin, STAGGERS.centre, 0, n) ?? level(n - 1);
  });
  return (k) => {
    const upper = Math.max(
      0,
      source.depths.findLastIndex((depth) => depth <= depths[k]),
    );
    const share =
      Math.max(0, (depths[k] - source.depths[upper]) / (source.depths[upper + 1] - source.depths[upper])) || 0;
    const [above, below] = [level(upper), level(share > 0 ? upper + 1 : upper)];
    return above.map((value, point) => value + share * (below[point] - value));
  };
}
