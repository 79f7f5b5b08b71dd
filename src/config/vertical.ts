// Checks of the settings that describe levels.

import { nearestIndex } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { abridged, short } from "../base/format.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import type { Entries } from "./entries.js";
import { type CheckedSettings, MAX_LEVELS } from "./schema.js";
import { levelLabels, type Settings } from "./settings.js";

const DEFAULT_LEVELS = 20;

function checkRising(values: readonly number[], where: string, unit: string): void {
  for (let k = 1; k < values.length; k++) {
    if (values[k] === values[k - 1])
      badInput(`${where}: ${short(values[k], 6)} ${unit} is repeated. Give each level once.`);
    if (values[k] < values[k - 1]) {
      badInput(
        `${where}: the levels are out of order, with ${short(values[k], 6)} after ${short(values[k - 1], 6)} ${unit}. List them from the top down.`,
      );
    }
  }
}

/** The number of half levels that the settings list, if they list any, and where. */
function listedHalfLevels(
  { levels, hybrid: { a, b } }: CheckedSettings,
  entries: Entries,
  equations: EquationsName,
  surface: number,
): [number, string] | undefined {
  const { vertical } = EQUATION_SETS[equations];
  if (a || b) {
    const where = (entries.get("hybrid.a") ?? entries.get("hybrid.b"))?.where ?? "";
    if (vertical !== "hybrid") badInput(`${where}: hybrid levels need --equations hybrid.`);
    if (levels) badInput(`${where}: give either levels or hybrid.a and hybrid.b, not both.`);
    if (!a || !b || a.length !== b.length)
      badInput(`${where}: hybrid.a and hybrid.b need one number each for every half level.`);
    checkRising(
      a.map((_, k) => (a[k] + b[k] * surface) / 100),
      where,
      "hPa",
    );
    if (b[0] !== 0 || a.at(-1) !== 0 || b.at(-1) !== 1)
      badInput(`${where}: the top needs b = 0, and the ground a = 0 and b = 1.`);
    return [a.length, where];
  }
  if (!levels) return undefined;
  const where = entries.get("levels")?.where ?? "";
  if (vertical === "layers")
    badInput(`${where}: the ${equations} equations have no pressure levels. Use --plev for uncoupled layers.`);
  checkRising(levels, where, "hPa");
  if (levels[0] !== 0 || Math.abs(100 * levels[levels.length - 1] - surface) > 1e-9 * surface) {
    badInput(
      `${where}: half levels run from 0 to the surface pressure, ${surface / 100} hPa (planet.pressure sets it, in Pa).`,
    );
  }
  return [levels.length, where];
}

export function resolveLevelCount(
  checked: CheckedSettings,
  entries: Entries,
  equations: EquationsName,
  surface: number,
): number {
  const listed = listedHalfLevels(checked, entries, equations, surface);
  const stated = entries.get("plev");
  const coupled = EQUATION_SETS[equations].vertical !== "layers";
  if (listed && stated && !stated.isDefault && checked.plev !== listed[0] - 1) {
    badInput(
      `${listed[1]}: ${listed[0]} half levels make ${listed[0] - 1} levels, which contradicts plev = ${checked.plev}. Leave out plev.`,
    );
  }
  const count = listed ? listed[0] - 1 : (checked.plev ?? (coupled ? DEFAULT_LEVELS : 1));
  if (coupled && (count < 2 || count > MAX_LEVELS)) {
    badInput(
      `${listed?.[1] ?? stated?.where}: the ${equations} equations take 2 to ${MAX_LEVELS} levels, not ${count}.`,
    );
  }
  return count;
}

export function checkOutputLevels(settings: Settings, entries: Entries): void {
  const { levels, pressures } = settings.output;
  const where = (entries.get("output.pressures") ?? entries.get("output.levels"))?.where ?? "";
  const uncoupled = EQUATION_SETS[settings.equations].vertical === "layers";
  if (levels && pressures) badInput(`${where}: give either output.levels or output.pressures, not both.`);
  if (pressures && uncoupled) badInput(`${where}: the ${settings.equations} equations have no pressure levels.`);
  const deep = pressures?.find((hPa) => 100 * hPa > 2 * settings.planet.pressure);
  if (deep) badInput(`${where}: ${deep} hPa is far under the ground. Give the pressures in hPa, not in Pa.`);
  checkRising(
    (pressures ?? levels ?? []).toSorted((a, b) => a - b),
    where,
    uncoupled ? "" : "hPa",
  );
  const labels = levelLabels(settings);
  for (const level of levels ?? []) {
    const nearest = labels[nearestIndex(labels, level)];
    if (Math.abs(nearest - level) <= 2e-3 * level) continue;
    const choices = `The nearest is ${short(nearest)}, of ${abridged(labels.map((label) => short(label)))}.`;
    badInput(
      `${where}: the model has no level ${level}. ${choices}${uncoupled ? "" : " output.pressures interpolates."}`,
    );
  }
}
