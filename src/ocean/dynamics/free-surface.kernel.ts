import { type DoubleLanes, type Doubles, range } from "../../kernels/language.js";
import type { Side } from "../mesh/metrics.js";
import { type Block, diffBehind, eachCell, eachColumn, outflow, plan, stack } from "../mesh/operators.kernel.js";

/** The water over the resting surface, in m³, if no more moved than has so far in the step. */
export function findSurplus(
  block: Block,
  out: Doubles,
  anomaly: Doubles,
  ground: Doubles,
  area: Doubles,
  east: Doubles,
  north: Doubles,
): void {
  eachColumn(block, (on) => {
    const { column } = on(0);
    let surplus: DoubleLanes = ground[column] * area[column];
    for (const k of range(0, block.levels))
      surplus += anomaly[on(k).cell] * area[column] - outflow(stack(east), stack(north), block.north)(on(k));
    out[column] = surplus;
  });
}

/** The faces of one side: their velocity, the water that crosses them in the step, and their area at rest. */
export interface Gate {
  readonly velocity: Doubles;
  readonly moved: Doubles;
  readonly section: Doubles;
}

/** The pressure of the new sea level gives a velocity of `impulse` times its slope, which flows for `span` seconds. */
export function pushBySurface(
  block: Block,
  gate: Gate,
  side: Side,
  level: Doubles,
  impulse: number,
  span: number,
): void {
  eachCell(block, (at) => {
    const slope = diffBehind(plan(level), side.axis)(at) * side.perSpacing[at.column];
    const push = gate.section[at.cell] <= 0 ? 0 : impulse * slope;
    gate.velocity[at.cell] -= push;
    gate.moved[at.cell] -= span * gate.section[at.cell] * push;
  });
}
