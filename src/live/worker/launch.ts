// From an experiment and the user's changes to a model that steps, by the way of the command.

import { badInput } from "../../base/errors.js";
import { clipped } from "../../base/format.js";
import { ALL_KEYS } from "../../config/all-keys.js";
import { engineFor, ownEntries, pageOf } from "../../config/choose-engine.js";
import type { Host } from "../../engine/host.js";
import type { Playable } from "../../engine/page.js";
import { type Entries, mergeEntries, nest } from "../../settings/entries.js";
import type { KeyTable } from "../../settings/keys.js";
import { schemaOf } from "../../settings/schema.js";
import { formatToml, parseToml } from "../../settings/toml.js";
import type { KeyInfo } from "../../settings/traits.js";
import { type Changes, type PackedExperiment, withChange } from "../protocol.js";

export interface Launched {
  readonly model: Playable;
  readonly schema: KeyTable;
  /** The experiment's own. */
  readonly usual: Entries;
  /** Those that hold. */
  readonly changes: Changes;
  readonly experimentFile: string;
  /** The entries with one more change. */
  entriesWith(key: string, value: string): Entries;
  /** Refuses entries from which the model could not start. */
  check(entries: Entries): Promise<unknown>;
}

/** Why a page cannot change that setting, if it cannot. A link must never name a file, least of all a module. */
export function lockOn(key: string, info: KeyInfo, { carried }: PackedExperiment): string | undefined {
  if (info.kind === "path") return "a page can read no file. Give that to bob live.";
  if (carried && info.inState !== "physics" && (info.standsFor?.key ?? key) !== "tstd")
    return "this page carries its initial state, so only the physics and the step can change.";
  return undefined;
}

/** Of two changes that say one thing, as step and tstd or nu and diffusion.days do, the later holds. */
function withoutReplaced(changes: Changes): Changes {
  const pairs = Object.entries(changes);
  const meant = pairs.map((pair) => [...ALL_KEYS.entries([pair], { where: clipped })][0]);
  const isReplaced = (n: number): boolean => {
    const [key, { info }] = meant[n];
    const isRival = ([later, entry]: (typeof meant)[number]): boolean =>
      later === key || (!!info.voids?.test(later) && !!entry.info.voids?.test(key));
    return meant.slice(n + 1).some(isRival);
  };
  return Object.fromEntries(pairs.filter((_, n) => !isReplaced(n)));
}

function changedEntries(changes: Changes, experiment: PackedExperiment): Entries {
  const entries = ALL_KEYS.entries(Object.entries(withoutReplaced(changes)), { where: clipped });
  for (const [key, { where, info }] of entries) {
    const lock = lockOn(key, info, experiment);
    if (lock) badInput(`${where}: ${lock}`);
  }
  return entries;
}

export async function launch(host: Host, experiment: PackedExperiment, changes: Changes): Promise<Launched> {
  const { toml, carried, title } = experiment;
  const changed = changedEntries(changes, experiment);
  const usual = parseToml(ALL_KEYS, carried?.toml ?? toml, title);
  const entries = mergeEntries(usual, changed);
  const engine = engineFor(entries);
  const [page, start] = [await pageOf(engine), carried && { path: "the page's state", resume: true }];
  const given = [...mergeEntries(parseToml(ALL_KEYS, toml, title), changed)].map(
    ([key, { value }]): [string, unknown] => [key, value],
  );
  return {
    model: await page.open(ownEntries(engine, entries), host, start),
    schema: schemaOf(engine.settings),
    usual,
    changes: withoutReplaced(changes),
    experimentFile: formatToml(nest(given)),
    entriesWith(key, value) {
      return ownEntries(engine, mergeEntries(usual, changedEntries(withChange(changes, key, value), experiment)));
    },
    check: (others) => page.check(others, host, start),
  };
}
