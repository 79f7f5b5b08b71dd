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
  return [...ALL_KEYS.keys]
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
