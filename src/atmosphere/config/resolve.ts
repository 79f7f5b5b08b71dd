// From settings as given to a complete and consistent set.

import { badInput, suggest } from "../../base/errors.js";
import { planetOf, resolvePlanet } from "../../engine/shared-settings.js";
import { objectionsToSingles } from "../../engine/singles.js";
import { refuseObjections } from "../../settings/contradictions.js";
import { type Entries, filterEntries, flatten, mergeEntries, nest } from "../../settings/entries.js";
import { withScheduledValues } from "../../settings/scheduled-entries.js";
import { schemaOf } from "../../settings/schema.js";
import { fitInterval, fitLength } from "../../settings/timing.js";
import type { Objection } from "../../settings/traits.js";
import { ROLES } from "../archives/roles.js";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS, setsWhere } from "../equations/catalog.js";
import { FIELDS } from "../fluid/field-catalog.js";
import { enabledForcings, withForcingDefaults } from "../forcing/catalog.js";
import type { ForcingExtremes } from "../forcing/laws/survey.js";
import { ALL_OUTPUTS } from "../outputs/catalog.js";
import { caseName } from "../settings/derived.js";
import { overCase } from "./case-defaults.js";
import { objectionsToResponse } from "./derivatives.js";
import { fewestFittingSteps, withFastChoices } from "./fast.js";
import { raisedReference } from "./reference.js";
import type { CheckedSettings } from "./schema.js";
import { allSettings } from "./schema.js";
import { componentContext, equationsOf, type Settings } from "./settings.js";
import { defaultStepsPerDay, objectionToHold, stepsForDamping } from "./step.js";
import { resolveLevelCount } from "./vertical.js";

export const SCHEMA = schemaOf(allSettings);

/** Where only the order is given, the smallest scale decays in six hours. */
const DEFAULT_DIFFUSION_DAYS = 0.25;

/** Under --fast the step allows for this share of the initial wind, and the rest is damped. */
const FAST_WIND_SHARE = 0.4;

