// Every way in which a setting or a part of a module can have no effect, and the warning for it.
// A warning follows from the resolved settings and the start, never from how a value was given or from the job's
// length, so that a repeated or an extended job has the same ones.

import { suggest } from "../base/errors.js";
import { CASES } from "../cases/catalog.js";
import type { Entries } from "../config/entries.js";
import { showValue } from "../config/entries.js";
import { infoOf } from "../config/keys.js";
import { chosenValues } from "../config/recorded.js";
import { componentContext, equationsOf, type Settings } from "../config/settings.js";
import { setsWhere } from "../equations/catalog.js";
import type { Equations } from "../equations/component.js";
import { enabledForcings, needsInitialFields } from "../forcing/catalog.js";
import { idleTracerSources } from "../forcing/tracer-sources.js";
import { ALL_OUTPUTS } from "../outputs/catalog.js";
import { dataFiles } from "../settings/derived.js";
import { KINDS } from "../settings/kinds.js";
import type { Idle, Reason } from "../settings/traits.js";
import type { Host } from "./host.js";
import type { Probe } from "./probe.js";
import { type Survey, type SurveyedState, surveyExperiment } from "./survey.js";

export interface Origin {
  /** Those that it was made with. A Fortran file has none. */
  readonly settings: Entries;
  /** Whether it was made with the job's module, by its text, or like the job without one. */
  readonly hasSameModule: boolean;
  /** Whether the job's case has an exact solution, which this state need not follow. */
  readonly isOffSolution: boolean;
}

interface Job extends Survey {
  readonly settings: Settings;
  readonly equations: Equations;
  /** The file that --ini names. */
  readonly origin?: Origin;
  /** That, or the one in ics/. */
  readonly stateFile?: Origin;
  readonly facts: Probe;
  /** The settings that are not at their defaults. */
  readonly chosen: ReadonlyMap<string, unknown>;
}

type Check = (job: Job) => [subject: string, reason: Reason][];

function isInherited({ origin, chosen }: Job, key: string): boolean {
  return showValue(origin?.settings.get(key)?.value) === showValue(chosen.get(key));
}

function setting(keys: RegExp, reason: (job: Job, key: string) => Reason): Check {
  return (job) =>
    [...job.chosen]
      .filter(([key]) => keys.test(key))
      .map(([key, value]) => [`${key} = ${showValue(value)}`, reason(job, key)]);
}

/** Spares a value that comes with the file of --ini: it did its work there, and cannot be left out. */
function newSetting(keys: RegExp, reason: (job: Job, key: string) => Reason): Check {
  return setting(keys, (job, key) => !isInherited(job, key) && reason(job, key));
}

function moduleField(names: RegExp, reason: (job: Job, name: string) => Reason, part = "the"): Check {
  return (job) =>
    [...job.ofModule.keys()]
      .filter((name) => names.test(name) && !comesFromFile(job, name))
      .map((name) => [`${part} module's initial.${name}`, reason(job, name)]);
}

function onlyFor(uses: (equations: Equations) => boolean, { settings }: Job): string {
  return `the ${settings.equations} equations do not use it. Leave it out, or use --equations ${setsWhere(uses)}.`;
}

const tracerOf = ({ settings }: Job, key: string): Settings["tracers"][string] | undefined =>
  settings.tracers[key.split(".")[1]];

/** Whether the file of --ini takes the place of an initial field. New tracers and a relaxation's target are still made. */
function comesFromFile({ origin, settings, equations }: Job, name: string): boolean {
  if (!origin || (name === equations.mass?.name && needsInitialFields(settings))) return false;
  return !name.startsWith("tracers.") || origin.settings.has(`${name}.value`);
}

function isReadByCase(job: Job, key: string): boolean {
  const { settings, equations, ofCase, ofModule, origin, data } = job;
  const { mass, ignores } = equations;
  if (key === "case.alpha" && CASES[settings.icn].tiltsAxis) return true;
  if (mass && key === `case.${mass.noun}`) {
    if (ignores.includes("initial.h") || (origin && equations.fortran.lacksMean)) return true;
    const isSupplied = settings.from ? !settings.balance || data?.fields.includes(mass.name) : ofCase.has(mass.name);
    if (!isSupplied && !ofModule.has(mass.name) && !comesFromFile(job, mass.name)) return true;
  }
  const isUsed = (name: string): boolean =>
    !ofModule.has(name) && !comesFromFile(job, name) && !ignores.includes(`initial.${name}`);
  // Balance keeps only the mean of the mass field.
  const survives = (name: string): boolean =>
    !(settings.balance && name === mass?.name && /perturbation|seed/.test(key));
  return !settings.from && [...ofCase].some(([name, { reads }]) => isUsed(name) && survives(name) && reads.has(key));
}

