import { existsSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Dataset, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { isOfMeans } from "../base/time-bounds.js";
import { engineFor } from "../config/choose-engine.js";
import { RESULT_FILES } from "../engine/output.js";
import { openDataset } from "../io/netcdf/reader.js";
import { isStateDataset } from "../io/state-file.js";
import type { Results } from "../plot/results.js";
import type { Entries } from "../settings/entries.js";
import { readJobSettings } from "./job-settings.js";

function kindOf(dataset: Dataset): string {
  const { dimensions, path } = dataset;
  if (isStateDataset(dataset))
    badInput(`${path} holds the state of a model. To see it, run bob --ini ${path} --ndays 0 and draw that job.`);
  const isMean = isOfMeans(dataset);
  if (dimensions.has("lat") && dimensions.has("lon"))
    return isMean && dimensions.get("time") === 1 ? "mean_maps" : "history";
  if (dimensions.has("lat")) return isMean ? "mean" : "zonal";
  if (dimensions.has("n") || dimensions.has("day")) return dimensions.has("n") ? "spectra" : "series";
  return badInput(`${path} has no dimension lat. Only files in the model's own layout can be drawn.`);
}

/** The cases that only hold a user's own experiment give it no name worth showing. */
const UNTITLED = /^(rest|data)\.T\d+L\d+$/;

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
  const { seriesUnits, ...described } = engineFor(settings).describe(settings);
  const title = textAttribute(datasets[0], "title");
  return {
    ...Object.fromEntries(datasets.map((dataset) => [kindOf(dataset), dataset])),
    path,
    title: title && !UNTITLED.test(title) ? title : basename(resolve(path)),
    ...described,
    note,
    seriesUnits: (name) =>
      seriesUnits(name) ||
      (datasets
        .map(({ variables }) => variables.get(name)?.attributes.units)
        .find(Boolean)
        ?.toString() ??
        ""),
  };
}
