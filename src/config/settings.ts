// Resolved settings, and the model's own terms for them. Ranks load this file, but not the schema.

import { tabulate } from "../base/arrays.js";
import { pow } from "../base/math.js";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import type { Configuration } from "../fluid/equation-set.js";
import { Levels } from "../grid/levels.js";
import { DAY, type Planet } from "../grid/planet.js";
import type { Diffusion } from "../timestep/diffusion.js";
import type { Scheme } from "../timestep/leapfrog.js";
import type { CheckedSettings } from "./schema.js";

type Filled<T, Keys extends keyof T> = Omit<T, Keys> & { [Key in Keys]-?: NonNullable<T[Key]> };

/** All that decides a job's results. Where and on how many ranks it runs is not among them. */
export type Settings = Filled<
  Omit<CheckedSettings, "out" | "ranks" | "planet" | "output" | "mean">,
  "icn" | "equations" | "plev" | "tstd" | "ndays" | "delorder" | "title"
> & {
  planet: Required<CheckedSettings["planet"]>;
  output: Filled<CheckedSettings["output"], "variables" | "series_every" | "spectra_every" | "zonal_every">;
  mean: Required<CheckedSettings["mean"]>;
};

export function planetOf({ planet }: Pick<Settings, "planet">): Planet {
  const { radius, rotation, gravity, gas_constant: gasConstant, kappa, pressure } = planet;
  return { radius, rotation, gravity, gasConstant, kappa, pressure };
}

export function levelsOf(settings: Pick<Settings, "equations" | "plev" | "levels" | "hybrid" | "planet">): Levels {
  const { plev, levels, hybrid } = settings;
  const { pressure } = settings.planet;
  const { vertical } = EQUATION_SETS[settings.equations];
  if (vertical === "layers") return Levels.uncoupled(plev, pressure);
  if (hybrid.a && hybrid.b) return new Levels(hybrid.a, hybrid.b, pressure);
  const sigma = levels?.map((hPa) => hPa / levels[plev]) ?? tabulate(plev + 1, (k) => k / plev);
  const zeros = sigma.map(() => 0);
  if (vertical === "hybrid") return new Levels(zeros, sigma, pressure);
  return new Levels(
    tabulate(plev + 1, (k) => (levels && k < plev ? 100 * levels[k] : (pressure * k) / plev)),
    zeros,
    pressure,
  );
}

export function configurationOf(settings: Settings): Configuration {
  const { step, diffusion } = schemeOf(settings);
  return {
    planet: planetOf(settings),
    levels: levelsOf(settings),
    tilt: CASES[settings.icn].tiltsAxis ? settings.case.alpha : 0,
    referenceTemperature: settings.reference_temperature,
    referenceDepth: settings.reference_depth,
    step,
    diffusion,
    massFixer: settings.hybrid.fixer,
  };
}

export function schemeOf({ tstd, robert, williams, delorder: order, nu, diffusion, res }: Settings): Scheme {
  const strength = diffusion.days ? { rate: 1 / (diffusion.days * DAY) } : { nu: nu ?? 0 };
  const main: Diffusion = { order, plain: diffusion.wind === "plain", ...strength };
  const low = { order: diffusion.low_order, rate: diffusion.low_rate * pow(res * (res + 1), diffusion.low_order / 2) };
  return { step: DAY / tstd, robert, williams, diffusion: low.rate > 0 ? [main, low] : [main] };
}

export function totalSteps({ ndays, tstd }: Settings): number {
  return Math.round(ndays * tstd);
}

/** Whether a relaxation takes the initial field for its target, as it does when given no mean. */
export function relaxesToInitialField({ relaxation }: Settings["forcing"]): boolean {
  return relaxation?.enabled === true && relaxation.mean === undefined;
}

/** A wind speed times this is the CFL number, u Δt T / a. */
export function cflFactor({ tstd, res, planet }: Settings): number {
  return ((DAY / tstd) * res) / planet.radius;
}

/** ICN.TresLplev */
export function caseName({ icn, res, plev }: Pick<Settings, "icn" | "res" | "plev">): string {
  return `${icn}.T${res}L${plev}`;
}

export function jobName(settings: Settings): string {
  return settings.name ?? `${settings.label}.${caseName(settings)}`;
}

/** What the levels are called in settings and plots: hPa at the usual surface pressure, or layer numbers. */
export function levelLabels(settings: Parameters<typeof levelsOf>[0]): number[] {
  const levels = levelsOf(settings);
  return levels.map((k) => (EQUATION_SETS[settings.equations].vertical === "layers" ? k + 1 : levels.full(k) / 100));
}
