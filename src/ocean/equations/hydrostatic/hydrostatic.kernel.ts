import type { Doubles, Lanes } from "../../../kernels/language.js";
import { acceleration, downGradient, type Momentum } from "../../dynamics/momentum.kernel.js";
import { type Carry, change, type Weights, weighted } from "../../dynamics/multistep.kernel.js";
import { type ColumnSystem, eliminate } from "../../levels/columns.kernel.js";
import { type At, type Block, eachCell, moved, stack } from "../../mesh/operators.kernel.js";

export interface Descent {
  /** Through the top of each cell, m³. */
  readonly sinking: Doubles;
  /** One over the time in which that water moved, or 0 for a linear flow. */
  readonly rate: number;
}

/** −w ∂u/∂z times the thickness, in the form that conserves energy. */
function verticalAdvection(
  { own: { velocity }, side }: Momentum,
  { sinking, rate }: Descent,
  at: At,
  pitch: number,
): Lanes {
  const [{ cell, column }, behind] = [at, moved(at, side.axis, -1).cell];
  const fromAbove = (sinking[cell] + sinking[behind]) * (velocity[cell - pitch] - velocity[cell]);
  const toBelow = (sinking[cell + pitch] + sinking[behind + pitch]) * (velocity[cell] - velocity[cell + pitch]);
  return 0.25 * rate * (fromAbove + toBelow) * side.perLength[column] * side.perSpacing[column];
}

/** The vertical viscosity of one side. `sink` is the friction of a floor without slip. */
export interface Friction extends ColumnSystem {
  readonly sink: Doubles;
}

/**
 * The way down the columns, which `finishColumns` ends. The pressure acts for `step` seconds from its present value,
 * since the tracers then move with the new flow.
 */
export function stepLevels(
  block: Block,
  friction: Friction,
  momentum: Momentum,
  descent: Descent,
  carry: Carry,
  weights: Weights,
  pressure: Doubles,
  step: number,
): void {
  const { own, side } = momentum;
  eachCell(block, (at) => {
    const thickness = own.thickness[at.cell];
    const slow = acceleration(momentum, at, verticalAdvection(momentum, descent, at, block.pitch));
    const gain =
      change(carry, at, weighted(thickness <= 0 ? 0 : slow, weights)) + step * downGradient(stack(pressure), side)(at);
    eliminate(
      friction,
      own.velocity,
      at,
      block.pitch,
      thickness * gain - friction.sink[at.cell] * own.velocity[at.cell],
    );
  });
}
