// A look at an experiment before it runs, on a sample of the cells. It also finds a module's faults early.

import { sum } from "../../base/arrays.js";
import type { Basin } from "../mesh/basin.js";
import { STAGGERS } from "../mesh/geometry.js";
import { type Settings, stackOf } from "../settings/common.js";
import { refuseKelvins } from "../settings/roles.js";
import { isLinearWater } from "../settings/water.js";
import { Cursor } from "./cursor.js";
import type { Experiment, Field, Law } from "./experiment.js";

const MOST_SAMPLES = 100;
/** A surface with this many times the planet's gravity is meant as a lid. */
const LID = 10;

export interface Survey {
  /** The fastest that the start holds, or that its displacements would drive; m/s. */
  readonly current: number;
  readonly isMoving: boolean;
  readonly launchesSurfaceWaves: boolean;
  readonly isSteady: boolean;
  readonly isDragSteady: boolean;
  /** The greatest stress, N/m², and the greatest acceleration by stress and forces. */
  readonly stress: number;
  readonly push: number;
  /** 1/s: the least drag on a whole column, and the fastest drag or relaxation. */
  readonly leastDrag: number;
  readonly fastestDecay: number;
  readonly fastestRelaxation: number;
  /** On levels: that of the fastest internal wave to be expected. */
  readonly waveSpeed: number;
}

type Sampled = (i: number, j: number, k: number) => number;

/** Typical of the sea: α, β, the thickness of a thermocline in m, and a climatology's fastest wave and stress. */
const SEA = { expansion: 2e-4, contraction: 7.6e-4, thermocline: 180, waveSpeed: 3, stress: 0.2 };

/** The greater of ∫N dz/π at the start, and of what the range of the temperatures would give. The start's comes first. */
function expectedWaveSpeed(
  settings: Settings,
  most: (value: Sampled, levels?: number) => number,
  temperatures: Sampled[],
  salt: Sampled,
): number {
  const [{ ocean, planet, from, forcing }, { depths }, [temp]] = [settings, stackOf(settings), temperatures];
  const { expansion = 0, contraction = 0 } = isLinearWater(ocean) ? ocean : SEA;
  const buoyancy: Sampled = (i, j, k) => planet.gravity * (expansion * temp(i, j, k) - contraction * salt(i, j, k));
  const start = most(
    (i, j) =>
      sum(
        depths
          .slice(1)
          .map((own, k) => Math.sqrt((Math.abs(buoyancy(i, j, k) - buoyancy(i, j, k + 1)) * (own + depths[k])) / 2)),
      ) / Math.PI,
    1,
  );
  const [warmest, coldest] = [1, -1].map(
    (sign) => sign * (Math.max(...temperatures.map((each) => most((i, j, k) => 1000 + sign * each(i, j, k)))) - 1000),
  );
  refuseKelvins("the temperature of the start or of the forcing", warmest);
  const driven = Math.sqrt(
    planet.gravity * Math.abs(expansion) * (warmest - coldest) * Math.min(SEA.thermocline, sum(depths) / 4),
  );
  return Number(Math.max(start, driven, from || forcing.restoring?.file ? SEA.waveSpeed : 0).toPrecision(2));
}

export function survey(settings: Settings, basin: Basin, { initial, forcings }: Experiment): Survey {
  const [{ depths, gravities }, { nx, ny, dx, dy }] = [stackOf(settings), basin.geometry];
  const cursor = new Cursor(basin.geometry, depths);
  const [across, up] = [nx, ny].map((count) => Math.ceil(count / MOST_SAMPLES));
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
  const total = (key: Exclude<keyof Law, "steady" | "zonal" | "isOnFloor">): Sampled => {
    const parts = forcings.filter((law) => law[key]);
    return (i, j, k) => sum(parts.map((law) => (law.isOnFloor && k + 1 < depths.length ? 0 : at(law[key])(i, j, k))));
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
  const fastestDrag = most(drag);
  const isDragSteady = !cursor.wasTimeRead || forcings.every((law) => law.steady || !law.drag);
  const ofFile = settings.forcing.wind?.enabled && settings.forcing.wind.file ? SEA.stress : 0;
  const stress = Math.max(most(total("stressU"), 1), most(total("stressV"), 1), ofFile);
  const push =
    stress / (settings.ocean.density * (settings.plev ? sum(depths) : depths[0])) +
    Math.max(most(total("forceU")), most(total("forceV")));
  const columnDrag = (i: number, j: number): number =>
    depths.reduce((all, depth, k) => all + depth * drag(i, j, k), 0) / sum(depths);
  const fastestRelaxation = Math.max(most(total("rate")), most(total("saltRate")));
  const leastDrag = 1 / most((i, j) => 1 / columnDrag(i, j), 1);
  const driven = settings.plev ? 0 : released(total("target"));
  const temperatures = [
    at(initial.sea_temp),
    ...(["topTemp", "target"] as const).flatMap((key) => (forcings.some((law) => law[key]) ? total(key) : [])),
  ];
  const waveSpeed = settings.plev ? expectedWaveSpeed(settings, most, temperatures, at(initial.salt)) : 0;
  for (const key of ["source", "orography", "heatFlux", "freshwater", "saltTarget"] as const) most(total(key));
  const isSteady = !cursor.wasTimeRead || forcings.every(({ steady }) => steady);
  const isShaken = given > 0 || most(eta, 1) > 0 || forcings.some(({ orography }) => orography);
  return {
    current: Math.max(current, driven),
    isMoving: current > 0,
    launchesSurfaceWaves: isShaken && gravities[0] < LID * Math.max(settings.planet.gravity, 10),
    isSteady,
    isDragSteady,
    stress,
    push,
    leastDrag: Number.isFinite(leastDrag) ? leastDrag : 0,
    fastestDecay: Math.max(fastestDrag / settings.ocean.acceleration, fastestRelaxation),
    fastestRelaxation,
    waveSpeed,
  };
}
