import { table } from "../../base/format.js";
import { ALL_KEYS } from "../../config/choose-engine.js";
import { ENGINES } from "../../engines.js";

export function listCases(): void {
  const rows = ENGINES.flatMap(({ cases }) => Object.entries(cases)).map(
    ([name, { equations, defaults, description }]) => [name, equations, String(defaults.ndays), description],
  );
  console.log(table([["case", "equations", "days", ""], ...rows]));
}

/** Key, default and meaning. docs/settings.md holds the same rows. */
export function settingRows(): string[][] {
  const isUnlisted = (key: string): boolean => !!ALL_KEYS.find(key.split(".")[0])?.listsNoKeys;
  return [...ALL_KEYS.keys]
    .filter(([key, { kind, listsNoKeys }]) => listsNoKeys || (kind !== "section" && !isUnlisted(key)))
    .map(([key, { fallback, description, choices }]) => [
      ALL_KEYS.lookUp(key).listsNoKeys ? `${key}.KEY` : key,
      String(fallback ?? ""),
      choices && key !== "icn" ? `${description} (${choices.join(", ")})` : description,
    ]);
}

export function listSettings(): void {
  console.log(table([["setting", "default", ""], ...settingRows()]));
}
