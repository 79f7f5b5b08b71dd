import { table } from "../../base/format.js";
import { CASES } from "../../cases/catalog.js";
import { KEYS } from "../../config/keys.js";

export function listCases(): void {
  const rows = Object.entries(CASES).map(([name, { equations, defaults, description }]) => [
    name,
    equations,
    String(defaults.ndays),
    description,
  ]);
  console.log(table([["case", "equations", "days", ""], ...rows]));
}

/** Key, default and meaning. docs/settings.md holds the same rows. */
export function settingRows(): string[][] {
  return [...KEYS]
    .filter(([, { kind }]) => kind !== "section")
    .map(([key, { fallback, description, choices }]) => [
      key,
      String(fallback ?? ""),
      choices && key !== "icn" ? `${description} (${choices.join(", ")})` : description,
    ]);
}

export function listSettings(): void {
  console.log(table([["setting", "default", ""], ...settingRows()]));
}
