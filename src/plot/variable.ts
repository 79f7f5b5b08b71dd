// A variable of one of the model's files, by day and level. What is not there is refused with a list of what is.

import { mean } from "d3-array";
import { nearestIndex, tabulate } from "../base/arrays.js";
import { type Dataset, type DataVariable, daysOf, numberAttribute, textAttribute } from "../base/dataset.js";
import { badInput, suggest } from "../base/errors.js";
import { abridged, short } from "../base/format.js";
import { FILL_VALUE, readUnpacked } from "../base/packing.js";
import { DEGREE } from "../grid/grid.js";
import { Lattice } from "../grid/lattice.js";

/** A day typed to two decimals finds its record. */
export function isSameDay(a: number, b: number): boolean {
  return Math.abs(a - b) < 0.006;
}

/** The names of the variables that have this dimension. */
export function namesAlong(dataset: Dataset, dimension: string): string[] {
  return [...dataset.variables.values()]
    .filter(
      ({ name, dimensions }) =>
        name !== dimension && !/_bnds$|^cell_area$/.test(name) && dimensions.includes(dimension),
    )
    .map(({ name }) => name);
}

export function refuseVariable(path: string, name: string, names: readonly string[]): never {
  return badInput(
    `${path} has no variable "${name}" for this picture. ${suggest(name, names, `It has ${abridged(names, 40)}.`)}`,
  );
}

export class PlotVariable {
  readonly description: string;
  readonly units: string;
  /** Empty if it has no time. */
  readonly days: readonly number[];
  /** In hPa, or layer numbers; empty if it has no levels. */
  readonly levels: readonly number[];
  readonly hasPressures: boolean;
  private readonly variable: DataVariable;

  /** `along` is a dimension that the variable must have. */
  constructor(
    readonly dataset: Dataset,
    readonly name: string,
    along: string,
  ) {
    const variable = dataset.variables.get(name);
    if (!variable || !namesAlong(dataset, along).includes(name))
      refuseVariable(dataset.path, name, namesAlong(dataset, along));
    if (!/^(time,)?(lev,)?(lat,lon|lat|n)$/.test(variable.dimensions.join())) {
      badInput(
        `${dataset.path}: ${name} has the dimensions ${variable.dimensions.join(", ")}. Only the model's own layout can be drawn.`,
      );
    }
    const axis = variable.dimensions.includes("lev") ? dataset.variables.get("lev") : undefined;
    const surface = axis && numberAttribute(axis, "reference_pressure");
    this.variable = variable;
    this.description = textAttribute(variable, "long_name") ?? name;
    this.units = textAttribute(variable, "units") ?? "";
    this.days =
      variable.dimensions[0] === "time" ? [...(daysOf(dataset) ?? tabulate(variable.shape[0], (i) => i))] : [];
    this.levels = [...(axis?.read() ?? [])].map((level) => (surface ? (level * surface) / 100 : level));
    this.hasPressures = !!axis && (!!surface || textAttribute(axis, "units") === "hPa");
    if (variable.shape[0] === 0) badInput(`${dataset.path} has no record yet.`);
  }

  coordinate(name: string): number[] {
    return [
      ...(this.dataset.variables.get(name)?.read() ?? badInput(`${this.dataset.path} has no coordinate ${name}.`)),
    ];
  }

  /** The last by default. */
  record(day: number | undefined): number {
    if (day === undefined || this.days.length === 0) return Math.max(0, this.days.length - 1);
    const index = nearestIndex(this.days, day);
    if (isSameDay(this.days[index], day)) return index;
    return badInput(
      `${this.dataset.path} has no day ${short(day, 6)}. The nearest is ${short(this.days[index], 6)}, of ${abridged(this.days.map((each) => short(each, 6)))}.`,
    );
  }

  /** The lowest by default. */
  level(wanted: number | undefined): number {
    if (wanted === undefined || (this.levels.length === 0 && wanted === 1)) return Math.max(0, this.levels.length - 1);
    const index = nearestIndex(this.levels, wanted);
    if (Math.abs(this.levels[index] - wanted) <= 2e-3 * wanted) return index;
    const has =
      this.levels.length > 0
        ? `It has ${abridged(
            this.levels.map((level) => short(level)),
            40,
          )}${this.hasPressures ? " hPa" : ""}.`
        : "It has a single level, so leave out --level.";
    return badInput(`${this.name} in ${this.dataset.path} has no level ${wanted}. ${has}`);
  }

  /** Empty if it has no levels. A hybrid level has that pressure only where the surface pressure is the usual one. */
  levelName(level: number): string {
    if (this.levels.length === 0) return "";
    const hybrid = this.dataset.variables.has("ap");
    return this.hasPressures
      ? `${hybrid ? "model level near " : ""}${short(this.levels[level])} hPa`
      : `layer ${this.levels[level]}`;
  }

  read(record: number, level: number): Float64Array {
    const values = readUnpacked(
      this.variable,
      ...(this.days.length > 0 ? [record] : []),
      ...(this.levels.length > 0 ? [level] : []),
    );
    // Gaps that the file declares, as under the ground, are drawn grey.
    return numberAttribute(this.variable, "_FillValue") === FILL_VALUE || values.every(Number.isFinite)
      ? values
      : badInput(`${this.dataset.path}: ${this.name} has a NaN or missing values in record ${record + 1}.`);
  }

  /** Rising, in degrees. */
  latitudes(): number[] {
    return this.coordinate("lat").sort((a, b) => a - b);
  }

  /** By rising latitude, over the points that are not missing. */
  zonalMean(record: number, level: number): number[] {
    return this.rows(record, level).map((row) => mean(row) ?? Number.NaN);
  }

  lattice(record: number, level: number): Lattice {
    const rows = this.rows(record, level);
    const values = new Float64Array(rows.length * rows[0].length);
    for (const [j, row] of rows.entries()) values.set(row, j * row.length);
    const [lons, lats] = [this.coordinate("lon"), this.latitudes()].map((degrees) =>
      degrees.map((value) => value * DEGREE),
    );
    return new Lattice(values, lons, lats, this.name === "u" || this.name === "v");
  }

  /** From south to north. */
  rows(record: number, level: number): Float64Array[] {
    const lats = this.coordinate("lat");
    const values = this.read(record, level);
    const length = values.length / lats.length;
    const rows = lats.map((_, j) => values.subarray(j * length, (j + 1) * length));
    return lats[0] > lats[1] ? rows.reverse() : rows;
  }
}
