// What engines ask of a state file that a new job starts from.

import { statSync } from "node:fs";
import { join } from "node:path";
import { dayOf } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import { dayName } from "../../base/units.js";
import { hashOf, shown } from "../../io/files.js";
import type { StateHeader } from "../../io/state.js";
import type { Entries } from "../../settings/entries.js";
import type { KeyTable } from "../../settings/keys.js";

export function refuseFolder(ini: string): void {
  if (statSync(ini).isDirectory())
    badInput(`--ini takes a file. For that job, give ${shown(join(ini, "restart.nc"))}.`);
}

/** settings.toml must repeat a job or refuse to, even when the restart that it began with has moved on. */
export function pinnedDay(schema: KeyTable, path: string, day: number, given: Entries): Entries {
  const stated = given.get("ini_day");
  if (stated && Math.abs(Number(stated.value) - day) > 1e-9 * Math.max(1, day)) {
    badInput(
      `${stated.where}: ${shown(path)} is now at day ${short(day, 8)}, not ${stated.value}. Restore it, or remove ini_day to start from there.`,
    );
  }
  return schema.defaults({ ini_day: day }, path);
}

export function isMadeBy({ forcingHash }: StateHeader, module: string): boolean {
  return !!forcingHash?.startsWith(hashOf(module));
}

/** For a state in ics/, which stands in for its module's. */
export function refuseChangedModule(path: string, stored: StateHeader, recorded: Entries): void {
  const module = recorded.get("module")?.value;
  if (typeof module === "string" && !isMadeBy(stored, module))
    badInput(`${shown(module)} has changed since ${path} was made from it. Run genini again, or delete that file.`);
}

export function storedStartNote(path: string, stored: StateHeader): string {
  const day = dayOf(stored);
  return `Initial state: ${shown(path)}${day > 0 ? `, at ${dayName(day)}` : ""}, with the settings it records.`;
}
