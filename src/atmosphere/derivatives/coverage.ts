// What derivatives cover: the dry dynamics, with forcings that are laws or files.

import { badInput } from "../../base/errors.js";
import { equationsOf, type Settings } from "../config/settings.js";
import { setsWhere } from "../equations/catalog.js";
import { enabledForcings } from "../forcing/catalog.js";
import type { Simulation } from "../model/simulation.js";
import { physicsSteps } from "../settings/derived.js";

/** What a job has that they do not cover, with the cure. */
export function uncovered(settings: Settings, hasOwnPhysics: boolean): string | undefined {
  if (!equationsOf(settings).isDifferentiable)
    return `the ${settings.equations} equations. Use ${setsWhere(({ isDifferentiable }) => !!isDifferentiable)}.`;
  const forcings = enabledForcings(settings).flatMap(({ name, component }) =>
    component.isDifferentiable ? [] : `forcing.${name}`,
  );
  const parts = [...forcings, ...Object.keys(settings.tracers).map((name) => `tracers.${name}`)];
  if (parts.length > 0)
    return `${parts.join(", ")}. Turn ${parts.length > 1 ? "them" : "it"} off with ${parts.map((key) => `--${key}=false`).join(" ")}.`;
  if (hasOwnPhysics)
    return "a module's physics. Take the export physics out of the module, or give its terms as a forcing.";
  const fastParts = [
    ...(settings.arithmetic === 32 ? ["arithmetic = 32"] : []),
    ...(settings.diffusion.cfl_limit ? ["diffusion.cfl_limit"] : []),
    ...(physicsSteps(settings) > 1 ? ["physics_every"] : []),
  ];
  return fastParts.length > 0
    ? `${fastParts.join(" or ")}. Leave out ${settings.fast ? "--fast" : fastParts.length > 1 ? "those settings" : "that setting"}.`
    : undefined;
}

export function isCovered({ settings, setup }: Simulation): boolean {
  return !uncovered(settings, setup.physics.length > 0);
}

export function requireCoverage({ settings, setup }: Simulation): void {
  const lacking = uncovered(settings, setup.physics.length > 0);
  if (lacking) badInput(`derivatives do not cover ${lacking}`);
}
