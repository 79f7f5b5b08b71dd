// From entries to resolved settings, by way of a look at the basin and the experiment. It touches no file but to read it.

import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";
import type { Start } from "../../engine/design.js";
import type { Host } from "../../engine/host.js";
import { idleWindow } from "../../engine/mean-window.js";
import { type Entries, mergeEntries } from "../../settings/entries.js";
import { idleWarnings } from "../../settings/schema.js";
import type { Idle } from "../../settings/traits.js";
import { caseOf } from "../cases/catalog.js";
import { chosenKeys, resolveSettings, SCHEMA, STORM_STRESS, withCase } from "../config/resolve.js";
import { boundaryLayerWarnings, commonLimits, defaultSteps, stepNote, stepWarnings } from "../config/step.js";
import { equationsOf } from "../equations/catalog.js";
import { type Survey, survey } from "../experiment/survey.js";
import { Basin } from "../mesh/basin.js";
import { type BuiltBasin, buildBasin, geometryIn } from "../model/build-basin.js";
import { type LoadedExperiment, loadExperiment } from "../model/load-experiment.js";
import type { Settings } from "../settings/common.js";
import { DEPTH } from "../settings/refinement.js";
import type { Trial } from "../settings/trial.js";

export interface Prepared {
  readonly settings: Settings;
  readonly basin: Basin;
  readonly hasSolution: boolean;
  readonly notes: string[];
  readonly warnings: string[];
}

function storedBasin(host: Host, settings: Settings, { path }: Start): BuiltBasin {
  const file = host.openState(path);
  try {
    return { basin: new Basin(geometryIn(settings), file.read(DEPTH)), warnings: [] };
  } finally {
    file.close();
  }
}

/** No hurricane reaches this many times a storm's stress. */
const BEYOND_STORMS = 20;

function stressWarnings({ stress }: Survey): string[] {
  const doubt = `the module's stress reaches ${short(stress, 3)} N/m², where a usual wind has 0.1. If it is in dyn/cm², divide it by 10.`;
  if (stress > BEYOND_STORMS * STORM_STRESS) badInput(doubt);
  return stress > 0.95 * STORM_STRESS ? [doubt] : [];
}

function idleInput(
  settings: Settings,
  { module, initial, forcings }: LoadedExperiment,
  start: Start | undefined,
): Idle[] {
  const [words, builtIn, chosen] = [module?.words(), caseOf(settings), chosenKeys(settings)];
  const lacks = (key: string): boolean => !!equationsOf(settings).lacks?.test(key);
  const known: Omit<Trial, "key" | "value" | "beside" | "isRequired"> = {
    moduleReads: (key) => !!words?.has(key.replace(/.*\./, "")),
    caseReads: (key) => !!builtIn.reads?.some((name) => key === `case.${name}`),
    hasStress: !!settings.forcing.wind?.file || forcings.some(({ stressU, stressV }) => stressU || stressV),
  };
  const [{ bathymetry }, given] = [
    settings.domain,
    Object.keys(module?.initial ?? {}).filter((name) => name !== "tracers"),
  ];
  const flat = bathymetry
    ? "domain.bathymetry"
    : module?.initial.depth && !words?.has("domain") && "the module's depth";
  return [
    ...SCHEMA.idle(
      settings,
      chosen.filter((key) => !lacks(key)),
      known,
    ),
    ...chosen.filter(lacks).map((key) => ({
      subject: key.replace(".enabled", ""),
      reason: `the ${settings.equations} equations have no use for it. Leave it out.`,
    })),
    ...(
      [
        ["temperature", "sea_temp"],
        ["salinity", "salt"],
      ] as const
    ).flatMap(([key, name]) => [
      {
        subject: `ocean.${key}`,
        reason:
          chosen.includes(`ocean.${key}`) &&
          !!module?.initial[name] &&
          `the module's ${name} takes its place. Leave it out.`,
      },
      {
        subject: `the module's ${name}`,
        reason: !!settings.from && !!module?.initial[name] && `where the atlas of --from has it, that takes its place.`,
      },
    ]),
    ...idleWindow(settings),
    {
      subject: "the case's qg.mean_flow",
      reason:
        settings.qg.mean_flow &&
        lacks("qg.mean_flow") &&
        !chosen.includes("qg.mean_flow") &&
        "only qg has a mean flow. Keep the case's equations.",
    },
    {
      subject: "the module's depth",
      reason: !!bathymetry && !!module?.initial.depth && "domain.bathymetry takes its place. Leave out one of them.",
    },
    {
      subject: "domain.depth",
      reason:
        chosen.includes("domain.depth") &&
        !settings.layers &&
        !(settings.plev && !settings.ocean.thicknesses) &&
        !equationsOf(settings).fillsLakes &&
        flat &&
        `${flat} takes its place. Leave it out.`,
    },
    {
      subject: `the module's initial (${given.join(", ")})`,
      reason:
        start?.isOfOtherModule && given.length > 0 && "the state comes from the file of --ini. Leave out one of them.",
    },
    ...Object.entries(settings.tracers).map(([name, { shape }]) => ({
      subject: `the module's tracer ${name}`,
      reason: !!shape && !!initial.tracers?.[name] && `tracers.${name}.shape takes its place. Leave out one of them.`,
    })),
    ...(module?.strayExports ?? []).map((name) => ({
      subject: `the module's export ${name}`,
      reason: "an ocean takes only initial, forcing and exact. Put it in one of those, or do not export it.",
    })),
  ];
}

