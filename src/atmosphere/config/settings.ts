// Resolved settings. Ranks load this file, but not the schema.

import { planetOf } from "../../engine/shared-settings.js";
import type { Levels } from "../../grid/levels.js";
import { CASES } from "../cases/catalog.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import type { Equations } from "../equations/component.js";
import type { Configuration } from "../fluid/core.js";
import type { ForcingContext } from "../forcing/component.js";
import type { CommonSettings } from "../settings/common.js";
import { physicsSteps, schemeOf } from "../settings/derived.js";
import type { CheckedSettings } from "./schema.js";

/** All that decides a job's results. */
export type Settings = CommonSettings &
  Omit<CheckedSettings, Exclude<keyof CommonSettings, "output"> | "out" | "ranks"> & { equations: EquationsName };

export function equationsOf({ equations }: Pick<Settings, "equations">): Equations {
  return EQUATION_SETS[equations];
}

export function levelsOf(settings: Settings): Levels {
  return equationsOf(settings).levels(settings);
}

export function configurationOf(settings: Settings): Configuration {
  const { step, diffusion } = schemeOf(settings);
  return {
    planet: planetOf(settings),
    levels: levelsOf(settings),
    tilt: CASES[settings.icn].tiltsAxis ? settings.case.alpha : 0,
    step,
    heldSteps: physicsSteps(settings),
    cflLimit: settings.diffusion.cfl_limit,
    holdsState: settings.response,
    diffusion,
  };
}

/** What a component is told of the job. */
export function componentContext(settings: Settings): ForcingContext & { readonly settings: Settings } {
  return { settings, equations: equationsOf(settings), levels: levelsOf(settings) };
}