function unreadOption(job: Job, key: string): Reason {
  const { icn, equations, from, module, balance, case: options } = job.settings;
  if (job.moduleReads(key)) return false;
  if (isReadByCase(job, key))
    return key === "case.seed" && options.perturbation === 0 && "case.perturbation = 0 removes the noise. Raise that.";
  if (job.origin || from)
    return `the state comes from the file of --${job.origin ? "ini" : "from"}. Leave out one of them.`;
  const shaped = [...job.ofCase].find(([, { reads }]) => reads.has(key))?.[0];
  if (!shaped) return `the case ${icn} does not read it${module ? ", nor does the module" : ""}. Leave it out.`;
  if (job.ofModule.has(shaped)) return `it shapes the case's ${shaped}, which the module replaces. Leave it out.`;
  return `it shapes the case's ${shaped}, which ${balance ? "balance replaces" : `the ${equations} equations do not have`}. Leave it out.`;
}

/** An entry of data.names or data.units. */
function unreadChoice({ data, settings, ofModule }: Job, key: string): Reason {
  const [, part, field] = key.split(".");
  if (!data) return false;
  if (part === "units" && field === "level" && data.hasLevels)
    return !data.withUnits.includes(field) && "the files say by other means where their levels lie. Leave it out.";
  if (settings.tracers[field]?.shape) return `tracers.${field}.shape replaces the files' field. Leave out one of them.`;
  if (!data.fields.includes(field)) return `${field} is not read from any file. Leave it out.`;
  if (key === "data.names.orography" && !settings.from && settings.orography?.variable)
    return "orography.variable takes its place. Leave out one of them.";
  // The files' ground and its pressure also place their levels.
  if (!/^(ps|orography)$/.test(field) && (ofModule.has(field) || ofModule.has(`tracers.${field}`)))
    return `the module's initial state replaces ${field}. Leave out one of them.`;
  return (
    part === "units" &&
    !data.withUnits.includes(field) &&
    `the model knows no units for ${field}, and takes the file's numbers as they are. Scale them first, as with cdo mulc.`
  );
}

/** What of a module a state file replaces. A state that this module made, with these parameters, has had it already. */
function underFile(job: Job, part: string, fields: SurveyedState, names: string[], fix: string): ReturnType<Check> {
  const { origin, settings } = job;
  const changed = Object.keys(settings.parameters)
    .map((name) => `parameters.${name}`)
    .filter((key) => !isInherited(job, key) && names.some((name) => fields.get(name)?.reads.has(key)));
  const subject = `the module's ${part} (${names.join(", ")})${origin?.hasSameModule ? ` with the new ${changed.join(", ")}` : ""}`;
  const isDropped = names.length > 0 && (!origin?.hasSameModule || changed.length > 0);
  return [[subject, origin && isDropped && `the state comes from the file of --ini. Leave out --ini, or ${fix}.`]];
}

const initialUnderFile: Check = (job) => {
  const names = [...job.ofModule.keys()].filter((name) => comesFromFile(job, name));
  return underFile(job, "initial", job.ofModule, names, "disturb that state with a forcing");
};

const surfaceUnderFile: Check = (job) => {
  const names = job.facts.storedSurface.filter((name) => job.ofSurface.has(name));
  return underFile(job, "initial surface", job.ofSurface, names, "make the field prescribed in place of initial");
};

/** The same for the settings that give a surface field its start. */
const surfaceSettingsUnderFile: Check = ({ settings, stateFile, facts }) =>
  enabledForcings(settings).flatMap(({ name, component, options }) =>
    Object.entries(component.initialises?.(options) ?? {}).flatMap(([field, keys]) =>
      keys.map((own): ReturnType<Check>[number] => {
        const key = `forcing.${name}.${own}`;
        const isChanged = options[own] !== (stateFile?.settings.get(key)?.value ?? infoOf(key).fallback);
        return [
          `${key} = ${showValue(options[own])}`,
          isChanged &&
            facts.storedSurface.includes(field) &&
            `${field} comes from the state file. Start without that, or hold the field with forcing.${name}.fixed.`,
        ];
      }),
    ),
  );

const caseGround: Check = ({ settings: { icn, from, orography }, ofCase, origin, facts }) => [
  [
    `the orography of the case ${icn}`,
    ofCase.has("orography") &&
      !facts.hasOrography &&
      !orography &&
      (origin ? origin.settings.get("icn")?.value !== icn : !!from) &&
      "the start is a file with flat ground. Start from the case itself, or leave out --icn.",
  ],
];

/** What components say of their own settings. */
function declared(idleOf: (job: Job) => readonly Idle[], check = setting): Check {
  return (job) =>
    idleOf(job).flatMap(
      (idle): ReturnType<Check> =>
        "keys" in idle ? check(idle.keys, () => idle.reason)(job) : [[idle.subject, idle.reason]],
    );
}

