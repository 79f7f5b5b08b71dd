// The settings that the page offers for an experiment.

import { keysIn } from "../../base/message.js";
import type { Host } from "../../engine/host.js";
import type { Knob } from "../../engine/page.js";
import { prettyUnits } from "../../plot/labels.js";
import { flatten } from "../../settings/entries.js";
import type { Probe } from "../checks/probe.js";
import { unusedInput } from "../checks/unused-input.js";
import type { Settings } from "../config/settings.js";
import { equationsOf } from "../config/settings.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import { enabledForcings } from "../forcing/catalog.js";

const NAMES: Readonly<Record<string, string>> = {
  equations: "Equations",
  res: "Truncation",
  "planet.rotation": "Rotation, rad/s",
  "case.depth": "Depth, m",
  "case.temperature": "Temperature, K",
  "case.perturbation": "Perturbation",
  "case.alpha": "Tilt, rad",
  "orography.height": "Mountain, m",
  "diffusion.days": "Diffusion, days",
  delorder: "Order of diffusion",
  tstd: "Steps a day",
  arithmetic: "Bits",
  "forcing.drag.days": "Drag, days",
};
/** Of sliders. The step must divide the run's intervals, and a multiple of a temperature would be another planet. */
const REACHES: readonly (readonly [keys: RegExp, reach: number])[] = [
  [/^tstd$/, 1],
  [/\.(temperature|equator|minimum|freezing_point)$/, 1.1],
  [/\.(contrast|solar_constant)$/, 2],
];
const CASE_OPTIONS = ["depth", "temperature", "perturbation", "alpha"] as const;

function choicesOf(key: string, settings: Settings): (string | number)[] | undefined {
  const { pressure } = equationsOf(settings).has;
  if (key === "equations")
    return Object.entries(EQUATION_SETS).flatMap(([name, { has }]) => (has.pressure === pressure ? name : []));
  const usual = { res: [21, 31, 42, 63, 85, 127, 170], delorder: [2, 4, 6, 8], arithmetic: [32, 64] }[key];
  return usual && [...new Set([...usual, settings[key as "res" | "delorder" | "arithmetic"]])].sort((a, b) => a - b);
}

/** Those that this experiment reads: another value for any other would get a warning. */
async function caseKeys(host: Host, settings: Settings, facts: Probe): Promise<string[]> {
  const others = Object.fromEntries(CASE_OPTIONS.map((name) => [name, settings.case[name] + 1e-3]));
  const idle = await unusedInput(host, { ...settings, case: { ...settings.case, ...others } }, facts);
  return CASE_OPTIONS.map((name) => `case.${name}`).filter(
    (key) => !idle.some(({ subject, reason }) => reason && keysIn(subject).includes(key)),
  );
}

export async function knobsOf(host: Host, settings: Settings, facts: Probe, isCarried: boolean): Promise<Knob[]> {
  const numbersIn = (section: string): string[] =>
    [...flatten(settings)].flatMap(([key, value]) =>
      key.startsWith(`${section}.`) && typeof value === "number" ? key : [],
    );
  const main = [
    "equations",
    "res",
    "planet.rotation",
    ...(isCarried ? [] : await caseKeys(host, settings, facts)),
    ...(settings.orography?.height === undefined ? [] : ["orography.height"]),
    ...numbersIn("parameters"),
    settings.nu ? "nu" : "diffusion.days",
    "delorder",
    ...(settings.forcing.drag?.enabled ? [] : ["forcing.drag.days"]),
    "tstd",
    "arithmetic",
  ];
  const names: typeof NAMES = { ...NAMES, nu: `Diffusion, ${prettyUnits(`m${settings.delorder} s-1`)}` };
  const knobs = [
    ...main.map((key) => ({ key, name: names[key], choices: choicesOf(key, settings) })),
    ...enabledForcings(settings).flatMap(({ name }) =>
      numbersIn(`forcing.${name}`).map((key) => ({ key, group: name.replaceAll("_", " ") })),
    ),
  ];
  return knobs.map((knob) => ({
    ...knob,
    reach: REACHES.find(([keys]) => keys.test(knob.key))?.[1],
    // A forcing that takes less than two steps would overshoot.
    least: /^forcing\..*days$/.test(knob.key) ? 2 / settings.tstd : undefined,
    needsTrial: knob.key === "equations" || (knob.key === "arithmetic" && !!settings.module),
  }));
}
