// From entries to resolved settings, by way of a look at the basin and the experiment. It touches no file but to read it.

import { timeOf } from "../../base/clock.js";
import { say } from "../../base/message.js";
import type { Start } from "../../engine/design/blueprint.js";
import type { Findings, JobToTry } from "../../engine/design/designer.js";
import type { Host } from "../../engine/host.js";
import { emptyLog } from "../../io/gridded/archive.js";
import { refuseObjections } from "../../settings/contradictions.js";
import { type Entries, filterEntries, mergeEntries } from "../../settings/entries.js";
import { caseOf } from "../cases/catalog.js";
import { chosenKeys, isUnused, resolveSettings, SCHEMA, withCase } from "../config/resolve.js";
import { boundaryLayerWarnings, commonLimits, safeStepOf, stepWarnings } from "../config/step.js";
import { loadEquations } from "../equations/catalog.js";
import { usualVariablesOf } from "../experiment/experiment.js";
import { survey } from "../experiment/survey.js";
import { pathsOf } from "../files/forcing-files.js";
import { enabledForcings } from "../forcing/catalog.js";
import { Basin } from "../mesh/basin.js";
import { type BuiltBasin, buildBasin, geometryIn } from "../model/build-basin.js";
import type { StepAdvice } from "../model/health.js";
import { type LoadedExperiment, loadExperiment } from "../model/load-experiment.js";
import { objectionsToStraits } from "../outputs/straits.js";
import type { OceanSettings } from "../settings/common.js";
import { equationsOf, hasSeawater } from "../settings/equation-sets.js";
import { DEPTH } from "../settings/refinement.js";
import { chooseStep } from "./choose-step.js";
import { droppedViscosity, seamWarnings, stressWarnings } from "./doubts.js";
import { idleInput, idleWaveSpeed } from "./idle-input.js";
import { lostStart } from "./lost-start.js";
import { readFiles } from "./read-files.js";

function storedBasin(host: Host, settings: OceanSettings, { path }: Start): BuiltBasin {
  const file = host.openState(path);
  try {
    return { basin: new Basin(geometryIn(settings), file.read(DEPTH)), log: emptyLog() };
  } finally {
    file.close();
  }
}

/** Whether the case's exact solution is still one. */
function keepsSolution(settings: OceanSettings, chosen: readonly string[]): boolean {
  const { solution } = caseOf(settings);
  const matters = (key: string): boolean =>
    (key === "ini" || !!SCHEMA.lookUp(key).inState) &&
    !/^(domain\.cells|arithmetic|fast|tracers|particles)\b/.test(key);
  const hasEquations = solution?.isAlsoIntermediate && equationsOf(settings).has.intermediate;
  return (
    !!solution &&
    chosen.every((key) => !matters(key) || solution.holdsFor.test(key) || (key === "equations" && hasEquations))
  );
}

/** What a module implies: its tracers, its variables, and coasts that take the place of the ridge. */
function impliedBy({ initial, physics }: LoadedExperiment, draft: OceanSettings, addsTracers: boolean): Entries {
  const unnamed = Object.keys(initial.tracers ?? {}).filter((name) => addsTracers && !(name in draft.tracers));
  const [usual, declared] = [draft.output.variables ?? [], usualVariablesOf(physics)];
  const hasOwnCoasts = draft.domain.land === "ridge" && (initial.depth || draft.domain.bathymetry);
  return mergeEntries(
    SCHEMA.defaults(hasOwnCoasts ? { domain: { land: "none" } } : {}, "the bottom"),
    SCHEMA.defaults({ tracers: Object.fromEntries(unnamed.map((name) => [name, {}])) }, "the module"),
    SCHEMA.defaults(
      declared.length > 0 ? { output: { variables: [...usual, ...unnamed, ...declared] } } : {},
      "the module",
    ),
  );
}

/** What a state did not record, because it was stored before there was such a setting, stays as it then was. */
function beforeSettings({ origin, start }: JobToTry): Entries {
  const then = {
    ocean: { steep_slopes: "clip", boundary_slopes: false },
    ...(start?.resume && { output: { spectra_every: "never" } }),
  };
  return filterEntries(SCHEMA.defaults(then, "the stored job"), (key) => !!origin && !origin.settings.has(key));
}

export interface OceanFindings extends Findings<OceanSettings> {
  readonly basin: Basin;
  readonly hasSolution: boolean;
  readonly advice: StepAdvice;
  /** The paths of its forcings' files. */
  readonly forcingPaths: readonly string[];
}

