// From layers of settings to a complete and consistent set.

import { badInput } from "../base/errors.js";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import type { ForcingExtremes } from "../forcing/survey.js";
import { PLANETS } from "../grid/planet.js";
import { exactSteps } from "../settings/interval.js";
import { checkEntries } from "./check.js";
import { stepsForDamping } from "./damping.js";
import { defaultEntries, type Entries, filterEntries, mergeEntries } from "./entries.js";
import { KEYS } from "./keys.js";
import { raisedReference } from "./reference.js";
import type { CheckedSettings } from "./schema.js";
import { caseName, planetOf, relaxesToInitialField, type Settings } from "./settings.js";
import { defaultStepsPerDay, fitInterval, fitLength } from "./timing.js";
import { checkOutputLevels, resolveLevelCount } from "./vertical.js";

/** Where only the order is given, the smallest scale decays in six hours. */
const DEFAULT_DIFFUSION_DAYS = 0.25;

const DEFAULT_VARIABLES: Readonly<Record<EquationsName, readonly string[]>> = {
  "shallow-water": ["h"],
  barotropic: [],
  primitive: ["theta", "temp", "omega"],
  hybrid: ["theta", "temp", "omega", "ps"],
};

/** What only a look at the initial state can tell. */
export interface InitialFacts {
  /** m/s */
  readonly wind: number;
  readonly hasOrography: boolean;
  readonly forcing: ForcingExtremes;
  /** The greatest depth or temperature of the start and of the forcings' targets. */
  readonly peak: number;
  /** That of the semi-implicit step of shallow water, m. */
  readonly referenceDepth?: number;
}

function resolvePlanet({ planet }: CheckedSettings): Settings["planet"] {
  const { gasConstant, ...named } = PLANETS[planet.name];
  return { ...{ name: planet.name, ...named, gas_constant: gasConstant }, ...planet };
}

function resolveDiffusion(
  { delorder, nu, diffusion, res }: CheckedSettings,
  icn: string,
  entries: Entries,
): Pick<Settings, "delorder" | "nu" | "diffusion"> {
  if (nu !== undefined && diffusion.days !== undefined) {
    badInput(`${entries.get("nu")?.where}: nu and diffusion.days both set the strength of the diffusion. Give one.`);
  }
  if (nu !== undefined || diffusion.days !== undefined) return { delorder: delorder ?? 2, nu, diffusion };
  if (delorder === undefined) return { delorder: 2, nu: 0, diffusion };
  const published = CASES[icn].nu?.(res)[delorder];
  return { delorder, nu: published, diffusion: { ...diffusion, days: published ? undefined : DEFAULT_DIFFUSION_DAYS } };
}

function resolveSchedule(
  checked: CheckedSettings,
  entries: Entries,
  tstd: number,
  coupled: boolean,
): Pick<Settings, "every" | "mean"> & { output: Omit<Settings["output"], "variables"> } {
  const { output, mean } = checked;
  const whole = (key: string, interval: string): string =>
    fitInterval(interval, entries.get(key), tstd, key === "mean.start");
  const every = whole("every", checked.every);
  const wantsMeans = coupled || mean.start !== undefined || entries.has("mean.end");
  return {
    every,
    output: {
      ...output,
      series_every: whole(
        "output.series_every",
        output.series_every ?? (exactSteps(every, tstd) < tstd ? every : "1d"),
      ),
      spectra_every: whole("output.spectra_every", output.spectra_every ?? every),
      zonal_every: whole(
        "output.zonal_every",
        output.zonal_every ?? (coupled ? "1d" : checked.format === "bob" ? every : "never"),
      ),
      restart_every: whole("output.restart_every", output.restart_every),
    },
    mean: {
      start: whole("mean.start", mean.start ?? "0d"),
      end: whole("mean.end", mean.end),
      every: whole("mean.every", mean.every ?? (wantsMeans ? "6h" : "never")),
    },
  };
}

