// From stored numbers to the values that they stand for, by the rules of CF (sections 2.5.1 and 8.1).

import { type DataVariable, isFloating, numberAttribute, textAttribute } from "./dataset.js";

/** NetCDF's own mark of a missing value, the same number as a single and as a double. */
export const FILL_VALUE = 9.969209968386869e36;

/** What a place holds that was never written. Bytes have no such value. */
const DEFAULT_FILLS: Readonly<Record<string, number>> = {
  short: -32767,
  ushort: 65535,
  int: -2147483647,
  uint: 4294967295,
  int64: -(2 ** 63),
  float: FILL_VALUE,
  double: FILL_VALUE,
};
const UNSIGNED_SPANS: Readonly<Record<string, number>> = { byte: 2 ** 8, short: 2 ** 16, int: 2 ** 32 };

export class Packing {
  private readonly scale: number;
  private readonly offset: number;
  /** Added to a negative number of a type that is meant to be unsigned. */
  private readonly wrap: number;
  private readonly marks: Float64Array;
  private readonly least: number;
  private readonly most: number;

  constructor(variable: DataVariable) {
    const { type, attributes } = variable;
    this.scale = numberAttribute(variable, "scale_factor") ?? 1;
    this.offset = numberAttribute(variable, "add_offset") ?? 0;
    this.wrap = /^true$/i.test(textAttribute(variable, "_Unsigned") ?? "") ? (UNSIGNED_SPANS[type] ?? 0) : 0;
    const numbers = (name: string): number[] => {
      const given = attributes[name];
      const values = typeof given === "string" ? [Number.parseFloat(given)].filter(Number.isFinite) : (given ?? []);
      return values.map((value) => (type === "float" ? Math.fround(value) : value < 0 ? value + this.wrap : value));
    };
    const [fill = DEFAULT_FILLS[this.wrap ? `u${type}` : type]] = numbers("_FillValue");
    this.marks = Float64Array.from([fill, ...numbers("missing_value")]);

    const [low = numbers("valid_min")[0], high = numbers("valid_max")[0]] = numbers("valid_range");
    const bounds = [low ?? Number.NEGATIVE_INFINITY, high ?? Number.POSITIVE_INFINITY];
    // NCEP's older files give the range of packed integers in the unpacked units, as floating-point numbers.
    const isUnpacked =
      !/float|double/.test(type) &&
      ["valid_range", "valid_min", "valid_max"].some((name) => isFloating(attributes[name]));
    const slack = Math.sign(this.scale) / 2;
    const stored = isUnpacked
      ? bounds.map((bound, side) => (bound - this.offset) / this.scale + (side ? slack : -slack))
      : bounds;
    [this.least, this.most] = [Math.min(...stored), Math.max(...stored)];
  }

  /** NaN where it is missing. */
  unpack(given: number): number {
    const stored = given < 0 ? given + this.wrap : given;
    if (stored < this.least || stored > this.most) return Number.NaN;
    for (let i = 0; i < this.marks.length; i++) if (stored === this.marks[i]) return Number.NaN;
    return stored * this.scale + this.offset;
  }
}

export function readUnpacked(variable: DataVariable, ...leading: number[]): Float64Array {
  const [packing, values] = [new Packing(variable), variable.read(...leading)];
  for (let i = 0; i < values.length; i++) values[i] = packing.unpack(values[i]);
  return values;
}