/** `checkSize` sees a draft, before anything of the size of the mesh is made. */
export async function examine(job: JobToTry, checkSize: (draft: OceanSettings) => void): Promise<OceanFindings> {
  const { host, start, origin } = job;
  const typed = mergeEntries(beforeSettings(job), job.entries);
  // The thicknesses that a stored job in layers had no use for must not give it levels.
  const isInLayers = origin?.settings.has("ocean.thicknesses") && !origin.settings.has("plev");
  const asked = filterEntries(typed, (key) => !(isInLayers && key === "ocean.thicknesses"));
  const first = resolveSettings(asked);
  checkSize(first);
  const experiment = await loadExperiment(host, first);
  const entries = mergeEntries(impliedBy(experiment, first, !start?.resume), asked);
  const draft = resolveSettings(entries);
  const { basin, log } = start
    ? storedBasin(host, draft, start)
    : await buildBasin(host, draft, experiment.initial.depth);
  const files = await readFiles(host, draft, basin, experiment, start ? undefined : log);

  // What the equations have no use for must not shape the step either.
  const inUse = (each: Entries): Entries => filterEntries(each, (key) => !isUnused(draft, key));
  const facts = survey(resolveSettings(inUse(entries)), basin, experiment);
  const ofStart = SCHEMA.defaults(
    hasSeawater(draft) ? { ocean: { wave_speed: draft.ocean.wave_speed ?? facts.waveSpeed } } : {},
    "the start",
  );
  const all = mergeEntries(ofStart, entries);
  const [surveyed, implementation] = [resolveSettings(inUse(all)), await loadEquations(draft)];
  const limits = [...implementation.limits(surveyed, basin, facts), ...commonLimits(surveyed, basin, facts)];
  const step = await chooseStep(host, start, surveyed, withCase(inUse(all)), limits);
  const settings = resolveSettings(all, step.tstd);

  const straits = objectionsToStraits(settings, basin.geometry);
  if (!start?.resume)
    refuseObjections(
      straits.filter(({ key }) => asked.has(key)),
      asked,
    );
  const named = start?.resume || start?.isPrepared ? undefined : origin;
  const inviscid = droppedViscosity(settings, asked, named?.settings);
  const [chosen, forcings, passed] = [chosenKeys(settings), enabledForcings(settings), stepWarnings(settings, limits)];
  const safeStep = safeStepOf(limits);
  return {
    settings,
    basin,
    hasSolution: keepsSolution(settings, chosen),
    advice: {
      safeStep: Number.isFinite(safeStep) ? safeStep : undefined,
      passedLimit: passed[0]?.pieces,
    },
    forcingPaths: pathsOf(experiment.forcings),
    firstTime: origin?.header ? (start?.resume ? origin.header.origin : timeOf(origin.header)) : 0,
    covers: files.records,
    // Under an atmosphere it is the air's outputs that sample it.
    periods: host.isUnderAir ? [] : files.records.flatMap((records) => records.periods),
    notes: [
      ...(host.isUnderAir ? [`Its coasts are those of domain.land = ${settings.domain.land ?? "none"}.`] : []),
      ...files.notes,
      ...implementation.notes(settings, basin),
      ...forcings.flatMap(({ component, options }) => component.notes?.(options, settings) ?? []),
      ...step.notes,
    ],
    idle: [
      ...idleInput(
        settings,
        basin,
        experiment,
        chosen.filter((key) => !(inviscid && key === "delorder")),
      ),
      ...files.idle,
      idleWaveSpeed(settings, [facts.waveSpeed, named?.settings.get("ocean.wave_speed")?.value], step.isDefault),
      ...(named ? await lostStart(host, settings, basin, experiment.module?.initial ?? {}, named) : []),
    ],
    warnings: [
      ...(inviscid ? [inviscid] : []),
      ...seamWarnings(settings, basin),
      ...forcings.flatMap(({ component, options }) => component.doubts?.(options, { settings, basin }) ?? []),
      ...straits.flatMap(({ key, cause }) => (cause ? say`the case's {${key}} measures nothing: ${cause}` : [])),
      ...files.warnings,
      ...stressWarnings(facts.stress),
      ...passed,
      ...boundaryLayerWarnings({ ...surveyed, tstd: settings.tstd }, basin, facts, limits),
    ],
    chosen: () => chosen,
    resolve: async (other) =>
      resolveSettings(mergeEntries(ofStart, impliedBy(experiment, resolveSettings(other), true), other), settings.tstd),
  };
}
