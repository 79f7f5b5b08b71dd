// What derivatives cover: the dry dynamics, with forcings that are laws or files.

import type { Objection } from "../../settings/traits.js";
import { setsWhere } from "../equations/catalog.js";
import { enabledForcings } from "../forcing/catalog.js";
import { physicsSteps } from "../settings/derived.js";
import { equationsOf, type Settings } from "./settings.js";

/** What a job has that they do not cover, with the cure. */
function uncoveredPart(settings: Settings, hasOwnPhysics: boolean): string | undefined {
  if (!equationsOf(settings).isDifferentiable)
    return `the ${settings.equations} equations. Use ${setsWhere(({ isDifferentiable }) => !!isDifferentiable)}.`;
  const sections = [
    ...enabledForcings(settings).flatMap(({ name, component }) =>
      component.isDifferentiable ? [] : `forcing.${name}`,
    ),
    ...Object.keys(settings.tracers).map((name) => `tracers.${name}`),
  ];
  if (sections.length > 0) return `${sections.join(", ")}. Give ${sections.map((key) => `--${key}=false`).join(" ")}.`;
  if (hasOwnPhysics)
    return "a module's physics. Take the export physics out of the module, or give its terms as a forcing.";
  if (settings.fast) return "fast. Give --fast=false.";
  if (settings.arithmetic === 32) return "32 bits. Give --arithmetic 64.";
  if (physicsSteps(settings) > 1) return "forcings that are held between steps. Give --physics_every 1steps.";
  return settings.diffusion.cfl_limit ? "diffusion.cfl_limit. Leave that out." : undefined;
}

export function objectionToDerivatives(settings: Settings, hasOwnPhysics = false): string | undefined {
  const part = uncoveredPart(settings, hasOwnPhysics);
  return part && `derivatives do not cover ${part}`;
}

export function objectionsToResponse(settings: Settings): Objection[] {
  if (!settings.response) return [];
  return [
    { key: "response", cause: objectionToDerivatives(settings) },
    { key: "response", cause: !!settings.particles && "a linear disturbance carries no particles. Leave them out." },
    {
      key: "format",
      cause: settings.format === "bob" && "the Fortran program's files cannot hold a response. Leave it out.",
    },
  ];
}
