import { existsSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { type Dataset, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { EQUATION_SETS, type EquationsName } from "../equations/catalog.js";
import { openDataset } from "../io/netcdf/reader.js";
import { isStateDataset } from "../io/state-file.js";
import { seriesUnits } from "../outputs/series.js";
import type { Results } from "../plot/pictures.js";
import { RESULT_FILES } from "./job-files.js";
import { readJobSettings } from "./job-settings.js";

function kindOf(dataset: Dataset): string {
  const { dimensions, variables, path } = dataset;
  if (isStateDataset(dataset))
    badInput(`${path} holds spectral coefficients. To see it, run bob --ini ${path} --ndays 0 and draw that job.`);
  if (dimensions.has("lat")) return dimensions.has("lon") ? "history" : variables.has("time_bnds") ? "mean" : "zonal";
  if (dimensions.has("n") || dimensions.has("day")) return dimensions.has("n") ? "spectra" : "series";
  return badInput(`${path} has no dimension lat. Only files in the model's own layout can be drawn.`);
}

/** Opens a job's files, or a single one, for pictures. They stay open until the process ends. */
export async function openResults(path: string): Promise<Results & { readonly icn?: string }> {
  const isJob = statSync(path).isDirectory();
  const paths = isJob
    ? Object.values(RESULT_FILES)
        .map((name) => join(path, name))
        .filter(existsSync)
    : [path];
  if (paths.length === 0) badInput(`${path} is not a job: it has no ${RESULT_FILES.history}.`);
  const datasets = await Promise.all(paths.map(openDataset));
  const settings = isJob ? readJobSettings(path) : undefined;
  const [icn, equations] = ["icn", "equations"].map((key) => settings?.get(key)?.value as string | undefined);
  return {
    ...Object.fromEntries(datasets.map((dataset) => [kindOf(dataset), dataset])),
    path,
    icn,
    title: textAttribute(datasets[0], "title") ?? basename(path),
    seriesUnits: (name) => seriesUnits(name, EQUATION_SETS[equations as EquationsName]?.budgets),
  };
}
