// From what the user asked to a plan: every setting resolved, the starting state chosen, the size checked.

import { existsSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { checkEntries } from "../config/check.js";
import { defaultEntries, type Entries, filterEntries, mergeEntries } from "../config/entries.js";
import { inheritedEntries, refuseContradictions, settingsText } from "../config/recorded.js";
import { resolveSettings } from "../config/resolve.js";
import { equationsOf, type Settings } from "../config/settings.js";
import { fortranEquations } from "../equations/catalog.js";
import { enabledForcings, needsInitialFields } from "../forcing/catalog.js";
import { createGrid } from "../grid/grid.js";
import { DAY } from "../grid/planet.js";
import { inspectFile } from "../io/files.js";
import { openIniFile } from "../io/fortran/ini.js";
import { checkGridFile } from "../io/grid-file.js";
import { MODE_FILES } from "../io/mode-file.js";
import { isNetcdf } from "../io/netcdf/reader.js";
import { dayOf, openStateFile } from "../io/state-file.js";
import type { Readings } from "../model/host.js";
import { dampingWarnings } from "../model/physics-trial.js";
import { type Probe, probe, withModuleTracers } from "../model/probe.js";
import type { Start } from "../model/simulation.js";
import { unusedInput } from "../model/unused-input.js";
import { caseName, dataFiles } from "../settings/derived.js";
import { chooseRanks, costOf } from "./capacity.js";
import type { Plan } from "./job.js";
import { JOB_FILES } from "./job-files.js";
import { NODE_HOST } from "./node-host.js";
import { readOrigin } from "./origin.js";

export interface Planning {
  /** Whether to take an initial state that genini left in ics/. */
  readonly useIcs: boolean;
  /** The processes of an MPI launcher. */
  readonly processes?: number;
  /** The restart of a job that goes on. */
  readonly restart?: string;
}

interface Beginning {
  readonly entries: Entries;
  readonly start?: Start;
  readonly notes: string[];
}

export function gridPath(truncation: number): string {
  return join("grids", `GRID.T${truncation}`);
}

export function initialPath(settings: Settings): string {
  return join("ics", `${caseName(settings)}.nc`);
}

/** A path as the user would type it. */
export function shown(path: string): string {
  const near = relative(".", path);
  return near.startsWith("..") ? path : near || ".";
}

function resolutionNote(path: string, from: number, to: number): string[] {
  if (from === to) return [];
  return [`${shown(path)} is at T${from}: its spectrum is ${to > from ? "padded with zeros" : "cut"} to T${to}.`];
}

/** settings.toml must repeat a job or refuse to, even when the restart that it began with has moved on. */
function pinnedDay(path: string, day: number, given: Entries): Entries {
  const stated = given.get("ini_day");
  if (stated && Math.abs(Number(stated.value) - day) > 1e-9 * Math.max(1, day)) {
    badInput(
      `${stated.where}: ${shown(path)} is now at day ${short(day, 8)}, not ${stated.value}. Restore it, or remove ini_day to start from there.`,
    );
  }
  return defaultEntries({ ini_day: day }, path);
}

function fromStateFile(path: string, given: Entries, named: boolean): Beginning {
  const stored = openStateFile(path);
  stored.close();
  const inherited = inheritedEntries(stored.settings ?? "", shown(path), given, named);
  const res = Number(given.get("res")?.value ?? stored.truncation);
  // With the same step a restart goes on from both its time levels.
  const step = stored.stepLength > 0 && res === stored.truncation ? { tstd: Math.round(DAY / stored.stepLength) } : {};
  const day = dayOf(stored);
  const entries = mergeEntries(
    defaultEntries(step, path),
    inherited,
    given,
    named ? pinnedDay(path, day, given) : new Map(),
  );
  const module = inherited.get("module")?.value;
  if (!named && typeof module === "string" && !stored.forcingHash?.startsWith(hashOf(module))) {
    badInput(`${shown(module)} has changed since ${path} was made from it. Run genini again, or delete that file.`);
  }
  const notes = [
    `Initial state: ${shown(path)}${day > 0 ? `, at day ${short(day, 6)}` : ""}, with the settings it records.`,
  ];
  return {
    entries,
    start: { path, resume: false, isPrepared: !named },
    notes: [...notes, ...resolutionNote(path, stored.truncation, res)],
  };
}

function fromFortranFile(path: string, given: Entries): Beginning {
  const file = openIniFile(path);
  file.close();
  const levels = defaultEntries({ plev: file.levels }, path);
  const remade = /^(orography|from|balance)/;
  refuseContradictions(
    // A job's settings.toml says balance = false.
    filterEntries(given, (_, { value }) => value !== false),
    levels,
    (key) => key !== "plev" && !remade.test(key),
    shown(path),
    "Leave that setting out.",
  );
  const guessed = given.has("icn") ? {} : { equations: fortranEquations(file.levels) };
  const step = file.stepLength > 0 && !given.has("res") ? { tstd: Math.round(DAY / file.stepLength) } : {};
  const stated = new Map([...levels].map(([key, entry]) => [key, { ...entry, isDefault: false }]));
  const entries = mergeEntries(
    defaultEntries({ res: file.truncation, ...guessed, ...step }, path),
    stated,
    given,
    pinnedDay(path, file.time / DAY, given),
  );
  const settings = resolveSettings(entries);
  const { equations, planet, res, case: options } = settings;
  if (needsInitialFields(settings) && !given.has("icn") && !given.has("module")) {
    badInput(`a relaxation cannot take its target from ${shown(path)}. Give forcing.relaxation.mean.`);
  }
  const depth = equationsOf(settings).fortran.lacksMean ? `, a mean depth of ${options.depth} m (--case.depth)` : "";
  const notes = [
    `Initial state: ${shown(path)}, a Fortran ${file.stepLength > 0 ? "restart" : "initial"} file at day ${short(file.time / DAY, 6)}.`,
    `It does not say its equations or its planet. Taking ${equations} (--equations)${depth}, radius ${planet.radius} m, ` +
      `rotation ${planet.rotation} /s and gravity ${planet.gravity} m/s² (--planet.radius, --planet.rotation, --planet.gravity).`,
  ];
  return {
    entries,
    start: { path, resume: false, holdsNoGround: true },
    notes: [...notes, ...resolutionNote(path, file.truncation, res)],
  };
}

function begin(given: Entries, { useIcs, restart }: Planning): Beginning {
  if (restart) return { entries: given, start: { path: restart, resume: true }, notes: [] };
  const { ini, icn, from, module, mode } = checkEntries(given);
  if (mode && !existsSync(join(mode.from, MODE_FILES.modes)))
    badInput(`mode.from: ${shown(mode.from)} has no ${MODE_FILES.modes}. Give the --out of bob modes.`);
  if (mode && !ini) {
    const basic = defaultEntries({ ini: join(mode.from, MODE_FILES.basic) }, "mode.from");
    return begin(mergeEntries(basic, given), { useIcs });
  }
  if (ini && statSync(ini).isDirectory())
    badInput(`--ini takes a file. For that job, give ${shown(join(ini, JOB_FILES.restart))}.`);
  if (ini) return isNetcdf(ini) ? fromStateFile(ini, given, true) : fromFortranFile(ini, given);
  if (![...given.keys()].some((key) => /^(icn|from|module|equations|planet|orography|forcing)\b/.test(key))) {
    badInput(
      "no case was given. Name one, as --icn bti (bob cases lists them), or an initial file (INIFILE in a namelist).",
    );
  }
  const prepared = initialPath(resolveSettings(given));
  const usable = useIcs && (icn || from || module) && existsSync(prepared);
  return usable ? fromStateFile(prepared, given, false) : { entries: given, notes: [] };
}

function hashOf(path: string): string {
  return inspectFile(path, (file) => file.sha256());
}

/** The files that a job reads again when it is resumed. */
export function forcingFiles(settings: Settings): string[] {
  const ofForcings = enabledForcings(settings).flatMap(({ component, options }) => component.files?.(options) ?? []);
  const target = needsInitialFields(settings) ? dataFiles(settings) : [];
  return [settings.module, ...target, ...ofForcings].filter((path) => path !== undefined);
}

/** A state in ics/ stands in for the data files that it was made from. */
function staleInput(state: string, { from, orography }: Settings): string[] {
  const changed = (path: string): number => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  return [...dataFiles({ from }), orography?.file]
    .filter((path) => path !== undefined)
    .filter((path) => changed(path) > changed(state))
    .map((path) => `${shown(path)} is newer than ${state}, and is not read. Run genini again, or delete that file.`);
}

export async function planModel(given: Entries, planning: Planning): Promise<Plan & { facts: Probe }> {
  const { start, notes, ...beginning } = begin(given, planning);
  const entries = planning.restart ? beginning.entries : await withModuleTracers(NODE_HOST, beginning.entries);
  const readings: Readings = new Map();
  const facts = await probe({ ...NODE_HOST, readings }, resolveSettings(entries), start);
  const settings = resolveSettings(entries, facts);
  const { ranks: requested } = checkEntries(filterEntries(given, (key) => key === "ranks"));
  const { processes } = planning;
  if (processes && requested && requested !== processes) {
    badInput(
      `${given.get("ranks")?.where}: under --mpi the launcher sets the ranks, and it started ${processes}. Leave out ranks.`,
    );
  }
  const ranks = chooseRanks(settings, facts.widths, processes ?? requested, !processes);
  if (existsSync(gridPath(settings.res))) {
    checkGridFile(gridPath(settings.res), createGrid(settings.res));
    notes.unshift(`Grid: ${gridPath(settings.res)}.`);
  }
  if (settings.noise?.size && !planning.restart)
    notes.push(
      `Noise: the start has a random wind of ${settings.noise.size} m/s, with the seed ${settings.noise.seed}.`,
    );
  if (settings.module)
    notes.push(`Module: ${shown(settings.module)}${start ? ", but the state comes from the file" : ""}.`);
  const forcingHash = forcingFiles(settings).map(hashOf).join() || undefined;
  const origin = start && readOrigin(start, settings, settings.module && hashOf(settings.module));
  const unused = planning.restart ? [] : await unusedInput(NODE_HOST, settings, facts, origin);
  return {
    settings,
    settingsText: settingsText(settings),
    forcingHash,
    readings,
    start: start && { ...start, isOffSolution: origin?.isOffSolution },
    ranks,
    ...costOf(settings, facts.widths, ranks),
    notes: [...notes, ...facts.notes],
    warnings: [
      ...unused,
      ...(planning.restart
        ? []
        : [...facts.warnings, ...dampingWarnings(facts.trial, Math.min(DAY / settings.tstd, facts.trial.step))]),
      ...(start && !settings.ini && !planning.restart ? staleInput(start.path, settings) : []),
    ],
    facts,
  };
}
