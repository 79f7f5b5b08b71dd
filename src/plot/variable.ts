// A variable of one of the model's files, by day and level. What is not there is refused with a list of what is.

import { max, mean } from "d3-array";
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
  if (/^(epf[yz]|utendepfd|[vw]tem|psitem)$/.test(name)) {
    badInput(
      `${path} has no variable "${name}" for this picture. --kind zonal needs it in the job's output.zonal_variables, and --kind mean in mean.variables.`,
    );
  }
  return badInput(
    `${path} has no variable "${name}" for this picture. ${suggest(name, names, `It has ${abridged(names, 40)}.`)}`,
  );
}

export class PlotVariable {
  readonly description: string;
  readonly units: string;
  /** Empty if it has no time. */
  days: readonly number[];
  /** In `levelUnits`, or layer numbers; empty if it has no levels. */
  readonly levels: readonly number[];
  readonly levelUnits?: "hPa" | "K";
  private readonly variable: DataVariable;
  /** The file's record for each of the days. */
  private records: readonly number[];
  private readonly isInPascals: boolean;
  private subtracted?: PlotVariable;
  private isAnomaly = false;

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
    const units = textAttribute(variable, "units") ?? "";
    this.isInPascals = units === "Pa" && (name === "ps" || /pressure/.test(this.description));
    this.units = this.isInPascals ? "hPa" : units;
    this.days =
      variable.dimensions[0] === "time" ? [...(daysOf(dataset) ?? tabulate(variable.shape[0], (i) => i))] : [];
    this.levels = [...(axis?.read() ?? [])].map((level) => (surface ? (level * surface) / 100 : level));
    this.levelUnits = surface
      ? "hPa"
      : (["hPa", "K"] as const).find((each) => axis && textAttribute(axis, "units") === each);
    this.records = this.days.map((_, record) => record);
    if (variable.shape[0] === 0) badInput(`${dataset.path} has no record yet.`);
  }

  /** Makes it a difference, on the days that both have. Time means may be over different days. */
  subtract(other: PlotVariable): void {
    const paths = `${this.dataset.path} and ${other.dataset.path}`;
    const points = (each: PlotVariable): number[] => [
      ...each.levels,
      ...each.latitudes(),
      ...(each.variable.dimensions.includes("lon") ? each.coordinate("lon") : []),
    ];
    const [own, others] = [points(this), points(other)];
    if (own.length !== others.length || own.some((value, i) => Math.abs(value - others[i]) > 1e-5 * Math.abs(value)))
      badInput(`--minus: ${paths} have ${this.name} on different grids or levels. Give jobs that share them.`);
    if (this.units !== other.units) badInput(`--minus: ${paths} have ${this.name} in different units.`);
    this.subtracted = other;
    if (this.days.length === 0 || this.dataset.variables.has("time_bnds")) return;
    this.records = this.records.filter((record) => other.days.some((day) => Math.abs(day - this.days[record]) < 1e-5));
    this.days = this.records.map((record) => this.days[record]);
    if (this.days.length === 0) badInput(`--minus: ${paths} have no day in common.`);
  }

  removeZonalMean(): void {
    this.isAnomaly = true;
  }

  coordinate(name: string): number[] {
    return [
      ...(this.dataset.variables.get(name)?.read() ?? badInput(`${this.dataset.path} has no coordinate ${name}.`)),
    ];
  }

  /** The last by default. */
  record(day: number | undefined): number {
    if (day === undefined || this.days.length === 0 || this.dataset.variables.has("time_bnds"))
      return Math.max(0, this.days.length - 1);
    const index = nearestIndex(this.days, day);
    if (isSameDay(this.days[index], day)) return index;
    return badInput(
      `${this.dataset.path}${this.subtracted ? ` less ${this.subtracted.dataset.path}` : ""} has no day ${short(day, 6)}. The nearest is ${short(this.days[index], 6)}, of ${abridged(this.days.map((each) => short(each, 6)))}.`,
    );
  }

  /** The lowest by default, and else the nearest. A layer's number must be exact. */
  level(wanted: number | undefined, units?: string): number {
    const { levels, levelUnits } = this;
    if (wanted === undefined && levelUnits === "K") return nearestIndex(levels, 0);
    if (wanted === undefined || (levels.length === 0 && wanted === 1)) return Math.max(0, levels.length - 1);
    if (levelUnits && (units ?? levelUnits) === levelUnits) return nearestIndex(levels, wanted);
    if (!levelUnits && levels.includes(wanted)) return levels.indexOf(wanted);
    const has =
      this.levels.length > 0
        ? `It has ${abridged(
            this.levels.map((level) => short(level)),
            40,
          )}${levelUnits ? ` ${levelUnits}` : ""}.`
        : "It has a single level, so leave out --level.";
    return badInput(`${this.name} in ${this.dataset.path} has no level ${wanted}${units ? ` ${units}` : ""}. ${has}`);
  }

  /** Empty if it has no levels. A hybrid level has that pressure only where the surface pressure is the usual one. */
  levelName(level: number): string {
    if (this.levels.length === 0) return "";
    const hybrid = this.levelUnits === "hPa" && this.dataset.variables.has("ap");
    return this.levelUnits
      ? `${hybrid ? "model level near " : ""}${short(this.levels[level])} ${this.levelUnits}`
      : `layer ${this.levels[level]}`;
  }

  read(record: number, level: number): Float64Array {
    const own = this.stored(record, level).map((value) => (this.isInPascals ? value / 100 : value));
    const other = this.subtracted?.read(this.subtracted.record(this.days[record]), level);
    const values = other ? own.map((value, i) => value - other[i]) : own;
    if (!this.isAnomaly) return values;
    const length = this.coordinate("lon").length;
    const means = tabulate(values.length / length, (j) => mean(values.subarray(j * length, (j + 1) * length)) ?? 0);
    const anomaly = values.map((value, i) => value - means[Math.floor(i / length)]);
    // What is left of a zonal field is the round-off of a single.
    const [left = 0, whole = 0] = [anomaly, values].map((each) => max(each, Math.abs));
    return left > 2e-7 * whole ? anomaly : anomaly.map((value) => 0 * value);
  }

  private stored(record: number, level: number): Float64Array {
    const values = readUnpacked(
      this.variable,
      ...(this.days.length > 0 ? [this.records[record]] : []),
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
