import type { Doubles } from "../../../kernels/language.js";
import { downGradient, type Pushing } from "../../dynamics/momentum.kernel.js";
import type { Metrics, Side } from "../../mesh/metrics.js";
import {
  type Block,
  circulation,
  diffAhead,
  eachCell,
  eachOnTop,
  type Field,
  meanAhead,
  moved,
  plan,
  reciprocal,
  stack,
  times,
} from "../../mesh/operators.kernel.js";

/** Of the faces of one side. */
export interface Balance {
  readonly velocity: Doubles;
  readonly thickness: Doubles;
  /** A plan: one over their sum. */
  readonly perDepth: Doubles;
  /** The acceleration by the pressure and the forcings: its mean over the column, and the departure from that. */
  readonly meanPush: Doubles;
  readonly push: Doubles;
  /** r/(r² + f²) */
  readonly yielding: Doubles;
  /** A plan: the share of the way to its balance that the shear goes in a step. */
  readonly haste: Doubles;
}

export function findPush(block: Block, own: Balance, side: Side, pressure: Doubles, pushes: Pushing): void {
  eachCell(block, (at) => {
    const { cell, column, level } = at;
    const forced =
      (level === 0 ? pushes.stress[column] * reciprocal(own.thickness[cell]) : 0) +
      (pushes.hasForce ? pushes.force[cell] : 0);
    const push = downGradient(stack(pressure), side)(at) + forced;
    own.push[cell] = push;
    own.meanPush[column] = (level === 0 ? 0 : own.meanPush[column]) + push * own.thickness[cell] * own.perDepth[column];
  });
  eachCell(block, ({ cell, column }) => {
    own.push[cell] = own.thickness[cell] <= 0 ? 0 : own.push[cell] - own.meanPush[column];
  });
}

/** The right-hand side of the transport's equation. */
export function curlOfMeans(block: Block, out: Doubles, u: Balance, v: Balance, mesh: Metrics): void {
  const along = ({ meanPush }: Balance, { spacing }: Side): Field => times(plan(meanPush), plan(spacing));
  eachOnTop(block, (at) => {
    out[at.column] = -circulation(along(u, mesh.u), along(v, mesh.v), block.north)(at);
  });
}

/** `turning` is f/(r² + f²) at the corners. Whatever mean the shear has is replaced by that of the transport. */
export function findBalance(
  block: Block,
  own: Balance,
  other: Balance,
  side: Side,
  turning: Doubles,
  transport: Doubles,
  mean: Doubles,
): void {
  const turned: Field = (at) =>
    turning[at.cell] * 0.5 * (other.push[at.cell] + other.push[moved(at, side.axis, -1).cell]);
  eachCell(block, (at) => {
    const { cell, column } = at;
    const balanced = own.yielding[cell] * own.push[cell] + side.sign * meanAhead(turned, side.across)(at);
    const velocity = own.velocity[cell] + own.haste[column] * (balanced - own.velocity[cell]);
    own.velocity[cell] = velocity;
    mean[column] = (at.level === 0 ? 0 : mean[column]) + velocity * own.thickness[cell];
  });
  eachCell(block, (at) => {
    const carried = -side.sign * diffAhead(plan(transport), side.across)(at) * side.perLength[at.column];
    own.velocity[at.cell] =
      own.thickness[at.cell] <= 0 ? 0 : own.velocity[at.cell] + (carried - mean[at.column]) * own.perDepth[at.column];
  });
}
