// What npm run renew writes, and the tests check.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { CASES } from "../src/atmosphere/cases/catalog.js";
import { settingsByTopic } from "../src/cli/commands/settings.js";

export const REFERENCE_FOLDER = fileURLToPath(new URL("references", import.meta.url));
export const KEPT_FILES = ["history.nc"];

const small = (icn, equations = CASES[icn].equations) => {
  const columns = ["primitive", "hybrid"].includes(equations);
  const variables = { barotropic: ["vor"], "shallow-water": icn === "w1" ? ["q"] : ["u", "h"] }[equations] ?? [
    "u",
    "temp",
  ];
  const output = { variables, spectra_every: "never", series_every: "never", zonal_every: "never" };
  return {
    icn,
    equations,
    res: 7,
    plev: columns ? 3 : 1,
    ndays: 2,
    every: "never",
    precision: 64,
    output,
    mean: { every: "never" },
  };
};

export const REGRESSION_CASES = {
  ...Object.fromEntries(
    Object.keys(CASES)
      .filter((icn) => !["rest", "data"].includes(icn))
      .map((icn) => [icn, small(icn)]),
  ),
  "ps-hybrid": small("ps", "hybrid"),
  "hs-hybrid": small("hs", "hybrid"),
  stirred: { ...small("rest", "barotropic"), forcing: { random: { energy: 1e-4, from: 4, to: 6 }, drag: {} } },
};

export const SETTINGS_PAGE = fileURLToPath(new URL("../docs/settings.md", import.meta.url));

/** The page's own text, and after it the tables from the schema. */
export function settingsPage() {
  const tables = settingsByTopic().map(({ topic, rows }) => {
    const lines = rows.map(
      ([key, fallback, meaning]) => `| \`${key}\` | ${fallback} | ${meaning.replaceAll("|", "\\|")} |\n`,
    );
    return `### ${topic}\n\n| Setting | Default | Meaning |\n|---|---|---|\n${lines.join("")}`;
  });
  return readFileSync(SETTINGS_PAGE, "utf8").split("### ")[0] + tables.join("\n");
}
