import { existsSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Dataset, textAttribute } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { derivedFields, type FieldCatalog, shownField } from "../base/fields.js";
import { isOfMeans } from "../base/time-bounds.js";
import { DIVISIONS } from "../base/year.js";
import { engineFor } from "../config/choose-engine.js";
import type { Engine } from "../engine/engine.js";
import { filesOfPart, RESULT_FILES } from "../engine/output.js";
import { ENGINES } from "../engines.js";
import { climatologyOf } from "../io/climatology.js";
import { withStatistics } from "../io/ensemble-file.js";
import { MODE_NAMES } from "../io/mode-file.js";
import { openDataset } from "../io/netcdf/reader.js";
import { isStateDataset } from "../io/state-file.js";
import { STUDY_FILES } from "../io/study-files.js";
import { isPlane } from "../plot/domain.js";
import type { ResultFile, Results } from "../plot/results.js";
import type { Entries } from "../settings/entries.js";
import { readJobSettings } from "./job-settings.js";

function kindOf(dataset: Dataset): string {
  const { dimensions, path } = dataset;
  if (isStateDataset(dataset))
    badInput(`${path} holds the state of a model. To see it, run bob --ini ${path} --ndays 0 and draw that job.`);
  if (dimensions.has("particle")) return "particles";
  if (dimensions.has("parcel")) return "parcels";
  const [isMean, by] = [isOfMeans(dataset), climatologyOf(dataset)?.by];
  const hasMaps = ["lat lon", "y x"].some((pair) => pair.split(" ").every((name) => dimensions.has(name)));
  if (by) return DIVISIONS[by].file + (hasMaps ? "_maps" : "");
  if (hasMaps) return isMean && dimensions.get("time") === 1 ? "mean_maps" : "history";
  if (dimensions.has("lat") || isPlane(dataset)) return isMean ? "mean" : "zonal";
  if (dimensions.has("n") || dimensions.has("day")) return dimensions.has("n") ? "spectra" : "series";
  if (dimensions.has("lev") && dimensions.has("time")) return "history";
  return badInput(`${path} has no dimension lat. Only files in the model's own layout can be drawn.`);
}

/** Files without settings are taken to be of the engine that knows most of their variables. */
function engineKnowing(datasets: readonly Dataset[]): Engine {
  const names = datasets.flatMap(({ variables }) => [...variables.keys()]);
  const known = ({ fields }: Engine): number => names.filter((name) => name in fields).length;
  return ENGINES.filter(({ parts }) => !parts).reduce((best, engine) => (known(engine) > known(best) ? engine : best));
}

/** The cases that only hold a user's own experiment give it no name worth showing. */
const UNTITLED = /^(rest|data)\.T\d+L\d+$/;

type Describer = Pick<Engine, "fields" | "describe">;

function catalogOf({ attributes }: Dataset, fields: FieldCatalog): FieldCatalog {
  const signed = { isSigned: true, isNeverNegative: false, isLogInHeight: false };
  const own = attributes.fields_are
    ? { ...derivedFields(fields, MODE_NAMES.basic("")), ...derivedFields(fields, "", signed) }
    : fields;
  return attributes.members ? withStatistics(own) : own;
}

function resultsOf(
  path: string,
  datasets: Dataset[],
  settings: Entries,
  { fields, describe }: Describer,
  note: Results["note"],
): Results {
  const { column, ...described } = describe(settings);
  const files = datasets.map((dataset): [string, ResultFile] => [
    kindOf(dataset),
    { ...dataset, fields: catalogOf(dataset, fields) },
  ]);
  const title = textAttribute(datasets[0], "title");
  return {
    ...Object.fromEntries(files),
    path,
    title: title && !UNTITLED.test(title) ? title : basename(resolve(path)),
    ...described,
    note,
    column(name) {
      const [, variable, norm] = /^error_(\w+)_(l1|l2|max)$/.exec(name) ?? [];
      const { units, description, ...own } = column?.(name) ?? {};
      const inFiles = datasets.map(({ variables }) => variables.get(name)?.attributes.units).find(Boolean);
      // A series states no units, and a module may have other ones than the catalogue for the same name.
      const usual = settings.has("module") ? undefined : fields[name]?.units;
      return shownField({ ...fields, [name]: { ...fields[name], ...own } }, name, {
        units: units || inFiles?.toString() || usual,
        description: norm
          ? `error of ${variable} (${norm})`
          : (settings.get(`schedule.${name}.setting`)?.value?.toString() ?? description),
      });
    },
  };
}

/** Opens a job's files, or a single one, for pictures. They stay open until the process ends. */
export async function openResults(path: string, note: Results["note"] = () => {}): Promise<Results> {
  const isJob = statSync(path).isDirectory();
  const open = (names: readonly string[]): Promise<Dataset[]> =>
    Promise.all(
      names
        .map((name) => join(path, name))
        .filter(existsSync)
        .map(openDataset),
    );
  const datasets = isJob
    ? await open([...Object.values(RESULT_FILES), ...Object.values(STUDY_FILES)])
    : [await openDataset(path)];
  if (datasets.length === 0) badInput(`${path} is not a job: it has no ${RESULT_FILES.history}.`);
  const settings: Entries = isJob ? readJobSettings(path) : new Map();
  const engine = settings.size > 0 ? engineFor(settings) : engineKnowing(datasets);
  const [results, { secondPart }] = [resultsOf(path, datasets, settings, engine, note), engine];
  const ofPart = isJob && secondPart ? await open(filesOfPart(secondPart.name)) : [];
  if (!secondPart || ofPart.length === 0) return results;
  return { ...results, part: { ...resultsOf(path, ofPart, settings, secondPart, note), name: secondPart.name } };
}
