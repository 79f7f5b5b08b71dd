// What the page needs to know of a model: its variables, and its controls, which come from the settings' schema.

import { short } from "../../base/format.js";
import { flatten } from "../../config/entries.js";
import { infoOf, KEYS } from "../../config/keys.js";
import { resolveSettings } from "../../config/resolve.js";
import { componentContext, equationsOf, type Settings } from "../../config/settings.js";
import { EQUATION_SETS } from "../../equations/catalog.js";
import { levelLabels } from "../../equations/component.js";
import { enabledForcings } from "../../forcing/catalog.js";
import { DAY } from "../../grid/planet.js";
import type { Host } from "../../model/host.js";
import { unusedInput } from "../../model/unused-input.js";
import type { Control, Description, PackedExperiment } from "../protocol.js";
import { type Launched, lockOn } from "./launch.js";

const NAMES: Readonly<Record<string, string>> = {
  equations: "Equations",
  res: "Truncation",
  "planet.rotation": "Rotation, rad/s",
  "case.depth": "Depth, m",
  "case.temperature": "Temperature, K",
  "case.perturbation": "Perturbation",
  "case.alpha": "Tilt, rad",
  "orography.height": "Mountain, m",
  nu: "Diffusion, ν",
  "diffusion.days": "Diffusion, days",
  delorder: "Its order",
  tstd: "Steps a day",
  "forcing.drag.days": "Drag, days",
};
const CASE_OPTIONS = ["depth", "temperature", "perturbation", "alpha"] as const;
/** Whole numbers that a slider would only scramble. */
const COUNTS = /(seed|\.from|\.to|tstd)$/;

function choicesOf(key: string, settings: Settings): (string | number)[] | undefined {
  const { pressure } = equationsOf(settings).has;
  if (key === "equations")
    return Object.entries(EQUATION_SETS).flatMap(([name, { has }]) => (has.pressure === pressure ? name : []));
  const usual = { res: [21, 31, 42, 63, 85, 127, 170], delorder: [2, 4, 6, 8] }[key];
  return usual && [...new Set([...usual, settings[key as "res" | "delorder"]])].sort((a, b) => a - b);
}

/** Those that this experiment reads: another value for any other would get a warning. */
async function caseKeys(host: Host, { simulation: { settings }, facts }: Launched): Promise<string[]> {
  const others = Object.fromEntries(CASE_OPTIONS.map((name) => [name, settings.case[name] + 1e-3]));
  const warnings = await unusedInput(host, { ...settings, case: { ...settings.case, ...others } }, facts);
  return CASE_OPTIONS.map((name) => `case.${name}`).filter(
    (key) => !warnings.some((warning) => warning.startsWith(key)),
  );
}

async function controlsOf(host: Host, launched: Launched, experiment: PackedExperiment): Promise<Control[]> {
  const { settings } = launched.simulation;
  const [values, usual] = [settings, resolveSettings(launched.usual, launched.facts)].map(
    (each) => new Map(flatten(each)),
  );
  const numbersIn = (section: string): string[] =>
    [...values].flatMap(([key, value]) => (key.startsWith(`${section}.`) && typeof value === "number" ? key : []));
  const forcings = enabledForcings(settings).map(({ name }) => [
    name.replaceAll("_", " "),
    numbersIn(`forcing.${name}`),
  ]);
  const groups: Record<string, string[]> = {
    "": [
      "equations",
      "res",
      "planet.rotation",
      ...(experiment.carried ? [] : await caseKeys(host, launched)),
      ...(settings.orography?.height === undefined ? [] : ["orography.height"]),
      ...numbersIn("parameters"),
      settings.nu ? "nu" : "diffusion.days",
      "delorder",
      ...(settings.forcing.drag?.enabled ? [] : ["forcing.drag.days"]),
      "tstd",
    ],
    ...Object.fromEntries(forcings),
  };
  return Object.entries(groups).flatMap(([group, keys]) =>
    keys
      .filter((key) => !lockOn(key, experiment))
      .map((key) => ({
        key,
        group,
        name: (!group && NAMES[key]) || key.replace(/.*\./, "").replaceAll("_", " "),
        description: infoOf(key).description,
        value: String(values.get(key) ?? ""),
        choices: choicesOf(key, settings)?.map(String),
        usual: COUNTS.test(key) ? undefined : Number(usual.get(key) ?? values.get(key)) || undefined,
      })),
  );
}

export async function describe(host: Host, launched: Launched, experiment: PackedExperiment): Promise<Description> {
  const { settings, fluid } = launched.simulation;
  const { nlon, nlat } = fluid.core.sphere.grid;
  const { equations, res, plev, tstd } = settings;
  const { pressure } = equationsOf(settings).has;
  const levels = plev > 1 ? `, ${plev} ${pressure ? "levels" : "layers"}` : "";
  return {
    nlon,
    nlat,
    summary: `${equations}, T${res}${levels}, steps of ${short(DAY / tstd, 3)} s`,
    stepsPerDay: tstd,
    variables: Object.entries(fluid.fields)
      .filter(([, { internal }]) => !internal)
      .map(([name, { description, units }]) => ({ name, description, units })),
    levels: levelLabels(componentContext(settings)),
    hasPressure: pressure,
    controls: await controlsOf(host, launched, experiment),
    keys: [...KEYS].flatMap(([key, { kind, description }]) =>
      kind === "section" || lockOn(key, experiment) ? [] : [[key, description] as const],
    ),
    experimentFile: launched.experimentFile,
  };
}
