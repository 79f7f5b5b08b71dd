// A job in words, from the settings that it records.

import type { Engine } from "../../engine/engine.js";
import { PLANETS } from "../../grid/planet.js";
import type { Entries } from "../../settings/entries.js";
import { CASES } from "../cases/catalog.js";
import { fluxArrows } from "../diagnostics/flux-arrows.js";
import type { EquationsName } from "../equations/catalog.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import { USUAL_FIELDS } from "./fields.js";

/** The names of the forcings that are on, and of a module. */
function forcingsOf(settings: Entries): string[] {
  const sections = new Set([...settings.keys()].flatMap((key) => /^forcing\.(\w+)\./.exec(key)?.[1] ?? []));
  const module = settings.get("module")?.value;
  return [
    ...[...sections].filter((name) => settings.get(`forcing.${name}.enabled`)?.value !== false),
    ...(module ? [String(module).replace(/.*[/\\]/, "")] : []),
  ];
}

function sentences(settings: Entries): string {
  const [icn, equations, res, plev, ndays] = ["icn", "equations", "res", "plev", "ndays"].map(
    (key) => settings.get(key)?.value,
  );
  if (!icn) return "";
  const forcings = forcingsOf(settings).join(", ");
  const start = CASES[String(icn)]?.description;
  return [
    `Case ${icn}${start ? `: ${start}` : ""}.`,
    `The ${equations} equations at T${res}${plev === 1 ? "" : ` on ${plev} levels`}, set to run ${ndays} ${ndays === 1 ? "day" : "days"}.`,
    forcings ? `Forced by ${forcings}.` : "No forcing.",
  ].join(" ");
}

export const describeJob: Engine["describe"] = (recorded) => {
  const [icn, equations] = ["icn", "equations"].map((key) => String(recorded.get(key)?.value));
  const radius = Number(recorded.get("planet.radius")?.value ?? PLANETS.earth.radius);
  return {
    picture: CASES[icn]?.picture,
    about: sentences(recorded),
    isForced: forcingsOf(recorded).length > 0,
    usual: { ...USUAL_FIELDS, sectionArrows: fluxArrows(radius) },
    column(name) {
      const tracer = /^mass_(.+)/.exec(name)?.[1];
      const units = EQUATION_SETS[equations as EquationsName]?.budgets[tracer ? "mass" : name]?.units;
      return { units, description: tracer && `mass of ${tracer}` };
    },
  };
};
