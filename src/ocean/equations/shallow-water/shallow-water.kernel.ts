import { abs, type DoubleLanes, type Doubles, type Lanes, max, range } from "../../../kernels/language.js";
import type { Gate } from "../../dynamics/free-surface.kernel.js";
import { acceleration, downGradient, type Momentum } from "../../dynamics/momentum.kernel.js";
import { type Carry, change, together, type Weights, weighted } from "../../dynamics/multistep.kernel.js";
import type { Metrics } from "../../mesh/metrics.js";
import {
  type At,
  type Block,
  eachCell,
  eachColumn,
  noteGreatest,
  outflow,
  plan,
  stack,
} from "../../mesh/operators.kernel.js";

export interface Layers {
  /** The thickness at rest, the departure from it, and their sum. */
  readonly resting: Doubles;
  readonly anomaly: Doubles;
  readonly thickness: Doubles;
  readonly eta: Doubles;
  /** The Montgomery potential: the surface's part, which is a plan, and that of the interfaces. */
  readonly surfacePressure: Doubles;
  readonly innerPressure: Doubles;
  readonly gravities: Doubles;
}

export function stackLayers(block: Block, layers: Layers, ground: Doubles): void {
  const { anomaly, eta, gravities } = layers;
  eachColumn(block, (on) => {
    let top: DoubleLanes = ground[on(0).column];
    for (const up of range(1, block.levels + 1)) {
      const { cell } = on(block.levels - up);
      top += anomaly[cell];
      eta[cell] = top;
      layers.thickness[cell] = layers.resting[cell] + anomaly[cell];
    }
    layers.surfacePressure[on(0).column] = gravities[0] * top;
  });
  eachColumn(block, (on) => {
    let pressure: DoubleLanes = 0;
    for (const k of range(1, block.levels)) {
      pressure += gravities[k] * eta[on(k).cell];
      layers.innerPressure[on(k).cell] = pressure;
    }
  });
}

export interface Passage extends Gate {
  readonly ofVelocity: Carry;
  readonly ofWater: Carry;
}

export interface Timing {
  readonly slow: Weights;
  readonly fast: Weights;
  readonly implicit: number;
}

/** The fast terms are those of a linear surface wave. */
export function stepFaces(
  block: Block,
  passage: Passage,
  momentum: Momentum,
  layers: Layers,
  { slow, fast, implicit }: Timing,
): void {
  const { side, own } = momentum;
  eachCell(block, (at) => {
    const [before, section, flux] = [passage.velocity[at.cell], passage.section[at.cell], own.flux[at.cell]];
    const slowRate = acceleration(momentum, at, 0) + downGradient(stack(layers.innerPressure), side)(at);
    const fastRate = downGradient(plan(layers.surfacePressure), side)(at);
    const [slowPush, fastPush] = [slowRate, fastRate].map((rate) => (section <= 0 ? 0 : rate));
    const after = before + change(passage.ofVelocity, at, together(weighted(slowPush, slow), weighted(fastPush, fast)));
    const water = together(weighted(flux - section * before, slow), weighted(section * before, fast));
    passage.moved[at.cell] = change(passage.ofWater, at, water) + implicit * section * after;
    passage.velocity[at.cell] = after;
  });
}

/** A layer thickens as its top is lifted, and thins as that of the next one is. */
export function liftLayers(
  block: Block,
  layers: Layers,
  carry: Carry,
  gain: Doubles,
  rate: Doubles,
  weights: Weights,
): void {
  const lifting = (cell: number): Lanes => gain[cell] - rate[cell] * layers.eta[cell];
  eachCell(block, (at) => {
    const below = at.level + 1 < block.levels ? lifting(at.cell + block.pitch) : 0;
    layers.anomaly[at.cell] += change(carry, at, weighted(lifting(at.cell) - below, weights));
  });
}

export function drainLayers(block: Block, anomaly: Doubles, east: Doubles, north: Doubles, perArea: Doubles): void {
  eachCell(block, (at) => {
    anomaly[at.cell] -= outflow(stack(east), stack(north), block.north)(at) * perArea[at.column];
  });
}

/** `ifDry` is the number to note for a layer without water. */
export function noteLayers(
  block: Block,
  line: Doubles,
  layers: Layers,
  u: Doubles,
  v: Doubles,
  mesh: Metrics,
  step: number,
  ifDry: number,
): void {
  eachCell(block, (at: At) => {
    const { cell, column } = at;
    const courant = step * max(abs(u[cell]) * mesh.u.perSpacing[column], abs(v[cell]) * mesh.v.perSpacing[column]);
    const isDry = layers.thickness[cell] <= 0 && layers.resting[cell] > 0;
    noteGreatest(line, at, courant + (isDry ? ifDry : 0) + 0 * (v[cell] + layers.anomaly[cell]));
  });
}
