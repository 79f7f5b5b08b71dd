// A variable of one of the model's files, by day and level. What is not there is refused with a list of what is.

import { bisectRight, extent, max, mean } from "d3-array";
import { nearestIndex, tabulate } from "../base/arrays.js";
import { type Dataset, type DataVariable, daysOf, numberAttribute, textAttribute } from "../base/dataset.js";
import { badInput, suggest } from "../base/errors.js";
import { abridged, short } from "../base/format.js";
import { FILL_VALUE, readUnpacked } from "../base/packing.js";
import { spansOf, startsEmpty } from "../base/time-bounds.js";
import { DEGREE } from "../grid/grid.js";
import { Lattice } from "../grid/lattice.js";
import { bounded, type Field } from "./frame.js";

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

function isAllEmpty(dataset: Dataset, name: string): boolean {
  const variable = dataset.variables.get(name);
  return variable?.shape[0] === 1 && startsEmpty(dataset, variable);
}

/** Those of them that have a value to draw. */
export function drawableAlong(dataset: Dataset, dimension: string): string[] {
  return namesAlong(dataset, dimension).filter((name) => !isAllEmpty(dataset, name));
}

export function refuseVariable(path: string, name: string, names: readonly string[]): never {
  if (/^(epf[yz]|utendepfd|[vw]tem|psitem)$/.test(name)) {
    badInput(
      `${path} has no variable "${name}" for this picture. --kind zonal needs it in the job's output.zonal_variables, and --kind mean in mean.variables.`,
    );
  }
  return badInput(
    `${path} has no variable "${name}" for this picture. ${suggest(name, names, {}, `It has ${abridged(names, 40)}.`)}`,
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
  subtracted?: PlotVariable;
  private readonly variable: DataVariable;
  /** The file's record for each of the days. */
  private records: readonly number[];
  /** By the file's record. */
  private readonly spans?: readonly (readonly number[])[];
  private readonly isInPascals: boolean;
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
    this.spans = spansOf(dataset, variable);
    if (isAllEmpty(dataset, name))
      badInput(`${dataset.path}: ${name} is a mean since the record before, and has none yet. Run the job for longer.`);
    if (startsEmpty(dataset, variable)) this.keep((record) => record > 0);
  }

  /** The first and the last day of a mean. */
  span(record: number): readonly number[] | undefined {
    return this.spans?.[this.records[record]];
  }

  /** It is one mean over a window, which goes with any day. */
  get isWindow(): boolean {
    return this.spans?.length === 1;
  }

  /** Leaves out the days that the other lacks, as a mean lacks the start. */
  shareDays(other: PlotVariable): void {
    if (other.days.length > 0 && !other.isWindow) this.keep((record) => other.find(this.days[record]) >= 0);
  }

  /** The record of exactly that day, or −1. */
  find(day: number): number {
    const record = nearestIndex(this.days, day);
    return Math.abs(this.days[record] - day) < 1e-5 ? record : -1;
  }

  private keep(isKept: (record: number) => boolean): void {
    const kept = [...this.days.keys()].filter(isKept);
    [this.days, this.records] = [this.days, this.records].map((list) => kept.map((record) => list[record]));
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
    if (this.days.length === 0 || this.isWindow) return;
    this.shareDays(other);
    if (this.days.length === 0) badInput(`--minus: ${paths} have no day in common.`);
    this.keep((record) => {
      const [own, others] = [this.span(record), other.span(other.find(this.days[record]))];
      return !own || !others || Math.abs(own[0] - others[0]) < 1e-5;
    });
    if (this.days.length === 0)
      badInput(
        `--minus: ${paths} average ${this.name} over different intervals. Give jobs that share their intervals.`,
      );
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
    if (day === undefined || this.days.length === 0 || this.isWindow) return Math.max(0, this.days.length - 1);
    const index = nearestIndex(this.days, day);
    if (isSameDay(this.days[index], day)) return index;
    return badInput(
      `${this.dataset.path}${this.subtracted ? ` less ${this.subtracted.dataset.path}` : ""} has no ${this.spans ? `mean of ${this.name} that ends on ` : ""}day ${short(day, 6)}. The nearest is ${short(this.days[index], 6)}, of ${abridged(this.days.map((each) => short(each, 6)))}.`,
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

  /** Of longitude and latitude in radians. */
  field(record: number, level: number): Field {
    const rows = this.rows(record, level);
    const values = new Float64Array(rows.length * rows[0].length);
    for (const [j, row] of rows.entries()) values.set(row, j * row.length);
    const [lons, lats] = [this.coordinate("lon"), this.latitudes()].map((degrees) =>
      degrees.map((value) => value * DEGREE),
    );
    const isWind = /^[uv]$/.test(this.name) && !this.description.startsWith("ensemble spread");
    const lattice = new Lattice(values, lons, lats, isWind);
    const [least = 0, most = 0] = extent(values);
    const smooth = bounded((lon, lat) => lattice.at(lon, lat), least, most);
    // A cubic ripples beside a peak, and would put rain between four dry points.
    return (lon, lat) => {
      const west = Math.floor((((lon - lons[0]) / (2 * Math.PI) + 4) % 1) * lons.length);
      const north = bisectRight(lats, lat);
      const isLeast = (row?: Float64Array): boolean => row?.[west] === least && row[(west + 1) % lons.length] === least;
      return isLeast(rows[north]) && isLeast(rows[north - 1]) ? least : smooth(lon, lat);
    };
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
