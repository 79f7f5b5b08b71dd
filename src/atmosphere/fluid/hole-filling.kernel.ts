import { max, points, type Row } from "../../kernels/language.js";

/** A column's tracer mass in its positive values, and in its negative ones. */
export interface Holdings {
  readonly held: Row;
  readonly owed: Row;
}

export function addHoldings({ held, owed }: Holdings, q: Row, density: Row, weight: number): void {
  for (const i of points(q)) {
    held[i] += weight * density[i] * max(0, q[i]);
    owed[i] += weight * density[i] * max(0, -q[i]);
  }
}

/** Cancels the two in each column. `share` is the factor for its positive values. */
export function settleColumns({ held, owed }: Holdings, share: Row): void {
  for (const i of points(held)) {
    const balance = held[i] - owed[i];
    share[i] = balance > 0 ? balance / held[i] : 0;
    held[i] = max(0, balance);
    owed[i] = max(0, -balance);
  }
}

export function keepShare(out: Row, q: Row, share: Row, globalShare: number): void {
  for (const i of points(out)) out[i] = globalShare * share[i] * max(0, q[i]);
}
