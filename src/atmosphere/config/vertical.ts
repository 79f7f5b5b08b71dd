// Checks of the settings that describe levels.

import { badInput } from "../../base/errors.js";
import { disorderOf, MAX_LEVELS } from "../../grid/levels.js";
import type { Entries } from "../../settings/entries.js";
import { EQUATION_SETS, type EquationsName, setsWhere } from "../equations/catalog.js";
import type { CheckedSettings } from "./schema.js";

const DEFAULT_LEVELS = 20;

function checkRising(values: readonly number[], where: string, unit: string): void {
  const cause = disorderOf(values, unit);
  if (cause) badInput(`${where}: ${cause}`);
}

/** The number of half levels that the settings list, if they list any, and where. */
function listedHalfLevels(
  { levels, hybrid: { a, b } }: CheckedSettings,
  entries: Entries,
  equations: EquationsName,
  surface: number,
): [number, string] | undefined {
  const { has } = EQUATION_SETS[equations];
  if (a || b) {
    const where = (entries.get("hybrid.a") ?? entries.get("hybrid.b"))?.where ?? "";
    if (!has.surfacePressure)
      badInput(`${where}: hybrid levels need --equations ${setsWhere((set) => set.has.surfacePressure)}.`);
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
  if (!has.pressure)
    badInput(`${where}: the ${equations} equations have no pressure levels. Use --plev for uncoupled layers.`);
  checkRising(levels, where, "hPa");
  if (levels[0] !== 0 || Math.abs(100 * levels[levels.length - 1] - surface) > 1e-9 * surface) {
    badInput(
      `${where}: half levels run from 0 to the surface pressure, ${surface / 100} hPa (planet.pressure sets it, in Pa).`,
    );
  }
  return [levels.length, where];
}

function checkSpacing({ spacing, levels, hybrid }: CheckedSettings, entries: Entries, surface: number): void {
  if (!spacing) return;
  const where = [...entries].find(([key]) => key.startsWith("spacing"))?.[1].where;
  if (levels || hybrid.a) badInput(`${where}: give the levels either by a rule or as a list, not both.`);
  if (spacing.rule === "log" && !spacing.top)
    badInput(`${where}: levels that are even in log pressure need spacing.top, in hPa.`);
  if (spacing.top && 100 * spacing.top >= surface)
    badInput(
      `${entries.get("spacing.top")?.where}: ${spacing.top} hPa is not above the ground, at ${surface / 100} hPa. Give it in hPa.`,
    );
}

export function resolveLevelCount(
  checked: CheckedSettings,
  entries: Entries,
  equations: EquationsName,
  surface: number,
): number {
  checkSpacing(checked, entries, surface);
  const listed = listedHalfLevels(checked, entries, equations, surface);
  const stated = entries.get("plev");
  const coupled = EQUATION_SETS[equations].has.pressure;
  if (listed && stated && !stated.isDefault && checked.plev !== listed[0] - 1) {
    badInput(
      `${listed[1]}: ${listed[0]} half levels make ${listed[0] - 1} levels, which contradicts plev = ${checked.plev}. Leave out plev.`,
    );
  }
  const layers = EQUATION_SETS[equations].restingDepths?.(checked)?.length;
  if (layers && stated && !stated.isDefault && checked.plev !== layers)
    badInput(
      `${stated.where}: layers.depths lists ${layers}, which contradicts plev = ${checked.plev}. Leave out plev.`,
    );
  const count = listed ? listed[0] - 1 : (layers ?? checked.plev ?? (coupled ? DEFAULT_LEVELS : 1));
  if (coupled && (count < 2 || count > MAX_LEVELS)) {
    badInput(
      `${listed?.[1] ?? stated?.where}: the ${equations} equations take 2 to ${MAX_LEVELS} levels, not ${count}.`,
    );
  }
  return count;
}
