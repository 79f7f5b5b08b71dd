import { log } from "../../kernels/functions.kernel.js";
import { type Int, type Lanes, max, min, points, type Row } from "../../kernels/language.js";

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
  for (const i of points(out)) out[i] = blended(level, i);
}

export function logPressureOf(out: Row, ps: Row, a: number, b: number): void {
  for (const i of points(out)) out[i] = log(a + b * ps[i]);
}

/** Linear in ln p between two of the file's levels, at the points that lie under `from`. */
export function interpolateRecords(
  out: Row,
  logPressure: Row,
  upper: Blended,
  lower: Blended,
  { from, top, depth }: { readonly from: number; readonly top: number; readonly depth: number },
): void {
  for (const i of points(out)) {
    const [high, low] = [blended(upper, i), blended(lower, i)];
    const value = high + min(1, max(0, (logPressure[i] - top) * (1 / depth))) * (low - high);
    out[i] = logPressure[i] < from ? out[i] : value;
  }
}
