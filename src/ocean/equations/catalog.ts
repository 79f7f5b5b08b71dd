import { levelCount } from "../settings/common.js";
import type { Equations } from "./component.js";

const shallowWater: Equations = {
  aliases: "swe swm",
  lacks: /^qg\./,
  history: [],
  enstrophyUnits: "m-1 s-2",
  cost: { seconds: 2e-8, numbers: 45 },
  load: () => import("./shallow-water/waves.js"),
};

const qg: Equations = {
  aliases: "quasigeostrophic",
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

export const EQUATION_SETS = { "shallow-water": shallowWater, qg };
export type EquationsName = keyof typeof EQUATION_SETS;

export const USUAL_EQUATIONS: EquationsName = "shallow-water";

export function equationsOf({ equations }: { readonly equations: string }): Equations {
  return EQUATION_SETS[equations as EquationsName];
}
