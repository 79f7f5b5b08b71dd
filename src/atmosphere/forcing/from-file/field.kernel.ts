import { log } from "../../../kernels/functions.kernel.js";
import { type Int, type Lanes, max, min, points, type Row } from "../../../kernels/language.js";

/** A level of two records, and the share of the second. */
export interface Blended {
  readonly before: Row;
  readonly after: Row;
  readonly weight: number;
}

function blended({ before, after, weight }: Blended, i: Int): Lanes {
  return before[i] + weight * (after[i] - before[i]);
}

export function blendRecords(out: Row, level: Blended): void {
  "differentiable";
  for (const i of points(out)) out[i] = blended(level, i);
}

/** p = a + b p_s */
export interface HybridLevel {
  readonly a: number;
  readonly b: number;
}

export function logPressureOf(out: Row, ps: Row, { a, b }: HybridLevel): void {
  "differentiable";
  for (const i of points(out)) out[i] = log(a + b * ps[i]);
}

/** Linear in ln p between two of the file's levels. Points above the upper one keep their values, unless `isFirst`. */
export function interpolateRecords(
  out: Row,
  logPressure: Row,
  upper: Blended,
  lower: Blended,
  top: Row,
  bottom: Row,
  isFirst: boolean,
): void {
  "differentiable";
  for (const i of points(out)) {
    const [high, low] = [blended(upper, i), blended(lower, i)];
    const value = high + min(1, max(0, (logPressure[i] - top[i]) / (bottom[i] - top[i]))) * (low - high);
    if (isFirst) out[i] = value;
    else out[i] = logPressure[i] < top[i] ? out[i] : value;
  }
}
