import { points, type Row } from "../../kernels/language.js";

/** dq/dt = gain − loss q, outside the source region and in it. */
export interface TracerLaw {
  readonly gain: number;
  readonly loss: number;
  readonly gainInside: number;
  readonly lossInside: number;
}

/** `region` goes from 0 to 1. */
export function addTracerLaw(out: Row, density: Row, q: Row, region: Row, law: TracerLaw): void {
  for (const i of points(out)) {
    const outside = law.gain - law.loss * q[i];
    const inside = law.gainInside - law.lossInside * q[i];
    out[i] += density[i] * (outside + region[i] * (inside - outside));
  }
}

export function addRestoring(out: Row, density: Row, target: Row, q: Row, rate: number): void {
  for (const i of points(out)) out[i] += rate * density[i] * (target[i] - q[i]);
}
