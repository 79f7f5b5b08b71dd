// The Thomas algorithm for m (x′ − x)/span = c₊ (x′₊ − x′) − c₋ (x′ − x′₋), where − is the level above and + the one below.
//
//   downward:  y = 1/(m/span + c₊ + c₋ (1 − E₋))      E = c₊ y      F = (m x/span + c₋ F₋) y
//   upward:    x′ = F + E x′₊
//
// On the lowest level c₊ = 0, and x′ = F + y × the flux from the surface.

import { abs, type Int, type Lanes, points, type Row } from "../../../kernels/language.js";
import { greatestAlong, greatestOfLatitudes } from "../../../kernels/rows.kernel.js";
import type { AirLevel, Gas } from "./air.kernel.js";
import { addFriction } from "./friction.kernel.js";

/** A level's E, and the F of two variables that share their conductances. */
export interface Eliminated {
  readonly coupling: Row;
  readonly first: Row;
  readonly second: Row;
}

/** A layer's mass m, its conductances c₋ and c₊, and the elimination of the level above and of its own. */
export interface Link {
  readonly mass: Row;
  readonly above: Row;
  readonly below: Row;
  readonly before: Eliminated;
  readonly own: Eliminated;
}

/** x′ of the two variables on the level in hand, and y of the lowest level. */
export interface Solved {
  readonly first: Row;
  readonly second: Row;
  readonly yielding: Row;
}

export interface TracerLevel {
  readonly q: Row;
  readonly dq: Row;
}

export function greatestConductance(momentum: Row, heat: Row): number {
  return greatestOfLatitudes(greatestAlong(heat, (i) => abs(momentum[i]) + abs(heat[i])));
}

/** Sets E, and returns y. */
function pivot({ mass, above, below, before, own }: Link, i: Int, span: number): Lanes {
  const yielding = 1 / (mass[i] * (1 / span) + below[i] + above[i] * (1 - before.coupling[i]));
  own.coupling[i] = below[i] * yielding;
  return yielding;
}

/** F, written as a departure from x, so that a layer that does not mix keeps x to the bit. */
function eliminated({ above, below, before }: Link, i: Int, yielding: Lanes, x: Lanes, fromAbove: Lanes): Lanes {
  return x + above[i] * (fromAbove - (1 - before.coupling[i]) * x) * yielding - below[i] * yielding * x;
}

function eliminate(link: Link, i: Int, [first, second]: Lanes[], span: number): Lanes {
  const yielding = pivot(link, i, span);
  link.own.first[i] = eliminated(link, i, yielding, first, link.before.first[i]);
  link.own.second[i] = eliminated(link, i, yielding, second, link.before.second[i]);
  return yielding;
}

/** Returns the two rates. On the lowest level `solved` already has the new values. */
function substitute(
  solved: Solved,
  { own }: Link,
  i: Int,
  [first, second]: Lanes[],
  isAbove: boolean,
  span: number,
): Lanes[] {
  if (isAbove) {
    solved.first[i] = own.first[i] + own.coupling[i] * solved.first[i];
    solved.second[i] = own.second[i] + own.coupling[i] * solved.second[i];
  }
  return [(solved.first[i] - first) * (1 / span), (solved.second[i] - second) * (1 / span)];
}

function windSoFar(air: AirLevel, i: Int, span: number): Lanes[] {
  return [air.u[i] + span * air.du[i], air.v[i] + span * air.dv[i]];
}

function heatSoFar(air: AirLevel, i: Int, span: number, gas: Gas): Lanes[] {
  return [air.temp[i] + span * air.dT[i] + (gas.gravity / gas.heatCapacity) * air.z[i], air.q[i] + span * air.dq[i]];
}

export function eliminateWind(link: Link, air: AirLevel, yielding: Row, span: number): void {
  for (const i of points(yielding)) yielding[i] = eliminate(link, i, windSoFar(air, i, span), span);
}

export function eliminateHeat(link: Link, air: AirLevel, yielding: Row, span: number, gas: Gas): void {
  for (const i of points(yielding)) yielding[i] = eliminate(link, i, heatSoFar(air, i, span, gas), span);
}

export function substituteWind(
  solved: Solved,
  link: Link,
  air: AirLevel,
  isAbove: boolean,
  span: number,
  gas: Gas,
): void {
  for (const i of points(air.u)) {
    const [du, dv] = substitute(solved, link, i, windSoFar(air, i, span), isAbove, span);
    addFriction(air, i, du, dv, span, gas);
  }
}

export function substituteHeat(
  solved: Solved,
  link: Link,
  air: AirLevel,
  isAbove: boolean,
  span: number,
  gas: Gas,
): void {
  for (const i of points(air.temp)) {
    const [dT, dq] = substitute(solved, link, i, heatSoFar(air, i, span, gas), isAbove, span);
    air.dT[i] += dT;
    air.dq[i] += dq;
  }
}

export function eliminateTracer(link: Link, { q, dq }: TracerLevel, span: number): void {
  for (const i of points(q))
    link.own.first[i] = eliminated(link, i, pivot(link, i, span), q[i] + span * dq[i], link.before.first[i]);
}

/** The surface gives no flux, so on the lowest level E = 0 closes the recurrence. */
export function substituteTracer(solved: Row, { own }: Link, { q, dq }: TracerLevel, span: number): void {
  for (const i of points(q)) {
    solved[i] = own.first[i] + own.coupling[i] * solved[i];
    dq[i] += (solved[i] - (q[i] + span * dq[i])) * (1 / span);
  }
}

export function dragAtSurface(solved: Solved, lowest: Eliminated, exchange: Row): void {
  for (const i of points(exchange)) {
    const kept = 1 / (1 + exchange[i] * solved.yielding[i]);
    solved.first[i] = kept * lowest.first[i];
    solved.second[i] = kept * lowest.second[i];
  }
}
