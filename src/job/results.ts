import { existsSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Dataset, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { isOfMeans } from "../base/time-bounds.js";
import { CASES } from "../cases/catalog.js";
import type { Entries } from "../config/entries.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import { openDataset } from "../io/netcdf/reader.js";
import { isStateDataset } from "../io/state-file.js";
import { seriesUnits } from "../outputs/series.js";
import type { Results } from "../plot/results.js";
import { RESULT_FILES } from "./job-files.js";
import { readJobSettings } from "./job-settings.js";

function kindOf(dataset: Dataset): string {
  const { dimensions, path } = dataset;
  if (isStateDataset(dataset))
    badInput(`${path} holds spectral coefficients. To see it, run bob --ini ${path} --ndays 0 and draw that job.`);
  const isMean = isOfMeans(dataset);
  if (dimensions.has("lat") && dimensions.has("lon"))
    return isMean && dimensions.get("time") === 1 ? "mean_maps" : "history";
  if (dimensions.has("lat")) return isMean ? "mean" : "zonal";
  if (dimensions.has("n") || dimensions.has("day")) return dimensions.has("n") ? "spectra" : "series";
  return badInput(`${path} has no dimension lat. Only files in the model's own layout can be drawn.`);
}

/** The names of the forcings that are on, and of a module. */
function forcingsOf(settings: Entries): string[] {
  const sections = new Set([...settings.keys()].flatMap((key) => /^forcing\.(\w+)\./.exec(key)?.[1] ?? []));
  const module = settings.get("module")?.value;
  return [
    ...[...sections].filter((name) => settings.get(`forcing.${name}.enabled`)?.value !== false),
    ...(module ? [basename(String(module))] : []),
  ];
}

function describe(settings: Entries): string {
  const [icn, equations, res, plev, ndays] = ["icn", "equations", "res", "plev", "ndays"].map(
    (key) => settings.get(key)?.value,
  );
  if (!icn) return "";
  const forcings = forcingsOf(settings).join(", ");
  const start = CASES[String(icn)]?.description;
  return [
    `Case ${icn}${start ? `: ${start}` : ""}.`,
    `The ${equations} equations at T${res}${plev === 1 ? "" : ` on ${plev} levels`}, set to run ${ndays} ${ndays === 1 ? "day" : "days"}.`,
    forcings ? `Forced by ${forcings}.` : "No forcing.",
  ].join(" ");
}

/** The cases that only hold a user's own experiment give it no name worth showing. */
const UNTITLED = /^(rest|data)\.T\d+L\d+$/;
const EARTH_RADIUS = 6.371e6;

/** Opens a job's files, or a single one, for pictures. They stay open until the process ends. */
export async function openResults(path: string, note: Results["note"] = () => {}): Promise<Results> {
  const isJob = statSync(path).isDirectory();
  const paths = isJob
    ? Object.values(RESULT_FILES)
        .map((name) => join(path, name))
        .filter(existsSync)
    : [path];
  if (paths.length === 0) badInput(`${path} is not a job: it has no ${RESULT_FILES.history}.`);
  const datasets = await Promise.all(paths.map(openDataset));
  const settings: Entries = isJob ? readJobSettings(path) : new Map();
  const [icn, equations] = ["icn", "equations"].map((key) => settings.get(key)?.value as string | undefined);
  const title = textAttribute(datasets[0], "title");
  return {
    ...Object.fromEntries(datasets.map((dataset) => [kindOf(dataset), dataset])),
    path,
    title: title && !UNTITLED.test(title) ? title : basename(resolve(path)),
    picture: CASES[icn ?? ""]?.picture,
    about: describe(settings),
    isForced: forcingsOf(settings).length > 0,
    radius: Number(settings.get("planet.radius")?.value ?? EARTH_RADIUS),
    note,
    seriesUnits: (name) =>
      seriesUnits(name, EQUATION_SETS[equations as EquationsName]?.budgets) ||
      (datasets
        .map(({ variables }) => variables.get(name)?.attributes.units)
        .find(Boolean)
        ?.toString() ??
        ""),
  };
}
