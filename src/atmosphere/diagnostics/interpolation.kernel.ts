// interpolation.ts has the rules.

import { exp, log } from "../../kernels/functions.kernel.js";
import { abs, type Int, isSingle, type Lanes, max, min, points, type Row } from "../../kernels/language.js";

/** d ln T / d ln p over κ is at most this under the lowest level: 6.5 K/km on Earth, as in the reanalyses. */
const STEEPEST_LAPSE = 2 / 3;

/** A field on the two levels around the pressure, or on the two at the nearer end. */
export interface LevelPair {
  readonly upper: Row;
  readonly lower: Row;
}

/** Takes the next two levels wherever the first of them lies above the pressure. */
export function lowerBracket(out: LevelPair, next: LevelPair, levelPressure: Row, pressure: number): void {
  "differentiable";
  for (const i of points(levelPressure)) {
    const isAbove = levelPressure[i] < pressure;
    out.upper[i] = isAbove ? next.upper[i] : out.upper[i];
    out.lower[i] = isAbove ? next.lower[i] : out.lower[i];
  }
}

export interface Position {
  /** The bracket's depth in ln p, and the fraction of it above the pressure. */
  readonly span: Row;
  readonly weight: Row;
  /** ln p less that of the nearer end level, beyond the levels; else 0. */
  readonly beyond: Row;
}

export function locateInBracket(
  { span, weight, beyond }: Position,
  { upper, lower }: LevelPair,
  pressure: number,
): void {
  "differentiable";
  for (const i of points(span)) {
    const distance = log(pressure / upper[i]);
    span[i] = log(lower[i] / upper[i]);
    weight[i] = min(1, max(0, distance / span[i]));
    beyond[i] = distance < 0 ? distance : max(0, distance - span[i]);
  }
}

function linear({ upper, lower }: LevelPair, { weight }: Position, i: Int): Lanes {
  return upper[i] + weight[i] * (lower[i] - upper[i]);
}

/** ln(T/T_end), for the nearer end level. */
function warming({ upper, lower }: LevelPair, { span, beyond }: Position, kappa: number, i: Int): Lanes {
  return max(0, beyond[i]) * min(STEEPEST_LAPSE * kappa, max(0, log(lower[i] / upper[i]) / span[i]));
}

export function interpolateLinearly(out: Row, field: LevelPair, position: Position): void {
  "differentiable";
  for (const i of points(out)) out[i] = linear(field, position, i);
}

export function interpolateWithin(
  out: Row,
  field: LevelPair,
  position: Position,
  isGeometric: boolean,
  missing: number,
): void {
  "differentiable";
  for (const i of points(out)) {
    if (isGeometric) out[i] = field.upper[i] * exp(position.weight[i] * log(field.lower[i] / field.upper[i]));
    else out[i] = linear(field, position, i);
    out[i] = abs(position.beyond[i]) > 0 ? missing : out[i];
  }
}

export function interpolateTemperature(
  out: Row,
  temp: LevelPair,
  position: Position,
  kappa: number,
  scale: number,
): void {
  "differentiable";
  for (const i of points(out)) out[i] = scale * linear(temp, position, i) * exp(warming(temp, position, kappa, i));
}

export function interpolateGeopotential(
  out: Row,
  geopotential: LevelPair,
  temp: LevelPair,
  position: Position,
  kappa: number,
  gasConstant: number,
): void {
  "differentiable";
  const { span, weight, beyond } = position;
  for (const i of points(out)) {
    const sag = ((temp.lower[i] - temp.upper[i]) * span[i] * weight[i] * (1 - weight[i])) / 2;
    const x = warming(temp, position, kappa, i);
    const isSmall = abs(x) < (isSingle(x) ? 1e-2 : 1e-4);
    // The adjoint goes through both sides, so neither may divide by zero.
    const meanWarming = isSmall ? 1 + x / 2 + (x * x) / 6 : (exp(x) - 1) / (isSmall ? 1 : x);
    out[i] =
      linear(geopotential, position, i) + gasConstant * (sag - linear(temp, position, i) * beyond[i] * meanWarming);
  }
}

/** The margin keeps the round-off of a flat surface out of the mask. */
export function maskUnderground(out: Row, ps: Row, pressure: number, value: number): void {
  "differentiable";
  for (const i of points(out)) out[i] = ps[i] * (1 + (isSingle(ps[i]) ? 1e-6 : 1e-9)) < pressure ? value : out[i];
}