/** What only a look at the initial state can tell. */
export interface InitialFacts {
  /** m/s */
  readonly wind: number;
  /** The variables that history.nc holds by default, beyond those that the settings tell. */
  readonly extraVariables: readonly string[];
  readonly forcing: ForcingExtremes;
  /** The greatest depth or temperature of the start and of the forcings' targets. */
  readonly peak: number;
  /** That of the semi-implicit step. */
  readonly reference?: number;
  readonly hasPhysics: boolean;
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

/** The outputs' own defaults, and every interval as a whole number of steps. */
function withIntervals(draft: Settings, entries: Entries, extraVariables: readonly string[]): Settings {
  const fitted = (key: string, value: unknown): unknown =>
    SCHEMA.lookUp(key).kind === "interval"
      ? fitInterval(String(value), entries.get(key), draft.tstd, SCHEMA.lookUp(key).mayBeZero)
      : value;
  const every = fitted("every", draft.every) as string;
  const context = {
    ...componentContext({ ...draft, every }),
    extraVariables,
    isGiven: (key: string) => entries.has(key),
  };
  const defaults = ALL_OUTPUTS.flatMap((output) => Object.entries(output.defaults?.(context) ?? {}));
  const values = new Map([...defaults, ...flatten(context.settings)]);
  return nest([...values].map(([key, value]) => [key, fitted(key, value)])) as unknown as Settings;
}

function objectionsToStart(settings: Settings, entries: Entries): Objection[] {
  const { icn, from, ini, balance, orography, equations } = settings;
  const { mass, has } = equationsOf(settings);
  const placesNothing = (key: string): Objection => ({
    key,
    cause:
      orography?.height === undefined &&
      entries.has(key) &&
      entries.get(key)?.value !== SCHEMA.lookUp(key).fallback &&
      "this places a Gaussian mountain, which needs orography.height too.",
  });
  return [
    { key: "icn", cause: icn === "data" && !from && !ini && "the case data needs --from FILE.nc." },
    { key: "balance", cause: balance && !mass && `the ${equations} equations have no mass field to balance.` },
    {
      key: "orography",
      cause:
        orography &&
        !has.ground &&
        `the ${equations} equations have no orography. Use ${setsWhere((set) => set.has.ground)}.`,
    },
    ...(["names", "units", "scale"] as const).flatMap((part) => {
      const fields = [
        ...Object.keys(ROLES),
        ...["surface_temperature", "sea_temperature", "sst", "snow", "ozone", "q_flux", "land", "heating"],
        ...Object.keys(settings.tracers),
        ...(part === "units" ? ["level"] : []),
      ];
      return Object.keys(settings.data[part] ?? {}).map((field) => ({
        key: `data.${part}.${field}`,
        // A module may declare more, so there an unknown one is left to the warnings.
        cause:
          !settings.module &&
          !fields.includes(field) &&
          `${field} is no field that a file could give. ${suggest(field, fields, FIELDS)}`,
      }));
    }),
    {
      key: "orography.wavenumber",
      cause:
        orography?.wavenumber !== undefined &&
        (orography.height === undefined
          ? "this shapes a mountain, which needs orography.height too."
          : orography.wavenumber > settings.res && `the truncation, ${settings.res}, cannot hold that wave.`),
    },
    {
      key: entries.has("orography.south") ? "orography.south" : "orography.north",
      cause:
        (orography?.south ?? 25) >= (orography?.north ?? 65) &&
        "orography.south, 25 by default, must be less than orography.north, 65 by default.",
    },
    ...Object.entries(settings.tracers).map(([name, { positive, shape, value }]) => ({
      key: `tracers.${name}.positive`,
      cause:
        positive &&
        (shape === "latitude" || value < 0) &&
        "this tracer starts with negative values. Give it another shape or value.",
    })),
    ...(settings.arithmetic === 32 ? objectionsToSingles(settings.tracers) : []),
    ...["orography.lon", "orography.lat", "orography.width"].map(placesNothing),
    {
      key: "orography",
      cause: !!orography?.file && orography.height !== undefined && "give either a file or a height, not both.",
    },
  ];
}

function checkCombinations(settings: Settings, entries: Entries, facts?: InitialFacts): void {
  const context = componentContext(settings);
  refuseObjections(
    [
      ...objectionsToStart(settings, entries),
      ...(facts ? [objectionToHold(settings, facts.forcing)] : []),
      ...objectionsToResponse(settings),
      ...(context.equations.objections?.(settings) ?? []),
      ...enabledForcings(settings).flatMap(({ component, options }) => component.objections?.(options, context) ?? []),
      ...ALL_OUTPUTS.flatMap((output) => output.objections?.(context) ?? []),
    ],
    entries,
  );
}

/** Without `facts` the result is a draft, good for building the initial state: it takes no step, so checks no interval. */
export function resolveSettings(asked: Entries, facts?: InitialFacts): Settings {
  const given = withScheduledValues(SCHEMA, asked);
  const stated = SCHEMA.check(given);
  const icn = stated.icn ?? (stated.from ? "data" : "rest");
  const builtIn = CASES[icn];
  const timeless = (key: string): boolean => key !== "ndays" && SCHEMA.lookUp(key).kind !== "interval";
  const equations = stated.equations ?? builtIn.equations;
  const defaults = [builtIn.defaults, builtIn.defaultsOn?.[equations] ?? {}];
  const ofCase = mergeEntries(...defaults.map((table) => SCHEMA.defaults(table, `the case ${icn}`)));
  const merged = overCase(SCHEMA, ofCase, given, resolvePlanet(stated.planet).pressure);
  const entries = facts ? merged : filterEntries(merged, timeless);
  const { out: _out, ranks: _ranks, ...checked } = SCHEMA.check(entries);

  const planet = resolvePlanet(checked.planet);
  const plev = resolveLevelCount(checked, entries, equations, planet.pressure);
  const [wind, factor] = [facts?.wind ?? 0, builtIn.stepFactor ?? 1];
  const stepsFor = (speed: number, scale: number): number =>
    defaultStepsPerDay(checked.res, planetOf({ planet }), speed, scale);
  const plainSteps = checked.tstd ?? stepsFor(wind, factor);
  const usualSteps =
    checked.fast && !given.has("tstd")
      ? fewestFittingSteps(stepsFor(FAST_WIND_SHARE * wind, builtIn.fastStepFactor ?? factor / 2), plainSteps, entries)
      : plainSteps;
  const isDefault = (key: string): boolean => !entries.has(key) || entries.get(key)?.isDefault === true;
  const tstd = facts ? stepsForDamping(usualSteps, isDefault("tstd"), facts.forcing, checked) : usualSteps;
  const raised = facts ? raisedReference(EQUATION_SETS[equations].mass, facts.peak, facts.reference) : [];
  const draft: Settings = {
    ...checked,
    ...resolveDiffusion(checked, icn, entries),
    ...Object.fromEntries(raised.filter(([key]) => isDefault(key))),
    tracers: Object.fromEntries(Object.entries(checked.tracers).filter(([, { enabled }]) => enabled !== false)),
    icn,
    equations,
    plev,
    tstd,
    planet,
    ndays: fitLength(checked.ndays ?? 0, entries.get("ndays"), tstd),
    title: checked.title ?? caseName({ icn, res: checked.res, plev }),
  };
  const chosen = draft.fast ? withFastChoices(draft, entries, !!facts?.hasPhysics) : draft;
  const complete = withForcingDefaults(chosen, entries, componentContext(chosen));
  const settings = withIntervals(complete, entries, facts?.extraVariables ?? []);
  checkCombinations(settings, entries, facts);
  return settings;
}
