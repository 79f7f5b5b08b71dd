// A look at an experiment before it runs, on a sample of the cells. It also finds a module's faults early.

import type { Basin } from "../mesh/basin.js";
import { STAGGERS } from "../mesh/geometry.js";
import { type Settings, stackOf } from "../settings/common.js";
import { Cursor } from "./cursor.js";
import type { Experiment, Field, Forcing } from "./experiment.js";

const MOST_SAMPLES = 100;
/** A surface with this many times the planet's gravity is meant as a lid. */
const LID = 10;

export interface Survey {
  /** The fastest that the start holds, or that its displacements would drive; m/s. */
  readonly current: number;
  readonly isMoving: boolean;
  readonly launchesSurfaceWaves: boolean;
  readonly isSteady: boolean;
  /** The greatest stress, N/m², and the greatest acceleration by stress and forces. */
  readonly stress: number;
  readonly push: number;
  /** 1/s: the least drag on a whole column, and the fastest drag or relaxation. */
  readonly leastDrag: number;
  readonly fastestDecay: number;
}

export function survey(settings: Settings, basin: Basin, { initial, forcings }: Experiment): Survey {
  const [{ depths, gravities }, { nx, ny, dx, dy }] = [stackOf(settings), basin.geometry];
  const cursor = new Cursor(basin.geometry, depths);
  const [across, up] = [nx, ny].map((count) => Math.ceil(count / MOST_SAMPLES));
  type Sampled = (i: number, j: number, k: number) => number;
  const most = (value: Sampled, levels = depths.length): number => {
    let greatest = 0;
    for (let j = 0; j < ny; j += up)
      for (let i = 0; i < nx; i += across)
        for (let k = 0; k < levels && basin.isWet(i, j); k++) greatest = Math.max(greatest, Math.abs(value(i, j, k)));
    return greatest;
  };
  const at =
    (field: Field | undefined): Sampled =>
    (i, j, k) =>
      field?.(cursor.at(STAGGERS.centre, i, j, k)) ?? 0;
  const total = (key: Exclude<keyof Forcing, "steady" | "zonal">): Sampled => {
    const parts = forcings.flatMap((forcing) => (forcing[key] ? at(forcing[key]) : []));
    return (i, j, k) => parts.reduce((all, part) => all + part(i, j, k), 0);
  };
  const [psi, eta, drag] = [at(initial.psi), at(initial.eta), total("drag")];
  const slope = (i: number, j: number, k: number): number => {
    const change = (di: number, dj: number): number =>
      i + di < nx && j + dj < ny && basin.isWet(i + di, j + dj) ? psi(i + di, j + dj, k) - psi(i, j, k) : 0;
    return Math.abs(change(1, 0)) / dx(i, j + 0.5) + Math.abs(change(0, 1)) / dy(i, j + 0.5);
  };
  const given = Math.max(most(at(initial.u)), most(at(initial.v)));
  const released = (top: Sampled): number =>
    most(
      (i, j, k) =>
        top(i, j, k) * Math.sqrt(gravities[k] / (k ? Math.min(depths[k], depths[k - 1]) : basin.depth(i, j))),
    );
  const current = given + most(slope) + released(eta);
  for (const tracer of Object.values(initial.tracers ?? {})) most(at(tracer));

  cursor.wasTimeRead = false;
  const stress = Math.max(most(total("stressU"), 1), most(total("stressV"), 1));
  const push = stress / (settings.ocean.density * depths[0]) + Math.max(most(total("forceU")), most(total("forceV")));
  const columnDrag = (i: number, j: number): number =>
    depths.reduce((all, depth, k) => all + depth * drag(i, j, k), 0) / settings.domain.depth;
  const [fastestDecay, leastDrag] = [
    Math.max(most(drag), most(total("rate"))),
    1 / most((i, j) => 1 / columnDrag(i, j), 1),
  ];
  const driven = released(total("target"));
  for (const key of ["source", "orography"] as const) most(total(key));
  const isSteady = !cursor.wasTimeRead || forcings.every(({ steady }) => steady);
  const isShaken = given > 0 || most(eta, 1) > 0 || forcings.some(({ orography }) => orography);
  return {
    current: Math.max(current, driven),
    isMoving: current > 0,
    launchesSurfaceWaves: isShaken && gravities[0] < LID * Math.max(settings.planet.gravity, 10),
    isSteady,
    stress,
    push,
    leastDrag: Number.isFinite(leastDrag) ? leastDrag : 0,
    fastestDecay,
  };
}
