import { tabulate } from "../base/arrays.js";
import { short } from "../base/format.js";
import { log } from "../base/math.js";

export const MAX_LEVELS = 200;

export interface LayerShape {
  readonly logRatio: number;
  readonly alpha: number;
  /** Whether they are the same at every surface pressure, as on sigma levels. That saves most of the work. */
  readonly isRigid: boolean;
}

/** Layers between half levels at the pressures a + b p_s, top first. Pressure levels have b = 0. */
export class Levels {
  readonly count: number;

  constructor(
    /** Pa */
    readonly a: readonly number[],
    readonly b: readonly number[],
    /** The p_s meant where none is given, Pa. */
    readonly surface: number,
  ) {
    this.count = a.length - 1;
  }

  /** Layers of a one-layer model: all of them lie at the surface pressure. */
  static uncoupled(count: number, surface: number): Levels {
    return new Levels(Array(count + 1).fill(surface), Array(count + 1).fill(0), surface);
  }

  /** Whether they make a column, and are not layers each on its own. */
  get areCoupled(): boolean {
    return this.thickness(0) > 0;
  }

  /** The pressure at the top of layer k. */
  half(k: number, ps: number = this.surface): number {
    return this.a[k] + this.b[k] * ps;
  }

  /** The pressure in the middle of layer k. */
  full(k: number, ps: number = this.surface): number {
    return (this.half(k, ps) + this.half(k + 1, ps)) / 2;
  }

  /** p/p_s in the middle of layer k; on sigma levels it is the same to the bit for every p_s. */
  sigma(k: number, ps: number = this.surface): number {
    return ((this.a[k] + this.a[k + 1]) / ps + this.b[k] + this.b[k + 1]) / 2;
  }

  thickness(k: number, ps: number = this.surface): number {
    return this.half(k + 1, ps) - this.half(k, ps);
  }

  /**
   * δ = ln(p₊/p₋) and α = 1 − δ p₋/Δp of layer k, at the usual surface pressure (Simmons and Burridge 1981).
   * For a top at zero pressure α takes its limit of 1, and δ multiplies nothing.
   */
  shape(k: number): LayerShape {
    const logRatio = this.half(k) > 0 ? log(this.half(k + 1) / this.half(k)) : 0;
    const isRigid = this.a[k] * (this.b[k + 1] - this.b[k]) === this.b[k] * (this.a[k + 1] - this.a[k]);
    return { logRatio, alpha: 1 - (logRatio * this.half(k)) / this.thickness(k), isRigid };
  }

  /** That surface pressure, or if the half levels cross under it, the lowest at which they do not. */
  possibleSurface(ps: number): number {
    const { a, b } = this;
    return Math.max(ps, ...this.map((k) => (a[k] > a[k + 1] ? (1.001 * (a[k] - a[k + 1])) / (b[k + 1] - b[k]) : 0)));
  }

  /** A value for each layer, top first. */
  map<T>(value: (k: number) => T): T[] {
    return tabulate(this.count, value);
  }
}

/** Why a user's levels do not run from the top down, if they do not. */
export function disorderOf(values: readonly number[], unit: string): string | undefined {
  const k = values.findIndex((value, index) => value <= values[index - 1]);
  if (k < 0) return undefined;
  const [value, before] = [short(values[k], 6), short(values[k - 1], 6)];
  return values[k] === values[k - 1]
    ? `${value} ${unit} is repeated. Give each level once.`
    : `the levels are out of order, with ${value} after ${before} ${unit}. List them from the top down.`;
}
