// Which variables the page offers, and in what order.

import { extremes } from "../../base/arrays.js";
import type { Scene } from "../../engine/page.js";
import { type MenuPlan, menuOf } from "../../engine/page-menu.js";
import { isUpright, type OceanCore } from "../dynamics/core.js";
import type { Variables } from "../outputs/variables.js";
import { equationsOf } from "../settings/equation-sets.js";
import { FIELDS } from "../settings/fields.js";

const PLAN: MenuPlan = {
  catalog: FIELDS,
  topics: {
    Water: "sea_temp salt density buoyancy stratification",
    Flow: "transport eta psi speed u v w vor vor_y pv geostrophic_vor ageostrophic_vor nonhydrostatic_pressure",
    Mixing: "mixed_layer_depth tke vertical_viscosity vertical_diffusivity",
    "Forcing and floor": "taux tauy heat_flux freshwater depth",
  },
  labels: {
    "streamfunction of the transport": "transport streamfunction",
    "displacement of the top of the layer": "height of the layer's top",
    "upward velocity at the top of the layer": "upward velocity",
    "vorticity about y, ∂u/∂z − ∂w/∂x": "vorticity about y",
    "N² at the top of the level": "stratification, N²",
    "turbulent kinetic energy at the top of the level": "turbulent kinetic energy",
    "vertical viscosity at the top of the level": "vertical viscosity",
    "vertical diffusivity at the top of the level": "vertical diffusivity",
    "flux of fresh water into the sea": "fresh water into the sea",
  },
};

/** Those that will show nothing: a forcing that is off, fresh water's salt, a flat floor, and in a slice what is only seen from above. */
function blankIn(core: OceanCore, { all }: Variables): string[] {
  const { settings, forcings } = core;
  const { heatFlux, topTemp, topSalt, freshwater } = forcings.surface;
  const rangeOf = (name: string): [number, number] => extremes((all[name]?.values() ?? []).filter(Number.isFinite));
  const mayStartLater = !!settings.module || !!settings.schedule;
  const staysZero = (name: string): boolean => !mayStartLater && rangeOf(name).every((end) => end === 0);
  const [shallowest, deepest] = rangeOf("depth");
  const blank = [
    ...["taux", "tauy"].filter(staysZero),
    ...(heatFlux || topTemp ? [] : ["heat_flux"]),
    ...(freshwater ? [] : ["freshwater"]),
    ...(freshwater || topSalt ? [] : ["salt"].filter(staysZero)),
    ...(equationsOf(settings).has.inertia ? [] : ["vertical_viscosity"]),
    ...(shallowest === deepest ? ["depth"] : []),
  ];
  if (!isUpright(core)) return blank;
  // Only rotation or a stress turns the flow out of the slice.
  const staysInPlane = !settings.domain.f0 && !settings.domain.f_horizontal && ["v", "tauy"].every(staysZero);
  const withoutLevels = Object.keys(all).filter((name) => all[name].levels === 1);
  return [...blank, ...withoutLevels, ...(staysInPlane ? ["v", "vor", "pv"] : [])];
}

export function variablesOf(core: OceanCore, variables: Variables): Pick<Scene, "variables" | "menu"> {
  const { cell_volume: _, ...shown } = variables.all;
  return menuOf(PLAN, shown, blankIn(core, variables));
}
