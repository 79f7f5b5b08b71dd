// bob sensitivity and bob singular-vectors.

import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { badInput, warningLine } from "../../base/errors.js";
import { duration } from "../../base/format.js";
import { VERSION } from "../../base/package.js";
import { ALL_KEYS } from "../../config/all-keys.js";
import { outOf } from "../../config/choose-engine.js";
import type { Question } from "../../engine/study.js";
import { refuseFileAsOut, replaceText, shown } from "../../io/files.js";
import { MODE_FILES } from "../../io/mode-file.js";
import { STUDY_FILES } from "../../io/study-files.js";
import { existingJobFiles, JOB_FILES } from "../../job/job-files.js";
import { planModel } from "../../job/plan.js";
import { Console } from "../../launch/progress.js";
import { checkDegrees } from "../../plot/subject.js";
import { type Entries, filterEntries, mergeEntries } from "../../settings/entries.js";
import { totalSteps } from "../../settings/job.js";
import { isSweep } from "../../sweep/manifest.js";
import { idleFlags } from "../command.js";
import { levelIn, regionIn, wholeNumber } from "../plot-options.js";
import { withRanks } from "../ranks.js";
import { drawPlot } from "./plot.js";

export interface StudyOptions {
  readonly var?: string;
  readonly region?: string;
  readonly level?: string;
  readonly count?: string;
  readonly iterations?: string;
  readonly force?: boolean;
  readonly mpi?: boolean;
}

const USUAL_COUNT = 4;
const USUAL_ITERATIONS = 60;
/** Days. A case that runs longer does so for its climate, of which a derivative tells nothing. */
const LONGEST_UNASKED = 20;
const IDLE = {
  sensitivity: /^(output|mean|format|particles)\b/,
  "singular-vectors": /^(output|mean|format|particles|every)\b/,
};
/** A case's own outputs may need physics that the user has turned off. */
const NO_OUTPUT = { mean: { maps: ["u"] }, output: { variables: ["u"] } };
const MAIN_FILES = { sensitivity: STUDY_FILES.sensitivity, "singular-vectors": STUDY_FILES.vectors };

function questionOf(kind: Question["kind"], options: StudyOptions): Question {
  const region = regionIn(options.region);
  if (region) checkDegrees(region);
  if (kind === "singular-vectors") {
    const count = wholeNumber("count", options.count, 100) ?? USUAL_COUNT;
    return { kind, region, count, iterations: wholeNumber("iterations", options.iterations, 1000) ?? USUAL_ITERATIONS };
  }
  const level = options.level === undefined ? undefined : levelIn(options.level);
  if (level?.units && level.units !== "hPa")
    badInput(`--level: give a pressure in hPa or the number of a layer, not ${options.level}.`);
  return {
    kind,
    region,
    level: level?.value,
    variable: options.var ?? badInput("name the variable whose mean is wanted, as --var vor."),
  };
}

function checkDirectory(directory: string, own: string, force = false): void {
  refuseFileAsOut(directory);
  const has = (name: string): boolean => existsSync(join(directory, name));
  const others = existingJobFiles(directory).filter((path) => ![own, JOB_FILES.summary].includes(basename(path)));
  if (others.length > 0 || has(MODE_FILES.modes) || isSweep(directory))
    badInput(`--out: ${shown(directory)} holds results of another kind. Choose another folder.`);
  if (has(own) && !force)
    badInput(`${shown(directory)} already has a ${own}. Replace it with --force, or choose another --out.`);
}

export async function study(kind: Question["kind"], given: Entries, options: StudyOptions): Promise<void> {
  const [console, started, question] = [new Console(), performance.now(), questionOf(kind, options)];
  await withRanks(options.mpi, async (launch, processes) => {
    const { plan } = await planModel(
      mergeEntries(
        ALL_KEYS.defaults(NO_OUTPUT, `bob ${kind}`),
        filterEntries(given, (key) => !IDLE[kind].test(key)),
      ),
      { useIcs: false, processes },
    );
    const { settings, caseName } = plan;
    if ("response" in settings && settings.response)
      badInput(`response: bob ${kind} follows the job as it evolves, and holds no basic state. Give --response=false.`);
    if (totalSteps(settings) === 0) badInput("a run of no length has no derivatives. Give --ndays.");
    if (!given.has("ndays") && settings.ndays > LONGEST_UNASKED)
      badInput(
        `this case runs for ${settings.ndays} days, and no disturbance stays linear so long. Give --ndays, as 2.`,
      );
    const directory = resolve(
      outOf(given) ?? join("jobs", `${settings.name ?? `${settings.label}.${caseName}`}.${kind}`),
    );
    checkDirectory(directory, MAIN_FILES[kind], options.force);
    for (const note of plan.notes) console.line(note);
    const reporter = {
      log: (line: string) => console.line(line),
      progress: ({ status = "" }) => console.status(status),
      stopRequested: () => false,
    };
    const answer = await launch("study", { ...plan, question, directory }, reporter).finally(() => console.erase());

    const warnings = [
      ...new Set([
        ...plan.warnings,
        ...idleFlags(given, IDLE[kind], `in bob ${kind}. Leave it out.`),
        ...answer.warnings,
      ]),
    ];
    const summary = {
      status: "done",
      version: VERSION,
      icn: settings.icn,
      equations: settings.equations,
      ...plan.size,
      steps: totalSteps(settings),
      day: answer.day,
      ...answer.figures,
      warnings,
    };
    replaceText(join(directory, JOB_FILES.summary), `${JSON.stringify(summary, null, 2)}\n`);
    for (const warning of warnings) console.line(warningLine(warning));
    process.stdout.write(`${answer.text}\n`);
    const pictures = Object.keys(answer.pictures).map((name) => `${name}.png`);
    for (const [i, choices] of Object.values(answer.pictures).entries())
      await drawPlot(directory, { ...choices, out: join(directory, pictures[i]) });
    const files = [MAIN_FILES[kind], JOB_FILES.summary, ...pictures].join(", ");
    console.line(`Done in ${duration((performance.now() - started) / 1000)}. Files in ${shown(directory)}: ${files}.`);
  });
}
