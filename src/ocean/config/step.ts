// The default step, and the warnings of what a step or a mesh cannot resolve.

import { sum } from "../../base/arrays.js";
import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { pow } from "../../base/math.js";
import { type Message, offer, say, type Wording } from "../../base/message.js";
import { lengthName } from "../../base/units.js";
import type { Entries } from "../../settings/entries.js";
import { exactSteps, isWhole } from "../../settings/interval.js";
import { mixingOf } from "../closures/catalog.js";
import { LADDER, roundStepUnder, stepDividing } from "../dynamics/ladder.js";
import { STABLE } from "../dynamics/multistep.js";
import { betaAt, extentOf, type Limit, shortestWave } from "../dynamics/scales.js";
import type { OceanSurvey } from "../experiment/survey.js";
import type { Basin } from "../mesh/basin.js";
import { carriesNothing, type OceanSettings, stackOf, stepOf } from "../settings/common.js";
import { equationsOf, hasSeawater } from "../settings/equation-sets.js";

/** The share of the limit that a default step takes. */
const SAFETY = 0.85;
/** A strict limit is that of the worst cell, so a step may pass it a little. One this many times as long never survives. */
const SURE_EXCESS = 2;
/** The eddies of an unstable mean flow are up to this many times as fast as its shear. */
const EDDIES_OVER_SHEAR = 20;

/** A coarse ocean's internal waves are this many times as fast as its currents. */
const WAVES_OVER_CURRENT = 10;

/** Whether only the slow flow matters, so that a step may last days. */
function isSlow(settings: OceanSettings): boolean {
  return hasSeawater(settings) && (!equationsOf(settings).has.inertia || settings.ocean.acceleration > 1);
}

function viscosityOf(settings: OceanSettings): number {
  return !equationsOf(settings).has.inertia ? 0 : settings.nu;
}

/** What a steady push builds up: in a basin, about the speed of a fall across it; in a channel, what friction allows. */
function drivenCurrent({ nu, delorder }: OceanSettings, basin: Basin, { push, leastDrag }: OceanSurvey): number {
  const [length, width] = extentOf(basin);
  const inertial = 2 * Math.sqrt(push * Math.max(length, width));
  const frictional = push / Math.max(leastDrag, delorder === 2 ? (8 * nu) / width ** 2 : 0);
  return basin.geometry.wrapsX && push > 0 ? Math.max(inertial, Math.min(frictional, 5 * inertial)) : inertial;
}

function viscousLimit({ delorder, ocean }: OceanSettings, basin: Basin, nu: number): Limit {
  const wavenumber2 = basin.greatest((i, j) => shortestWave(basin, i, j));
  return {
    name: "the viscosity",
    rate: (nu * pow(wavenumber2, delorder / 2)) / STABLE.decay / ocean.acceleration,
    isStrict: true,
  };
}

/** On levels the floor's stress is implicit. */
function floorRate(settings: OceanSettings, basin: Basin, { floorStress }: OceanSurvey, current: number): number {
  if (!floorStress || hasSeawater(settings)) return 0;
  const above = sum(stackOf(settings).depths.slice(0, -1));
  const perThinnest = basin.greatest((i, j) => 1 / (basin.depth(i, j) - above));
  return (floorStress.speed + 2 * floorStress.quadratic * current) * perThinnest;
}

/** Those that all Eulerian equations have. */
export function commonLimits(settings: OceanSettings, basin: Basin, survey: OceanSurvey): Limit[] {
  const { linear, noise, qg } = settings;
  if (equationsOf(settings).has.parcels) return [];
  const wavenumber2 = basin.greatest((i, j) => shortestWave(basin, i, j));
  const flow = qg.mean_flow ?? [0];
  const eddies = linear ? 0 : EDDIES_OVER_SHEAR * (Math.max(...flow) - Math.min(...flow));
  const driven = isSlow(settings)
    ? (settings.ocean.wave_speed ?? 0) / WAVES_OVER_CURRENT
    : drivenCurrent(settings, basin, survey);
  const own = 2 * survey.current + 4 * (noise?.size ?? 0) + driven + eddies;
  const current = Math.max(...flow.map(Math.abs)) + (carriesNothing(settings) ? 0 : own);
  return [
    viscousLimit(settings, basin, viscosityOf(settings)),
    {
      name: "the drag or the relaxation",
      rate: (!equationsOf(settings).has.inertia ? survey.fastestRelaxation : survey.fastestDecay) / STABLE.decay,
    },
    {
      name: `a current of ${short(current, 2)} m/s`,
      rate: (current * Math.sqrt(wavenumber2 / 8)) / STABLE.frequency,
      isSoft: true,
    },
    { name: "the floor's stress", rate: floorRate(settings, basin, survey, current) / STABLE.decay, isSoft: true },
    {
      // A current that changes by its own speed from one cell to the next.
      name: "Smagorinsky's viscosity",
      rate:
        (mixingOf(settings).smagorinsky ** 2 * current * Math.sqrt(8 * wavenumber2)) /
        STABLE.decay /
        settings.ocean.acceleration,
      isSoft: true,
    },
    { name: "a forcing that changes", rate: survey.isSteady || isSlow(settings) ? 0 : 1 / 3600, isSoft: true },
  ];
}

