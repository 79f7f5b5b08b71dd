// Row arithmetic for output and for physics.

import { exp, log } from "../../kernels/functions.kernel.js";
import { type PerLatitude, points, type Row } from "../../kernels/language.js";
import { atLatitudes, greatestAlong, meanAlong, setLatitudes } from "../../kernels/rows.kernel.js";

export function scaleRow(out: Row, x: Row, scale: number, offset: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = offset + scale * x[i];
}

export function timesZonal(out: Row, x: Row, factor: PerLatitude): void {
  "differentiable";
  for (const i of points(out)) out[i] = x[i] * atLatitudes(factor);
}

export function minusZonal(out: Row, x: Row, scale: number, zonal: PerLatitude): void {
  "differentiable";
  const offset = scale * atLatitudes(zonal);
  for (const i of points(out)) out[i] = x[i] - offset;
}

export function addRows(out: Row, a: Row, b: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] = a[i] + b[i];
}

export function subtractRows(out: Row, a: Row, b: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] = a[i] - b[i];
}

export function addScaled(out: Row, x: Row, scale: number): void {
  "differentiable";
  for (const i of points(out)) out[i] += scale * x[i];
}

export function addTimesZonal(out: Row, x: Row, factor: PerLatitude): void {
  "differentiable";
  for (const i of points(out)) out[i] += x[i] * atLatitudes(factor);
}

export function addProduct(out: Row, a: Row, b: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] += a[i] * b[i];
}

export function divideRows(out: Row, a: Row, b: Row, offset: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = offset + a[i] / b[i];
}

export function logOfRow(out: Row, x: Row): void {
  "differentiable";
  for (const i of points(out)) out[i] = log(x[i]);
}

/** out = x (base/unit)^power */
export function timesPower(out: Row, x: Row, base: Row, unit: number, power: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = x[i] * exp(power * log(base[i] * (1 / unit)));
}

export function meanProduct(out: PerLatitude, a: Row, b: Row, c: Row): void {
  setLatitudes(
    out,
    meanAlong(a, (i) => a[i] * b[i] * c[i]),
  );
}

export function greatestValue(out: PerLatitude, x: Row): void {
  setLatitudes(
    out,
    greatestAlong(x, (i) => x[i]),
  );
}

export function greatestSquare(out: PerLatitude, east: Row, north: Row): void {
  setLatitudes(
    out,
    greatestAlong(east, (i) => east[i] * east[i] + north[i] * north[i]),
  );
}

/** Adds `fresh` to `out`, moves it to `held`, and leaves it zero. */
export function addAndHold(out: Row, held: Row, fresh: Row): void {
  for (const i of points(out)) {
    out[i] += fresh[i];
    held[i] = fresh[i];
    fresh[i] = 0;
  }
}
