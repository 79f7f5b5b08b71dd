// The settings that the page offers for an experiment.

import { DAY } from "../../base/clock.js";
import type { Knob } from "../../engine/page.js";
import { prettyUnits } from "../../plot/labels.js";
import { flatten } from "../../settings/entries.js";
import { isUnused } from "../config/resolve.js";
import { stepName } from "../dynamics/ladder.js";
import { isPlaneShape } from "../mesh/geometry.js";
import type { OceanSettings } from "../settings/common.js";
import { EQUATION_SETS, equationsOf, hasLevels } from "../settings/equation-sets.js";

/** Temperatures and salinities, of which a multiple would be no seawater. */
const OF_WATER = /\.(warm|cold|salinity|wall_temperature\.\w+)$/;

const DIFFUSIVITIES: Readonly<Record<string, string>> = {
  "ocean.diffusivity": "Diffusivity",
  "ocean.vertical_diffusivity": "Vertical diffusivity",
  "ocean.convective_diffusivity": "Convective diffusivity",
  "ocean.eddy_diffusivity": "Eddy diffusivity",
};

function rotationKnobs({ domain }: OceanSettings): Knob[] {
  if (!isPlaneShape(domain.shape)) return [{ key: "planet.rotation", name: "Rotation, rad/s" }];
  const beta = domain.cells[1] > 1 ? [{ key: "domain.beta", name: "Gradient β, m⁻¹ s⁻¹" }] : [];
  return [{ key: "domain.f0", name: "Coriolis f₀, s⁻¹" }, ...beta];
}

export function knobsOf(settings: OceanSettings): Knob[] {
  const isAlike = (equations: string): boolean => {
    const { has, objections } = equationsOf({ ...settings, equations });
    const hasObjection = objections?.({ ...settings, equations }).some(({ cause }) => cause);
    return !hasObjection && !!has.levels === hasLevels(settings) && has.parcels === equationsOf(settings).has.parcels;
  };
  const numbers = [...flatten(settings)].flatMap(([key, value]) =>
    /^(forcing\.|parameters\.|ocean\.\w*diffusivity)/.test(key) && typeof value === "number" ? key : [],
  );
  return [
    { key: "equations", name: "Equations", choices: Object.keys(EQUATION_SETS).filter(isAlike), needsTrial: true },
    { key: "domain.cells", name: "Cells" },
    ...rotationKnobs(settings),
    { key: "nu", name: `Viscosity, ${prettyUnits(`m${settings.delorder} s-1`)}` },
    { key: "step", name: "Time step", value: stepName(Number((DAY / settings.tstd).toPrecision(7))) },
    { key: "domain.walls", name: "Walls", choices: ["no-slip", "free-slip"] },
    { key: "linear", name: "Linear", choices: ["false", "true"] },
    ...numbers.map((key) => ({
      key,
      name: DIFFUSIVITIES[key] && `${DIFFUSIVITIES[key]}, m² s⁻¹`,
      group: /^forcing\.(\w+)/.exec(key)?.[1].replaceAll("_", " "),
      reach: OF_WATER.test(key) ? 1.25 : undefined,
    })),
  ].filter(({ key }) => !isUnused(settings, key));
}