/** Whether the case's exact solution is still one. */
function keepsSolution(settings: Settings): boolean {
  const { solution } = caseOf(settings);
  const matters = (key: string): boolean =>
    (key === "ini" || !!SCHEMA.lookUp(key).inState) && !/^(domain\.cells|arithmetic|tracers)\b/.test(key);
  return !!solution && chosenKeys(settings).every((key) => !matters(key) || solution.holdsFor.test(key));
}

/** `checkSize` sees a draft, before anything of the size of the mesh is made. */
export async function prepare(
  given: Entries,
  host: Host,
  start: Start | undefined,
  checkSize: (draft: Settings) => void,
): Promise<Prepared> {
  const first = resolveSettings(given);
  checkSize(first);
  const experiment = await loadExperiment(host, first);
  const unnamed = Object.keys(experiment.initial.tracers ?? {}).filter(
    (name) => !(name in first.tracers) && !start?.resume,
  );
  const entries = mergeEntries(
    SCHEMA.defaults({ tracers: Object.fromEntries(unnamed.map((name) => [name, {}])) }, "the module"),
    given,
  );
  const draft = resolveSettings(entries);
  const { basin, warnings } = start
    ? storedBasin(host, draft, start)
    : await buildBasin(host, draft, experiment.initial.depth);
  const [facts, implementation] = [survey(draft, basin, experiment), await equationsOf(draft).load()];
  const all = mergeEntries(
    SCHEMA.defaults(draft.plev ? { ocean: { wave_speed: facts.waveSpeed } } : {}, "the start"),
    entries,
  );
  const surveyed = resolveSettings(all);
  const limits = [...implementation.limits(surveyed, basin, facts), ...commonLimits(surveyed, basin, facts)];
  const stated = withCase(all).get("tstd")?.value as number | undefined;
  const settings = resolveSettings(all, stated ?? defaultSteps(surveyed, limits, withCase(all)));
  return {
    settings,
    basin,
    hasSolution: keepsSolution(settings),
    notes: [...implementation.notes(settings, basin), ...(stated ? [] : [stepNote(limits)])],
    warnings: [
      ...idleWarnings(idleInput(settings, experiment, start)),
      ...warnings,
      ...stressWarnings(facts),
      ...stepWarnings(settings, limits),
      ...boundaryLayerWarnings(settings, basin, facts),
    ],
  };
}
