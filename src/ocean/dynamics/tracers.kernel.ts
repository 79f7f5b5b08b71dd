// Advection in flux form, along one axis at a time. Each sweep moves the water too, so a uniform tracer stays uniform
// (Easter 1993). The value at a face is of third order in space and time, limited so that no new extreme arises.

import { abs, type Doubles, type Lanes, max, min } from "../../kernels/language.js";
import { type Axis, type Block, diffAhead, eachCell, moved, reciprocal, stack } from "../mesh/operators.kernel.js";

/** The water of each cell in m³, as the sweeps leave it. Its reciprocal is 0 on land. */
export interface Water {
  readonly volume: Doubles;
  readonly perVolume: Doubles;
}

export function fillCells(block: Block, water: Water, resting: Doubles, anomaly: Doubles, area: Doubles): void {
  eachCell(block, ({ cell, column }) => {
    const volume = (resting[cell] + anomaly[cell]) * area[column];
    water.volume[cell] = volume;
    water.perVolume[cell] = reciprocal(volume);
  });
}

/** From the differences up and down the stream: what the upstream cell's value gains on its way to the face. */
function limitedGain(up: Lanes, down: Lanes, courant: Lanes): Lanes {
  const slope = ((2 - courant) * down + (1 + courant) * up) * (1 / 6);
  return (1 - courant) * (max(0, min(slope, min(up, down))) + min(0, max(slope, max(up, down))));
}

/** `flux` is the water that crosses each face in the step. */
export function valuesAtFaces(
  block: Block,
  out: Doubles,
  tracer: Doubles,
  flux: Doubles,
  perVolume: Doubles,
  axis: Axis,
  isVertical: boolean,
): void {
  eachCell(block, (at) => {
    const isForward = flux[at.cell] >= 0;
    const upstream = (values: Doubles, forward: number): Lanes =>
      isForward ? values[moved(at, axis, forward).cell] : values[moved(at, axis, -1 - forward).cell];
    const [far, near, next] = [-2, -1, 0].map((place) => upstream(tracer, place));
    // Over the top level, and under the lowest, lies another row.
    const behind = isVertical && at.level < 2 ? 0 : perVolume[moved(at, axis, -2).cell];
    const ahead = isVertical && at.level + 1 === block.levels ? 0 : perVolume[moved(at, axis, 1).cell];
    const up = (isForward ? behind : ahead) <= 0 ? 0 : near - far;
    out[at.cell] = near + limitedGain(up, next - near, abs(flux[at.cell]) * upstream(perVolume, -1));
  });
}

export function moveWater(block: Block, water: Water, perVolume: Doubles, flux: Doubles, axis: Axis): void {
  eachCell(block, (at) => {
    const volume = water.volume[at.cell] - diffAhead(stack(flux), axis)(at);
    water.volume[at.cell] = volume;
    perVolume[at.cell] = reciprocal(volume);
  });
}

export function moveTracer(
  block: Block,
  tracer: Doubles,
  faces: Doubles,
  flux: Doubles,
  perVolume: Doubles,
  axis: Axis,
): void {
  eachCell(block, (at) => {
    const own = tracer[at.cell];
    const loss = diffAhead(({ cell }) => flux[cell] * (faces[cell] - own), axis)(at);
    tracer[at.cell] = own - loss * perVolume[at.cell];
  });
}

export function growAndDecay(block: Block, tracer: Doubles, kept: Doubles, gained: Doubles): void {
  eachCell(block, ({ cell }) => {
    tracer[cell] = kept[cell] * tracer[cell] + gained[cell];
  });
}
