// The ocean's settings, but for its case and its equations. One that the atmosphere has too is described only where
// it differs.

import { DAY } from "../../base/clock.js";
import { layerSettings, type Stack } from "../../engine/layers.js";
import { meanSettings } from "../../engine/mean-window.js";
import {
  iniSettings,
  moduleSetting,
  noiseSection,
  parametersSection,
  planetSection,
  type resolvePlanet,
} from "../../engine/shared-settings.js";
import { type JobSettings, jobOutputSettings, jobSettings } from "../../settings/job.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, FIXED_BY_STATE, idleWhen, PHYSICS, type Situation, type ValuesOf } from "../../settings/traits.js";
import { isPlaneShape } from "../mesh/geometry.js";
import { type Domain, domainSection, ON_SPHERE } from "./domain.js";
import { forcingSections } from "./forcing.js";
import { tracerSection } from "./tracer.js";

/** What a look at the job adds to the situation of a setting. */
export interface Trial extends Situation {
  moduleReads(key: string): boolean;
  caseReads(key: string): boolean;
  /** The sections and keys that only some equations have, and that these lack. */
  readonly lacks: (key: string) => boolean;
  readonly hasStress: boolean;
}

const OF_EQUATIONS = idleWhen<Trial>(
  ({ key, value, lacks }) => lacks(key) && `the ${value("equations")} equations have no use for it. Leave it out.`,
);
const OF_CASE = idleWhen<Trial>(
  ({ key, value, caseReads }) => !caseReads(key) && `the case ${value("icn")} does not read it. Leave it out.`,
);
const OF_PLANET = idleWhen<Trial>(({ key, value, moduleReads }) => {
  if (moduleReads(key) || key === "planet.name") return false;
  if (key === "planet.gravity") return !!value("layers.gravities") && "layers.gravities takes its place. Leave it out.";
  if (!/radius|rotation/.test(key)) return "an ocean has no gas. Leave it out.";
  return isPlaneShape(value("domain.shape")) && "a plane has domain.size, domain.f0 and domain.beta. Leave it out.";
});

export const commonSettings = (kinds: Kinds) => {
  const { section, list, text, number, positive, nonNegative, whole, interval, boolean, latitude } = kinds;
  const job = jobSettings(kinds);
  const names = list(text).min(1).optional();
  return {
    tstd: positive
      .min(1e-6)
      .max(1e12)
      .optional()
      .describe("any positive number, and by default what the waves, the friction and the expected current allow"),
    nu: nonNegative.default(0).describe("the horizontal viscosity").meta(PHYSICS),
    delorder: kinds
      .oneNumberOf([2, 4])
      .default(2)
      .describe("2 or 4")
      .meta(
        idleWhen(({ value }) => value("nu") === 0 && "nu is 0, so there is no viscosity. Give nu, or leave it out."),
      )
      .meta({ ...PHYSICS, voids: /^nu$/, voidsOnChange: true }),
    linear: boolean
      .default(false)
      .describe("an ocean without the advection of momentum, and with its resting thickness in the fluxes")
      .meta(PHYSICS),
    ...job,
    arithmetic: job.arithmetic.meta(idleWhen(() => "an ocean always computes in 64 bits. Leave it out.")),
    ...iniSettings(kinds),
    module: moduleSetting(kinds),
    planet: planetSection(kinds)
      .prefault({})
      .meta({ ...FIXED_BY_STATE, ...OF_PLANET, main: "name" }),
    domain: domainSection(kinds),
    ...layerSettings(kinds),
    qg: section({
      latitude: latitude.optional().describe("by default the middle of a sector, and 45 on a globe").meta(ON_SPHERE),
      mean_flow: list(number)
        .min(1)
        .optional()
        .describe("a uniform eastward current in each layer of a periodic domain or a channel, m/s")
        .meta(PHYSICS)
        .meta(alsoCalled("u u1 shear")),
    })
      .prefault({})
      .meta({ ...FIXED_BY_STATE, ...OF_EQUATIONS }),
    ocean: section({
      density: positive
        .default(1035)
        .describe("ρ₀, kg/m³")
        .meta(alsoCalled("rho rho0"))
        .meta(
          idleWhen<Trial>(
            ({ hasStress }) => !hasStress && "only a wind's stress needs it, and there is none. Leave it out.",
          ),
        ),
    })
      .prefault({})
      .meta(PHYSICS),
    case: section({
      number: whole.min(1).default(1).describe("which of an ocean case's variants; bob cases says what they are"),
      perturbation: number.default(1),
    })
      .prefault({})
      .meta({ ...FIXED_BY_STATE, ...OF_CASE }),
    noise: noiseSection(kinds),
    tracers: kinds.byName(tracerSection(kinds)).default({}).meta(FIXED_BY_STATE),
    parameters: parametersSection(kinds),
    forcing: forcingSections(kinds),
    output: section({
      variables: names,
      series_every: interval.optional().describe("by default that of the history"),
      zonal_every: interval.optional(),
      zonal_variables: names,
      ...jobOutputSettings(kinds),
    }).prefault({}),
    ...meanSettings(kinds),
  };
};

type Checked = ValuesOf<typeof commonSettings>;

/** All that decides a job's results, with the defaults filled in. */
export type Settings = JobSettings &
  Omit<Checked, "planet" | "domain" | "out" | "ranks"> & {
    readonly planet: ReturnType<typeof resolvePlanet>;
    readonly domain: Domain;
  };

/** Without [layers] there is one, of the domain's depth, under the planet's gravity. */
export function stackOf({ layers, domain, planet }: Pick<Settings, "layers" | "domain" | "planet">): Stack {
  return layers ?? { depths: [domain.depth], gravities: [planet.gravity] };
}

/** Seconds, without the round-off of the way through tstd. */
export function stepOf({ tstd }: Pick<Settings, "tstd">): number {
  const [step, rounded] = [DAY / tstd, Number((DAY / tstd).toPrecision(10))];
  return Math.abs(rounded / step - 1) < 1e-13 ? rounded : step;
}

export function levelCount(settings: Pick<Settings, "layers">): number {
  return settings.layers?.depths.length ?? 1;
}

/** ICN.NXxNYLlevels */
export function caseName(settings: Pick<Settings, "icn" | "domain" | "layers">): string {
  return `${settings.icn}.${settings.domain.cells.join("x")}L${levelCount(settings)}`;
}