function checkCombinations(settings: Settings, entries: Entries): void {
  const refuse = (prefix: string, cause: string): never =>
    badInput(`${[...entries].find(([key]) => key.startsWith(prefix))?.[1].where ?? prefix}: ${cause}`);
  const { equations, forcing, orography, mean, tstd } = settings;
  const { massField, vertical } = EQUATION_SETS[equations];
  const { random } = forcing;
  if (settings.icn === "data" && !settings.from && !settings.ini) refuse("icn", "the case data needs --from FILE.nc.");
  if (settings.balance && !massField) refuse("balance", `the ${equations} equations have no mass field to balance.`);
  if (settings.balance && relaxesToInitialField(forcing)) {
    refuse(
      "balance",
      "the relaxation's target would be the initial field before it is balanced. Give forcing.relaxation.mean.",
    );
  }
  if (orography && !EQUATION_SETS[equations].orography) {
    refuse("orography", `the ${equations} equations have no orography. Use shallow-water or hybrid.`);
  }
  const idle = ["lon", "lat", "width"].find(
    (key) =>
      orography?.height === undefined &&
      entries.has(`orography.${key}`) &&
      entries.get(`orography.${key}`)?.value !== KEYS.get(`orography.${key}`)?.fallback,
  );
  if (idle) refuse(`orography.${idle}`, "this places a Gaussian mountain, which needs orography.height too.");
  if (orography?.file && orography.height !== undefined)
    refuse("orography", "give either a file or a height, not both.");
  if (forcing.held_suarez?.enabled && massField !== "temp")
    refuse("equations", "the Held-Suarez forcing needs primitive or hybrid.");
  if (vertical === "layers" && forcing.sponge?.enabled)
    refuse("forcing.sponge", "a sponge needs primitive or hybrid. Use forcing.drag.");
  if (random?.enabled && (random.from > random.to || random.to > settings.res)) {
    refuse(
      "forcing.random.to",
      `the band ${random.from} to ${random.to} must rise, and end by the truncation, ${settings.res}.`,
    );
  }
  if (exactSteps(mean.end, tstd) <= exactSteps(mean.start, tstd) && mean.start !== "never") {
    refuse("mean.end", `the window ends at ${mean.end}, and must end after its start, ${mean.start}.`);
  }
  checkOutputLevels(settings, entries);
}

/** Without `facts` the result is a draft, good for building the initial state: it takes no step, so checks no interval. */
export function resolveSettings(given: Entries, facts?: InitialFacts): Settings {
  const stated = checkEntries(given);
  const icn = stated.icn ?? (stated.from ? "data" : "rest");
  const builtIn = CASES[icn];
  const timeless = (key: string): boolean => !/^(ndays|every|mean\.|output\.\w+_every)/.test(key);
  const equations = stated.equations ?? builtIn.equations;
  const defaults = [builtIn.defaults, builtIn.defaultsOn?.[equations] ?? {}];
  const merged = mergeEntries(...defaults.map((table) => defaultEntries(table, `the case ${icn}`)), given);
  const entries = facts ? merged : filterEntries(merged, timeless);
  const { out: _out, ranks: _ranks, ...checked } = checkEntries(entries);

  const planet = resolvePlanet(checked);
  const plev = resolveLevelCount(checked, entries, equations, planet.pressure);
  const usualSteps =
    checked.tstd ?? defaultStepsPerDay(checked.res, planetOf({ planet }), facts?.wind ?? 0, builtIn.stepFactor ?? 1);
  const isDefault = (key: string): boolean => !entries.has(key) || entries.get(key)?.isDefault === true;
  const tstd = facts ? stepsForDamping(usualSteps, isDefault("tstd"), facts.forcing, checked) : usualSteps;
  const raised = facts ? raisedReference({ ...checked, equations }, facts.peak, facts.referenceDepth) : {};
  const schedule = resolveSchedule(checked, entries, tstd, EQUATION_SETS[equations].vertical !== "layers");
  const usual = ["vor", "div", "u", "v", ...DEFAULT_VARIABLES[equations], ...Object.keys(checked.tracers)];
  const variables = [...new Set(checked.output.variables ?? [...usual, ...(facts?.hasOrography ? ["orography"] : [])])];
  const settings: Settings = {
    ...checked,
    ...resolveDiffusion(checked, icn, entries),
    ...schedule,
    ...(Object.keys(raised).every(isDefault) && raised),
    icn,
    equations,
    plev,
    tstd,
    planet,
    ndays: fitLength(checked.ndays ?? 0, entries.get("ndays"), tstd),
    title: checked.title ?? caseName({ icn, res: checked.res, plev }),
    output: { ...schedule.output, variables },
  };
  checkCombinations(settings, entries);
  return settings;
}
