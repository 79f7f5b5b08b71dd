// From an experiment and the user's changes to a model that steps, by the way of the command.

import { badInput } from "../../base/errors.js";
import { clipped } from "../../base/format.js";
import { createEntries, type Entries, mergeEntries, nest } from "../../config/entries.js";
import { infoOf } from "../../config/keys.js";
import { resolveSettings } from "../../config/resolve.js";
import { formatToml, parseToml } from "../../config/toml.js";
import { singleRank } from "../../decomp/communicator.js";
import type { Host } from "../../model/host.js";
import { type Probe, probe, withModuleTracers } from "../../model/probe.js";
import { Simulation } from "../../model/simulation.js";
import { unusedInput } from "../../model/unused-input.js";
import { type Changes, MOST_TRUNCATION, type PackedExperiment } from "../protocol.js";

export interface Launched {
  readonly simulation: Simulation;
  readonly facts: Probe;
  /** The experiment's own. */
  readonly usual: Entries;
  readonly experimentFile: string;
}

/** Why a page cannot change that setting, if it cannot. A link must never name a file, least of all a module. */
export function lockOn(key: string, { carried }: PackedExperiment): string | undefined {
  const { kind, inState } = infoOf(key);
  if (kind === "path") return "a page can read no file. Give that to bob live.";
  if (carried && inState !== "physics" && key !== "tstd")
    return "this page carries its initial state, so only the physics and the step can change.";
  return undefined;
}

function changedEntries(changes: Changes, experiment: PackedExperiment): Entries {
  const entries = createEntries(Object.entries(changes), { where: clipped });
  for (const [key, { where }] of entries) {
    const lock = lockOn(key, experiment);
    if (lock) badInput(`${where}: ${lock}`);
  }
  return entries;
}

export async function launch(host: Host, experiment: PackedExperiment, changes: Changes): Promise<Launched> {
  const { toml, carried, title } = experiment;
  const changed = changedEntries(changes, experiment);
  const usual = parseToml(carried?.toml ?? toml, title);
  const entries = await withModuleTracers(host, mergeEntries(usual, changed));
  const draft = resolveSettings(entries);
  if (draft.res > MOST_TRUNCATION) badInput(`res: a page goes up to T${MOST_TRUNCATION}. Run T${draft.res} with bob.`);
  const start = carried && { path: "the page's state", resume: true };
  const facts = await probe(host, draft, start);
  const settings = resolveSettings(entries, facts);
  const simulation = await Simulation.create(host, settings, singleRank(host.newArena()), start);
  for (const warning of [...(carried ? [] : await unusedInput(host, settings, facts)), ...facts.warnings])
    simulation.warn(warning);
  const given = [...mergeEntries(parseToml(toml, title), changed)].map(([key, { value }]): [string, unknown] => [
    key,
    value,
  ]);
  return { simulation: simulation.examineStart(), facts, usual, experimentFile: formatToml(nest(given)) };
}
