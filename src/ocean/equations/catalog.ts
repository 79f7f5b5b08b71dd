import { levelCount } from "../settings/common.js";
import type { Equations } from "./component.js";

const OF_LEVELS =
  /^(from|data\.names\.(?!stress)|domain\.floor|ocean\.(?!density)|forcing\.(restoring|heat_flux|freshwater))/;

const shallowWater: Equations = {
  aliases: "swe swm",
  lacks: new RegExp(`^qg\\.|${OF_LEVELS.source}`),
  history: [],
  enstrophyUnits: "m-1 s-2",
  cost: { seconds: 2e-8, numbers: 45 },
  load: () => import("./shallow-water/waves.js"),
};

const qg: Equations = {
  aliases: "quasigeostrophic",
  lacks: OF_LEVELS,
  fillsLakes: true,
  history: ["psi"],
  enstrophyUnits: "m s-2",
  cost: { seconds: 1.2e-8, numbers: 38 },
  objections(settings) {
    const [flow, count] = [settings.qg.mean_flow, levelCount(settings)];
    const isOpen = ["periodic", "channel"].includes(settings.domain.shape) || !flow?.some(Boolean);
    const cause = isOpen
      ? flow?.length !== count && `it lists ${flow?.length} currents, and there are ${count} layers. Give one for each.`
      : "walls block it. Take a periodic domain or a channel, or leave it out.";
    return [{ key: "qg.mean_flow", cause: flow && cause }];
  },
  load: () => import("./qg/waves.js"),
};

const ON_LEVELS = { hasLevels: true, history: ["sea_temp", "salt"] };

const ocean: Equations = {
  ...ON_LEVELS,
  aliases: "hydrostatic boussinesq",
  lacks: /^qg\./,
  cost: { seconds: 3e-8, numbers: 65 },
  load: () => import("./hydrostatic/hydrostatic.js"),
};

const planetary: Equations = {
  ...ON_LEVELS,
  aliases: "pg pge planetary frictionalgeostrophic",
  lacks: /^(qg\.|nu$|noise|delorder|linear|domain\.(walls|floor)|ocean\.(vertical_viscosity|acceleration))/,
  isBalanced: true,
  fillsLakes: true,
  cost: { seconds: 2e-8, numbers: 45 },
  objections: ({ domain }) => [
    {
      key: "domain.shape",
      cause: domain.shape === "periodic" && "planetary geostrophy needs a coast. Take a channel or a box.",
    },
  ],
  load: () => import("./planetary/planetary.js"),
};

export const EQUATION_SETS = { "shallow-water": shallowWater, qg, ocean, "planetary-geostrophic": planetary };
export type EquationsName = keyof typeof EQUATION_SETS;

export function equationsOf({ equations }: { readonly equations: string }): Equations {
  return EQUATION_SETS[equations as EquationsName];
}
