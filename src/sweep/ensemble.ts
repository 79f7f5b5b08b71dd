// ensemble.nc: the mean and the spread of the members' histories, and how the spread grows.

import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { sum, tabulate } from "../base/arrays.js";
import { type Dataset, type DataVariable, daysOf, textAttribute, UNLIMITED } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { log } from "../base/math.js";
import { FILL_VALUE, readUnpacked } from "../base/packing.js";
import { RESULT_FILES } from "../engine/output.js";
import { ENSEMBLE_PARTS } from "../io/ensemble-file.js";
import { ownPartial, shown } from "../io/files.js";
import type { Layout, VariableLayout } from "../io/netcdf/layout.js";
import { openClassic } from "../io/netcdf/reader.js";
import { encode, type WritableType } from "../io/netcdf/types.js";
import { NetcdfWriter } from "../io/netcdf/writer.js";
import { jobOf } from "./members.js";
import { differingKeys, type Family, familiesAlong, isDone, type Studied } from "./study.js";

/** Members that differ only in their seeds, and are done. Where no seed varies, `all` makes one of them all. */
export function ensemblesOf(members: readonly Studied[], all = false): Family[] {
  const keys = differingKeys(members);
  const seeds = keys.filter((key) => /[._]seed$/.test(key));
  if (seeds.length === 0 && !all) return [];
  return familiesAlong(members, seeds.length > 0 ? seeds : keys)
    .map((family) => ({ ...family, members: family.members.filter(isDone) }))
    .filter((family) => family.members.length > 1);
}

const isMap = ({ dimensions }: DataVariable): boolean => dimensions[0] === "time" && dimensions.length > 2;
const mapsOf = ({ variables }: Dataset): DataVariable[] => [...variables.values()].filter(isMap);

function statisticsOf({ name, type, dimensions, attributes }: DataVariable): VariableLayout[] {
  const { mean, spread, rms, growth } = ENSEMBLE_PARTS;
  const [what, units] = [attributes.long_name ?? name, attributes.units];
  const map = { type: type as WritableType, dimensions };
  const curve = { type: "double" as const, dimensions: ["time"] };
  const timed = { units, cell_methods: attributes.cell_methods, _FillValue: attributes._FillValue };
  const shared = { ...timed, cell_measures: attributes.cell_measures };
  return [
    { ...map, name: name + mean, attributes: { ...shared, long_name: `ensemble mean of ${what}` } },
    { ...map, name: name + spread, attributes: { ...shared, long_name: `ensemble spread of ${what}` } },
    { ...curve, name: name + rms, attributes: { ...timed, long_name: `rms spread of ${what}` } },
    {
      ...curve,
      name: name + growth,
      attributes: { units: "day-1", long_name: `growth rate of the spread of ${what}`, _FillValue: [FILL_VALUE] },
    },
  ];
}

function layoutOf(history: Dataset, jobs: string): Layout {
  const variables = [...history.variables.values()].flatMap((variable): VariableLayout[] => {
    const { name, type, dimensions, attributes } = variable;
    if (isMap(variable)) return statisticsOf(variable);
    const terms = textAttribute(variable, "formula_terms")?.replace(/(?<=: )\w+/g, (term) =>
      mapsOf(history).some(({ name }) => name === term) ? term + ENSEMBLE_PARTS.mean : term,
    );
    const renamed = { ...attributes, formula_terms: terms };
    const values = dimensions[0] === "time" ? undefined : variable.read();
    return [{ name, type: type as WritableType, dimensions, attributes: renamed, values }];
  });
  return {
    dimensions: { ...Object.fromEntries(history.dimensions), time: UNLIMITED },
    attributes: { ...history.attributes, members: jobs },
    variables,
  };
}

function refuseUnlike([first, ...others]: readonly Dataset[]): void {
  const shapeOf = ({ variables }: Dataset): string =>
    JSON.stringify([
      [...variables.values()].filter(isMap).map(({ name, shape }) => [name, shape]),
      ["time", "lev"].map((name) => [...(variables.get(name)?.read() ?? [])]),
    ]);
  const unlike = others.find((other) => shapeOf(other) !== shapeOf(first));
  if (unlike) {
    badInput(
      `${shown(first.path)} and ${shown(unlike.path)} differ in their grids, times or variables, so they form no ensemble. Vary a seed, as --vary noise.seed=1..20.`,
    );
  }
}

