// The Fortran program's bobx.in, as settings.

import { badInput, suggest } from "../base/errors.js";
import { DAY } from "../grid/planet.js";
import { parseNumber } from "./keys.js";
import { createLayer, type Layer } from "./layer.js";
import { parseNamelist } from "./namelist.js";

/** The setting that each key becomes. */
const SETTINGS: Readonly<Record<string, string>> = {
  CTITLE: "title",
  CASEID: "name",
  INIFILE: "ini",
  NSPDAY: "tstd",
  NTIMESTEP: "ndays",
  RSTFREQ: "output.restart_every",
  ZONFREQ: "output.zonal_every",
  FLDFREQ: "every",
  DELHI: "delorder",
  NUHI: "diffusion.days",
  DELLO: "diffusion.low_order",
  NULO: "diffusion.low_rate",
};

export function parseBobx(text: string, name: string, folder: string): Layer {
  const given = new Map(parseNamelist(text, name, "MODELNL").map((assignment) => [assignment.key, assignment]));
  const where = (key: string): string => `${name}, line ${given.get(key)?.line}, ${key}`;
  const number = (key: string): number => parseNumber(given.get(key)?.text ?? "", where(key));
  const need = (key: string, by: string): number =>
    given.has(key) ? number(key) : badInput(`${where(by)}: it needs ${key} too.`);
  /** Negative counts are days. */
  const count = (key: string): number =>
    Number.isInteger(number(key))
      ? number(key)
      : badInput(`${where(key)}: ${number(key)} is not a whole number of steps or days.`);

  const keyOf = new Map<string, string>();
  const entries = [...given].flatMap(([key, { text: value }]): [string, unknown][] => {
    let setting = Object.hasOwn(SETTINGS, key) ? SETTINGS[key] : undefined;
    if (!setting) badInput(`${where(key)}: unknown key. ${suggest(key, Object.keys(SETTINGS))}`);
    let converted: unknown = value.trim();
    if (key === "NTIMESTEP") converted = count(key) <= 0 ? Math.abs(count(key)) : count(key) / need("NSPDAY", key);
    if (key.endsWith("FREQ"))
      converted = count(key) === 0 ? "never" : count(key) < 0 ? `${-count(key)}d` : `${count(key)}steps`;
    if (key === "DELHI" && need("NUHI", key) === 0) return [];
    if (key === "NUHI") {
      if (number(key) < 0) badInput(`${where(key)}: a damping rate cannot be negative. The nearest valid value is 0.`);
      if (number(key) > 0) need("DELHI", key);
      [setting, converted] = number(key) === 0 ? ["nu", 0] : [setting, 1 / (number(key) * DAY)];
    }
    keyOf.set(setting, key);
    return [[setting, converted]];
  });
  return createLayer(entries, { where: (setting) => where(keyOf.get(setting) ?? setting), folder });
}