function declares(equations: Equations, key: string): boolean {
  return key.split(".")[0] in equations.settings(KINDS);
}

/** A setting that only other equation sets have. One that a stored state fixes cannot be left out. */
function ofOtherEquations(job: Job, key: string): Reason {
  const isTheirs = !declares(job.equations, key) && setsWhere((set) => declares(set, key)) !== "";
  const isForced = infoOf(key).inState === "fixed" && isInherited(job, key);
  return isTheirs && !isForced && onlyFor((set) => declares(set, key), job);
}

function ignored(job: Job, name: string): Reason {
  return job.equations.ignores.includes(name) && onlyFor(({ ignores }) => !ignores.includes(name), job);
}

/** Of several reasons for one subject, the first is given. */
const CHECKS: readonly Check[] = [
  setting(/./, ofOtherEquations),
  // A module also sees the pressure as the p of its points.
  newSetting(
    /^planet\./,
    (job, key) => !job.moduleReads(key) && !(job.settings.module && key === "planet.pressure") && ignored(job, key),
  ),

  newSetting(
    /^(delorder|diffusion\.wind)$/,
    ({ settings }) =>
      settings.nu === 0 && "nu is 0, so there is no such diffusion. Give nu or diffusion.days, or leave it out.",
  ),
  newSetting(
    /^diffusion\.low_order$/,
    ({ settings }) => settings.diffusion.low_rate === 0 && "diffusion.low_rate is 0. Give that too, or leave it out.",
  ),
  newSetting(
    /^williams$/,
    ({ settings }) => settings.robert === 0 && "robert = 0 turns the filter off. Raise robert, or leave it out.",
  ),

  newSetting(
    /^case\.depth$/,
    (job, key) =>
      !!job.equations.restingDepths?.(job.settings) &&
      !job.moduleReads(key) &&
      "layers.depths takes its place. Leave out one of them.",
  ),
  newSetting(
    /^balance$/,
    ({ equations, settings }) =>
      equations.isBalanced &&
      !settings.from &&
      `the ${settings.equations} equations are always in balance. Leave it out.`,
  ),
  newSetting(/^case\./, unreadOption),
  newSetting(/^parameters\./, ({ settings, moduleReads }, key) =>
    settings.module
      ? !moduleReads(key) && "the module does not read it. Check its spelling, or leave it out."
      : "only a module reads parameters. Give --module, or leave it out.",
  ),
  setting(
    /^ini_day$/,
    ({ settings }) => !settings.ini && "it checks the file of --ini, and there is none. Leave it out.",
  ),
  newSetting(
    /^data\./,
    ({ settings }, key) =>
      !settings.from &&
      !(settings.orography?.file && /^data\.(names|units|select)\./.test(key)) &&
      "it chooses from the file of --from, and there is none. Leave it out.",
  ),
  newSetting(/^data\.(names|units)\./, unreadChoice),
  newSetting(/^data\.select\./, ({ data }, key) => {
    const dimension = key.split(".")[2];
    return (
      data &&
      !data.dimensions.includes(dimension) &&
      `no variable that is read has that dimension. ${suggest(dimension, [...new Set(data.dimensions)])}`
    );
  }),
  ({ settings, data }) =>
    dataFiles(settings).map((path) => [
      `the file ${path}`,
      data &&
        !data.files.includes(path) &&
        "these equations read nothing from it. Name its variable with data.names, or leave it out.",
    ]),
  newSetting(
    /^data\.pressure$/,
    ({ data }) => data?.hasLevels === false && "the fields of --from have no levels. Leave it out.",
  ),
  newSetting(
    /^orography\.(variable|minimum)$/,
    ({ settings, data }, key) =>
      !settings.orography?.file &&
      !(key === "orography.minimum" && data?.fields.includes("orography")) &&
      "it applies to orography.file, and there is none. Give that, or leave it out.",
  ),
  newSetting(
    /^orography\.(lon|lat|width)$/,
    ({ settings }) =>
      settings.orography?.wavenumber !== undefined &&
      "it places a Gaussian mountain. A wave has orography.south and orography.north.",
  ),
  newSetting(
    /^orography\.(south|north)$/,
    ({ settings }) =>
      settings.orography?.wavenumber === undefined && "it places a wave. Give orography.wavenumber, or leave it out.",
  ),
  newSetting(
    /^spacing\.power$/,
    ({ settings }) => settings.spacing?.rule === "log" && "the rule log has no power. Leave it out.",
  ),
  caseGround,
  newSetting(
    /^tracers\.\w+\.(lon|lat|width)$/,
    (job, key) =>
      tracerOf(job, key)?.shape !== "blob" &&
      'only a blob has a place and a width. Give the tracer shape = "blob", or leave it out.',
  ),
  newSetting(/^tracers\.\w+\.value$/, (job, key) => {
    const name = key.replace(/\.value$/, "");
    const isSupplied =
      job.ofModule.has(name) ||
      (job.settings.from ? job.data?.fields.includes(name.split(".")[1]) : job.ofCase.has(name));
    return (
      isSupplied &&
      !tracerOf(job, key)?.shape &&
      `the case, the module or the data gives this tracer. Give ${name}.shape to replace it, or leave it out.`
    );
  }),

  newSetting(/^forcing\.\w+\.(?!enabled)/, ({ settings }, key) => {
    const section = key.split(".")[1] as keyof Settings["forcing"];
    return (
      !settings.forcing[section]?.enabled &&
      // A section cannot be written without these, even to turn it off.
      !infoOf(key).required &&
      `forcing.${section}.enabled is false. Make that true, or leave it out.`
    );
  }),
  declared(
    ({ settings }) =>
      enabledForcings(settings).flatMap(
        ({ component, options }) => component.idle?.(options, componentContext(settings)) ?? [],
      ),
    newSetting,
  ),

  declared(({ settings }) => idleTracerSources(componentContext(settings)), newSetting),
  setting(
    /^noise\.seed$/,
    ({ settings }) => settings.noise?.size === 0 && "noise.size is 0. Raise that, or leave it out.",
  ),

  setting(/^label$/, ({ settings }) => !!settings.name && "name gives the job's whole name. Leave out one of them."),
  declared(({ settings, facts }) => [
    ...facts.idle,
    ...ALL_OUTPUTS.flatMap((output) => output.idle?.(componentContext(settings)) ?? []),
  ]),

  initialUnderFile,
  surfaceUnderFile,
  surfaceSettingsUnderFile,
  ({ ofSurface }) =>
    [...ofSurface].map(([name, field]) => [
      `the time in the module's initial ${name}`,
      field.dependsOnTime() && "it is taken once, at the start. To have it follow the time, make it prescribed.",
    ]),
  moduleField(/./, (job, name) => ignored(job, `initial.${name}`)),
  moduleField(/^div$/, ({ settings }) => settings.balance && "balance removes the divergence. Leave out one of them."),
  moduleField(
    /^(vor|div)$/,
    ({ ofModule }, name) =>
      !!ofModule.get(name)?.uniformValue() &&
      "it is uniform, and no wind on a sphere has a global mean of it. Give a pattern, or u and v.",
  ),
  moduleField(
    /^(h|temp|ps)$/,
    ({ settings, ofModule, equations }, name) =>
      (settings.balance || equations.isBalanced || ofModule.has("pv")) &&
      ofModule.get(name)?.uniformValue() === undefined &&
      `balance keeps only its global mean. ${settings.balance ? "Leave out balance, or give" : "Give"} the mean alone.`,
    "the pattern of the",
  ),
  moduleField(
    /^tracers\./,
    (job, name) => !!tracerOf(job, name)?.shape && `${name}.shape replaces it. Leave out one of them.`,
  ),
  // Beside a surface pressure it still says on what ground that stands.
  moduleField(
    /^orography$/,
    ({ settings: { orography }, ofModule }) =>
      (orography?.file ?? orography?.height) !== undefined &&
      !ofModule.has("ps") &&
      "the orography section replaces it. Leave out one of them.",
  ),
  moduleField(
    /^orography$/,
    ({ ofModule }) =>
      ofModule.get("orography")?.dependsOnTime() &&
      "the ground is fixed, at its height of time 0. To move it, use forcing.orography.",
    "time in the",
  ),
  ({ strayExports }) =>
    strayExports.map((name) => [
      `the module's export ${name}`,
      "the model takes only initial, forcing, physics and exact. Put it in one of those, or do not export it.",
    ]),
];

/** The warnings of a new job or initial state. */
export async function unusedInput(host: Host, settings: Settings, facts: Probe, origin?: Origin): Promise<string[]> {
  const job: Job = {
    ...(await surveyExperiment(host, settings, facts.surfaceNames)),
    settings,
    equations: equationsOf(settings),
    // A file in ics/ only saves work, so it has the warnings of a start without it.
    origin: settings.ini ? origin : undefined,
    stateFile: origin,
    facts,
    chosen: chosenValues(settings, facts),
  };
  const warnings = new Map<string, string>();
  for (const [subject, reason] of CHECKS.flatMap((check) => check(job))) {
    if (reason && !warnings.has(subject)) warnings.set(subject, `${subject} has no effect: ${reason}`);
  }
  return [...warnings.values()];
}