/** Welford's sums, which hold one member's slice at a time. The spread is the standard deviation of a sample. */
function moments(variables: readonly DataVariable[], place: number[]): Record<"mean" | "spread", Float64Array> {
  const mean = readUnpacked(variables[0], ...place);
  const squares = new Float64Array(mean.length);
  for (let count = 2; count <= variables.length; count++) {
    const values = readUnpacked(variables[count - 1], ...place);
    for (let i = 0; i < mean.length; i++) {
      const step = values[i] - mean[i];
      mean[i] += step / count;
      squares[i] += step * (values[i] - mean[i]);
    }
  }
  return { mean, spread: squares.map((total) => Math.sqrt(total / (variables.length - 1))) };
}

/**
 * Writes a record of a variable's mean and spread. Returns the rms of the spread by area, over all levels alike,
 * or NaN if the record has no value.
 */
function writeMaps(
  file: NetcdfWriter,
  variables: readonly DataVariable[],
  record: number,
  areas: ArrayLike<number>,
): number {
  const { name, shape, type } = variables[0];
  const levels = tabulate(shape.length > 3 ? shape[1] : 1, (k) => {
    const statistics = moments(variables, shape.length > 3 ? [record, k] : [record]);
    for (const part of ["mean", "spread"] as const) {
      const stored = statistics[part].map((value) => (Number.isNaN(value) ? FILL_VALUE : value));
      file.writePiece(name + ENSEMBLE_PARTS[part], k, encode(stored, type as WritableType));
    }
    const weighted = (power: number): number =>
      sum(statistics.spread.map((value, i) => (Number.isNaN(value) ? 0 : areas[i] * (power ? value * value : 1))));
    return { squares: weighted(2), area: weighted(0) };
  });
  return Math.sqrt(sum(levels.map(({ squares }) => squares)) / sum(levels.map(({ area }) => area)));
}

function writeRecords(file: NetcdfWriter, histories: readonly Dataset[]): void {
  const [first] = histories;
  const [times, days = []] = [first.variables.get("time")?.read() ?? [], daysOf(first)];
  const bounds = first.variables.get("time_bnds");
  const areas = first.variables.get("cell_area")?.read() ?? [];
  const before = new Map<string, number>();
  for (let record = 0; record < times.length; record++) {
    for (const { name } of mapsOf(first)) {
      const variables = histories.flatMap((history) => history.variables.get(name) ?? []);
      const rms = writeMaps(file, variables, record, areas);
      const earlier = before.get(name);
      const growth = earlier && rms ? log(rms / earlier) / (days[record] - days[record - 1]) : FILL_VALUE;
      file.write(name + ENSEMBLE_PARTS.rms, [Number.isNaN(rms) ? FILL_VALUE : rms]);
      file.write(name + ENSEMBLE_PARTS.growth, [growth]);
      before.set(name, rms);
    }
    file.write("time", [times[record]]);
    if (bounds) file.write(bounds.name, bounds.read(record));
    file.endRecord();
  }
}

function isCurrent(path: string, sources: readonly string[], jobs: string): boolean {
  if (!existsSync(path) || sources.some((source) => statSync(source).mtimeMs >= statSync(path).mtimeMs)) return false;
  const stored = openClassic(path);
  stored.close();
  return textAttribute(stored, "members") === jobs;
}

/** The path of an ensemble's file, which is written unless it is up to date. */
export function ensembleFile(directory: string, { values, label, members }: Family): string {
  const path = join(directory, label ? `ensemble.${jobOf(values)}.nc` : "ensemble.nc");
  const sources = members.map((member) => join(member.directory, RESULT_FILES.history));
  const jobs = members.map(({ job }) => job).join(" ");
  if (isCurrent(path, sources, jobs)) return path;
  const histories: Dataset[] = [];
  try {
    for (const source of sources) histories.push(openClassic(source));
    refuseUnlike(histories);
    // The first gives the layout, and members that an older release ran lack the bounds.
    histories.sort((a, b) => Number(b.variables.has("time_bnds")) - Number(a.variables.has("time_bnds")));
    NetcdfWriter.replace(path, layoutOf(histories[0], jobs), (file) => writeRecords(file, histories), ownPartial(path));
  } finally {
    for (const history of histories) history.close();
  }
  return path;
}
