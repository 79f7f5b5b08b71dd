// A job in words, from the settings that it records.

import { daysName } from "../base/units.js";
import type { Entries } from "../settings/entries.js";

/** The names of the forcings that are on, and of a module. */
export function forcingsOf(settings: Entries): string[] {
  const sections = new Set([...settings.keys()].flatMap((key) => /^forcing\.(\w+)\./.exec(key)?.[1] ?? []));
  const module = settings.get("module")?.value;
  return [
    ...[...sections].filter((name) => settings.get(`forcing.${name}.enabled`)?.value !== false),
    ...(module ? [String(module).replace(/.*[/\\]/, "")] : []),
  ];
}

/** `start` describes its case, and `grid` follows the name of its equations. */
export function aboutJob(settings: Entries, start: string | undefined, grid: string): string {
  const [icn, equations, ndays] = ["icn", "equations", "ndays"].map((key) => settings.get(key)?.value);
  if (!icn) return "";
  const forcings = forcingsOf(settings).join(", ");
  return [
    `Case ${icn}${start ? `: ${start}` : ""}.`,
    `The ${equations} equations ${grid}, set to run ${daysName(Number(ndays))}.`,
    forcings ? `Forced by ${forcings}.` : "No forcing.",
  ].join(" ");
}