/** The longest step that these limits allow together, with a margin; s. */
export function safeStepOf(limits: readonly Limit[]): number {
  return SAFETY / sum(limits.map(({ rate }) => rate));
}

function tightest(limits: readonly Limit[]): Limit {
  return limits.reduce((a, b) => (b.rate > a.rate ? b : a));
}

export function refuseEndlessSteps(limits: readonly Limit[]): void {
  const { name, rate } = tightest(limits);
  if (!(safeStepOf(limits) >= LADDER[LADDER.length - 1]))
    badInput(
      `${name} needs a step under ${short(1 / rate, 2)} s, which no job could run with. Lower it, and check its units.`,
    );
}

/** Whether a step of so many seconds is sure to blow up. */
export function isUnstable(step: number, limits: readonly Limit[]): boolean {
  return limits.some(({ rate, isStrict }) => isStrict && rate * step > SURE_EXCESS);
}

/** Steps a day. The longest round step that is safe, or one not much shorter that fits all the times that are given. */
export function defaultSteps(settings: OceanSettings, limits: readonly Limit[], entries: Entries): number {
  const longest = roundStepUnder(Math.min(safeStepOf(limits), (isSlow(settings) ? 10 : 1) * DAY));
  const days = [...entries].flatMap(([key, { value, info }]) =>
    key === "ndays"
      ? Number(value)
      : info.kind === "interval" && !/steps/.test(String(value))
        ? exactSteps(String(value), 1)
        : [],
  );
  const fits = (step: number): boolean => step <= longest && days.every((each) => isWhole((each * DAY) / step));
  return Number((DAY / (LADDER.find(fits) ?? longest)).toPrecision(15));
}

export function stepWarnings(settings: OceanSettings, limits: readonly Limit[]): Message[] {
  const safe = stepDividing(stepOf(settings), safeStepOf(limits));
  return limits
    .filter(({ rate, isSoft }) => !isSoft && rate * stepOf(settings) > 1)
    .map(
      ({ name, rate }) =>
        say`the step is too long for ${name}, whose limit is ${short(1 / rate, 3)} s. Try ${offer("step", safe)}.`,
    );
}

export function stepNote(limits: readonly Limit[]): string {
  return `The step is set chiefly by ${tightest(limits).name}.`;
}

/** Under half a cell, a western boundary layer sends ripples through the whole basin. */
export function boundaryLayerWarnings(
  settings: OceanSettings,
  basin: Basin,
  { push, leastDrag }: OceanSurvey,
  limits: readonly Limit[],
): Wording[] {
  const [{ delorder }, nu] = [settings, viscosityOf(settings)];
  const atWesternCoast = (value: (beta: number, dx: number) => number): number =>
    basin.greatest((i, j) =>
      basin.isWet(i - 1, j) ? 0 : value(betaAt(basin, i, j), basin.geometry.dx(i + 0.5, j + 0.5)),
    );
  const widthAt = (beta: number): number => Math.max(pow(nu / beta, 1 / (delorder + 1)), leastDrag / beta);
  const cellsPerLayer = atWesternCoast((beta, dx) => beta && dx / widthAt(beta));
  // Smagorinsky's viscosity grows until the layer is about a cell wide.
  if (push === 0 || cellsPerLayer <= 2 || mixingOf(settings).smagorinsky > 0) return [];
  const [needed, cell] = [atWesternCoast((beta, dx) => beta * pow(dx, delorder + 1)), atWesternCoast((_, dx) => dx)];
  const viscous = viscousLimit(settings, basin, Number(needed.toPrecision(2)));
  const step = stepDividing(stepOf(settings), safeStepOf([...limits, viscous]));
  const withStep = viscous.rate * stepOf(settings) > SAFETY / 2 ? say`, with {--step} ${step}` : "";
  const cure = !equationsOf(settings).has.inertia
    ? say`A drag of {forcing.drag.days} = ${short(1 / (DAY * atWesternCoast((beta, dx) => beta * dx)), 2)} would do`
    : say`A viscosity of {nu} = ${short(needed, 2)} would do${withStep}`;
  return [
    say`the western boundary layer is ${short(1 / cellsPerLayer, 2)} of a cell of ${lengthName(cell)} wide, which the cells cannot resolve. ${cure}; or give more cells.`,
  ];
}
