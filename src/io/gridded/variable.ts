// A user's variable with a latitude and a longitude: what each of its dimensions is, and which part is wanted.

import { type Dataset, type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { abridged, short } from "../../base/format.js";
import { readUnpacked } from "../../base/packing.js";
import { type AxisKind, coordinateOf, kindOf, latitudesOf, longitudesOf, type SortedAxis } from "./axes.js";
import { dateAt } from "./times.js";
import { conversionOf } from "./units.js";
import { statedPressure, type Vertical, verticalOf } from "./vertical.js";

/** What a user says of a set of files. */
export interface ReadingOptions {
  /** The section of the settings that holds these, for messages. */
  readonly section: string;
  /** By field. */
  readonly names?: Readonly<Record<string, string | undefined>>;
  readonly units?: Readonly<Record<string, string | undefined>>;
  /** By dimension, counted from 1. */
  readonly select?: Readonly<Record<string, number>>;
}

export class GriddedVariable {
  readonly name: string;
  /** The file and the variable, for messages. */
  readonly what: string;
  /** By dimension. One that the user has picked from is "other", but for a level. */
  readonly kinds: readonly AxisKind[];

  constructor(
    readonly dataset: Dataset,
    readonly stored: DataVariable,
    readonly choices: ReadingOptions,
  ) {
    this.name = stored.name;
    this.what = `${dataset.path}: ${stored.name}`;
    const kinds = stored.dimensions.map((dimension, axis): AxisKind => {
      const kind = kindOf(dataset, dimension);
      const isPicked = choices.select?.[dimension] !== undefined;
      if (kind === "level" && (isPicked || stored.shape[axis] === 1))
        return this.hasPressures(dimension) ? kind : "other";
      return isPicked && kind === "time" ? "other" : kind;
    });
    // Of two times, as of a forecast's start and its step, the longer counts the records.
    const longest = (kind: AxisKind): number =>
      kinds.reduce(
        (best, each, axis) => (each === kind && !(stored.shape[best] >= stored.shape[axis]) ? axis : best),
        -1,
      );
    this.kinds = kinds.map((kind, axis) => (axis === longest(kind) ? kind : "other"));
  }

  axisOf(kind: AxisKind): number {
    return this.kinds.indexOf(kind);
  }

  get records(): number {
    return this.stored.shape[this.axisOf("time")] ?? 1;
  }

  /** 0 without levels. One at a stated pressure has 1. */
  get levelCount(): number {
    return this.stored.shape[this.axisOf("level")] ?? (statedPressure(this.dataset, this.stored) ? 1 : 0);
  }

  /** The dimensions of which the user has yet to pick an index. */
  get unpicked(): string[] {
    const { dimensions, shape } = this.stored;
    return dimensions.filter(
      (dimension, axis) => this.kinds[axis] === "other" && shape[axis] > 1 && !this.choices.select?.[dimension],
    );
  }

  vertical(): Vertical | undefined {
    const { dataset, stored, choices } = this;
    const dimension = stored.dimensions[this.axisOf("level")];
    if (dimension === undefined) {
      const pressure = statedPressure(dataset, stored);
      return pressure ? { a: [pressure], b: [0], indices: [0] } : undefined;
    }
    const key = `${choices.section}.units.level (or pick one level with ${choices.section}.select.${dimension})`;
    const all = verticalOf(dataset, dimension, choices.units?.level, key);
    const picked = all.indices.indexOf((choices.select?.[dimension] ?? 0) - 1);
    return picked < 0 ? all : { ...all, a: [all.a[picked]], b: [all.b[picked]], indices: [all.indices[picked]] };
  }

  /** The index of each dimension at a record, which counts from 1; 0 where a box will say. */
  corner(record: number): number[] {
    const { stored, choices, what } = this;
    const [dimension] = this.unpicked;
    if (dimension) {
      const values = [...(coordinateOf(this.dataset, dimension)?.read() ?? [])].map((value) => short(value));
      const length = stored.shape[stored.dimensions.indexOf(dimension)];
      badInput(
        `${what} has the dimension ${dimension}${values.length > 0 ? ` (${abridged(values)})` : ""}, which is not time, pressure, latitude or longitude. ` +
          `Pick one with ${choices.section}.select.${dimension}, counted from 1 to ${length}.`,
      );
    }
    if (record > this.records) {
      const has =
        this.axisOf("time") < 0 ? "no time axis" : `${this.records} time record${this.records === 1 ? "" : "s"}`;
      badInput(`${what} has ${has}, so ${choices.section}.record cannot be ${record}.`);
    }
    return stored.dimensions.map((name, axis) => {
      const picked = choices.select?.[name] ?? 1;
      if (picked > stored.shape[axis])
        badInput(
          `${what} has ${stored.shape[axis]} along ${name}, so ${choices.section}.select.${name} cannot be ${picked}.`,
        );
      return this.kinds[axis] === "time" ? record - 1 : this.kinds[axis] === "other" ? picked - 1 : 0;
    });
  }

  /** As 2024-01-01 06:00, if its calendar is the world's. */
  dateOf(record: number): string | undefined {
    const coordinate = coordinateOf(this.dataset, this.stored.dimensions[this.axisOf("time")] ?? "");
    return coordinate && dateAt(coordinate, record);
  }

  /** It has no longitude or only one, and stands for the whole circle. */
  get isZonalMean(): boolean {
    const { dataset, stored } = this;
    const axis = this.axisOf("lon");
    if (stored.shape[axis] > 1) return false;
    // CF lists several dimensions as "lon: time: mean", and nco as "lon, time: mean".
    if (/\blon(gitude)?([:,] *\w+)*?: *mean/.test(textAttribute(stored, "cell_methods") ?? "")) return true;
    // cdo zonmean says nothing, but leaves a longitude of 0 without bounds.
    const coordinate = axis < 0 ? undefined : coordinateOf(dataset, stored.dimensions[axis]);
    return !!coordinate && !coordinate.attributes.bounds && readUnpacked(coordinate)[0] === 0;
  }

  get longitudes(): SortedAxis {
    if (this.isZonalMean) return { values: [0], indices: [0] };
    return longitudesOf(this.dataset, this.stored.dimensions[this.axisOf("lon")]);
  }

  latitudes(mayLackCaps?: boolean): SortedAxis {
    return latitudesOf(this.dataset, this.stored.dimensions[this.axisOf("lat")], mayLackCaps);
  }

  private hasPressures(dimension: string): boolean {
    const coordinate = coordinateOf(this.dataset, dimension);
    if (!coordinate) return false;
    const units = this.choices.units?.level ?? textAttribute(coordinate, "units");
    return !!coordinate.attributes.formula_terms || !!conversionOf(units ?? "", "pressure", 1);
  }
}

/** Those with a latitude and a longitude, and zonal means. */
export function griddedVariables(dataset: Dataset, choices: ReadingOptions): GriddedVariable[] {
  return [...dataset.variables.values()]
    .filter((stored) => !/_(bnds|bounds)$|^cell_area$/.test(stored.name))
    .map((stored) => new GriddedVariable(dataset, stored, choices))
    .filter((variable) => variable.kinds.includes("lat") && (variable.kinds.includes("lon") || variable.isZonalMean));
}
