// The hydrostatic Boussinesq equations on levels (Bryan and Cox 1968), with a free surface:
//
//   ∂v/∂t = −(f + ζ) k × v − w ∂v/∂z − ∇(p + g η + |v|²/2) + friction + forcing.
//
// The sea level and the vertical viscosity are implicit. For a quicker spin-up the momentum may take shorter steps than
// the tracers (Bryan 1984), which slows its waves and leaves a steady state as it is.

import type { Core } from "../../dynamics/core.js";
import type { EquationSet } from "../../dynamics/equation-set.js";
import { freeSurface, restingFaces } from "../../dynamics/free-surface.js";
import { Momentum } from "../../dynamics/momentum.js";
import { newCarry, STABLE, schemesOf } from "../../dynamics/multistep.js";
import { fastestRotation, type Limit, largestWavenumber } from "../../dynamics/scales.js";
import type { Tracers } from "../../dynamics/tracers.js";
import type * as ColumnKernels from "../../levels/columns.kernel.js";
import { Interior } from "../../levels/interior.js";
import { newColumnSystem, perGapOf } from "../../levels/mixer.js";
import { mixingLimit } from "../../levels/scales.js";
import type { Basin } from "../../mesh/basin.js";
import { NEIGHBOURS } from "../../mesh/lattice.js";
import { bySide, SIDES, type SideName } from "../../mesh/metrics.js";
import type { Values } from "../../mesh/strip.js";
import type { Settings } from "../../settings/common.js";
import type * as Kernels from "./hydrostatic.kernel.js";

export { levelNotes as notes } from "../../levels/scales.js";

/** A face is as thick as the thinner of its cells, and the stress in a cell acts on no more than its thinnest face. */
function steppedMomentum(core: Core): Momentum {
  const { strip, resting, restingAt } = core;
  const centre = strip.newField();
  centre.set(resting);
  const momentum = new Momentum(core, centre);
  momentum.weigh();
  centre.set(
    strip.tabulated(strip.levels, (i, j, k) =>
      NEIGHBOURS.reduce(
        (least, [di, dj]) => Math.min(least, restingAt(i + di, j + dj, k) || least),
        restingAt(i, j, k),
      ),
    ),
  );
  for (const side of SIDES) momentum.faces[side].thickness.set(strip.tabulated(strip.levels, restingFaces(core, side)));
  return momentum;
}

function verticalFriction(core: Core, thickness: Values, step: number): Kernels.Friction {
  const { strip, settings } = core;
  const [kernels, [own], system] = [strip.arena.kernels<typeof ColumnKernels>(), strip.blocks, newColumnSystem(core)];
  const [spread, perGap, { sink, weight }] = [
    step * settings.ocean.vertical_viscosity,
    perGapOf(core, thickness),
    strip.newFields("sink", "weight"),
  ];
  strip.each((cell, _column, _i, _j, k) => {
    const isLowest = thickness[cell] > 0 && (k + 1 === strip.levels || thickness[cell + strip.pitch] === 0);
    system.link[cell] = spread * perGap[cell];
    sink[cell] = isLowest && settings.domain.floor === "no-slip" ? (2 * spread) / thickness[cell] : 0;
    weight[cell] = thickness[cell] + sink[cell];
  });
  kernels.factorColumns(own, system, weight);
  return { ...system, sink };
}

export function create(core: Core, tracers: Tracers): EquationSet {
  const { strip, settings, forcings } = core;
  const [kernels, [own], step] = [
    strip.arena.kernels<typeof Kernels & typeof ColumnKernels>(),
    strip.blocks,
    core.step / settings.ocean.acceleration,
  ];
  const momentum = steppedMomentum(core);
  const velocities = bySide((side) => momentum.faces[side].velocity);
  const interior = new Interior(core, tracers, velocities, false);
  const [carries, schemes] = [bySide(() => newCarry(strip)), schemesOf(step, false)];
  const descent = { sinking: interior.sinking, rate: settings.linear ? 0 : 1 / core.step };
  const frictions = bySide((side) => verticalFriction(core, momentum.faces[side].thickness, step));
  // The pressure has the old sea level already, so the solver finds its change.
  const settleSurface = freeSurface(core, interior.gates, {
    anomaly: forcings.zero,
    ground: interior.rise,
    gravity: settings.planet.gravity,
    push: step,
    flow: core.step,
  });
  const stepSide = (side: SideName, age: number): void => {
    kernels.stepLevels(
      own,
      frictions[side],
      momentum.terms[side],
      descent,
      carries[side],
      schemes[age].slow,
      interior.weight.pressure,
      step,
    );
    kernels.finishColumns(own, frictions[side], velocities[side]);
  };
  return interior.equationSet({
    state: { ...velocities, eta: interior.eta },
    carries,
    accelerate({ age }) {
      momentum.prepare();
      for (const side of SIDES) stepSide(side, age);
      interior.open();
      settleSurface();
    },
  });
}

/** The momentum and the tracers leapfrog each other, so a wave may turn by 2 radians in a step. The shortest do not feel the rotation. */
export function limits(settings: Settings, basin: Basin): Limit[] {
  const { acceleration, wave_speed: speed = 0 } = settings.ocean;
  const [rotation, waves] = [
    fastestRotation(basin) / acceleration / STABLE.frequency,
    (speed * largestWavenumber(basin)) / Math.sqrt(acceleration) / 2,
  ];
  return [
    { name: "the rotation", rate: rotation },
    { name: "the internal waves", rate: Math.max(0, waves - rotation), isSoft: true },
    mixingLimit(settings, basin),
  ];
}
