import { abs, type Doubles, max } from "../../kernels/language.js";
import type { Gate } from "../dynamics/free-surface.kernel.js";
import type { Metrics } from "../mesh/metrics.js";
import {
  type Block,
  eachCell,
  eachCellUpward,
  eachOnTop,
  noteGreatest,
  outflow,
  reciprocal,
  stack,
} from "../mesh/operators.kernel.js";

export function openGates(block: Block, { moved, section, velocity }: Gate, step: number): void {
  eachCell(block, ({ cell }) => {
    moved[cell] = step * section[cell] * velocity[cell];
  });
}

/** The water that sinks through the top of each cell, m³; none crosses the surface. `drained` is what the whole column loses. */
export function findSinking(block: Block, sinking: Doubles, drained: Doubles, east: Doubles, north: Doubles): void {
  eachCellUpward(block, (at) => {
    const total =
      (at.level + 1 < block.levels ? drained[at.column] : 0) + outflow(stack(east), stack(north), block.north)(at);
    drained[at.column] = total;
    sinking[at.cell] = at.level > 0 ? total : 0;
  });
}

/** `rise` is the fresh water of the step, m. */
export function moveSurface(block: Block, eta: Doubles, drained: Doubles, rise: Doubles, perArea: Doubles): void {
  eachOnTop(block, ({ column }) => {
    eta[column] += rise[column] - drained[column] * perArea[column];
  });
}

export function copyToTop(block: Block, out: Doubles, values: Doubles): void {
  eachOnTop(block, ({ cell, column }) => {
    out[cell] = values[column];
  });
}

export function dilute(block: Block, tracer: Doubles, volume: Doubles, rise: Doubles, area: Doubles): void {
  eachOnTop(block, ({ cell, column }) => {
    const added = rise[column] * area[column];
    tracer[cell] -= tracer[cell] * added * reciprocal(volume[cell] + added);
  });
}

export function keepAbove(block: Block, tracer: Doubles, least: number): void {
  eachOnTop(block, ({ cell }) => {
    tracer[cell] = max(tracer[cell], least);
  });
}

export interface Motion {
  readonly u: Doubles;
  readonly v: Doubles;
  readonly sinking: Doubles;
  /** One over the volume at rest. */
  readonly perVolume: Doubles;
  readonly pressure: Doubles;
  readonly resting: Doubles;
  readonly eta: Doubles;
}

/** A pressure that is no number, or a top level without water, counts as a huge Courant number. */
export function noteLevels(block: Block, line: Doubles, motion: Motion, mesh: Metrics, step: number): void {
  eachCell(block, (at) => {
    const { cell, column } = at;
    const across =
      step * max(abs(motion.u[cell]) * mesh.u.perSpacing[column], abs(motion.v[cell]) * mesh.v.perSpacing[column]);
    const down = abs(motion.sinking[cell]) * motion.perVolume[cell];
    const ifDry =
      at.level > 0 ? 0 : motion.resting[cell] > 0 && motion.resting[cell] + motion.eta[column] <= 0 ? 1e99 : 0;
    noteGreatest(line, at, max(down, across) + ifDry + 0 * motion.pressure[cell]);
  });
}
