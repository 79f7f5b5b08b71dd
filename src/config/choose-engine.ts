// Settings are read before their engine is known, and then choose it.

import { badInput } from "../base/errors.js";
import type { Engine } from "../engine/engine.js";
import type { PageSupport } from "../engine/page.js";
import { ENGINES } from "../engines.js";
import type { Entries } from "../settings/entries.js";
import { filterEntries } from "../settings/entries.js";
import type { jobSettings } from "../settings/job.js";
import { KeyTable } from "../settings/keys.js";
import { schemaOf } from "../settings/schema.js";
import type { KeyInfo, ValuesOf } from "../settings/traits.js";

const DECLARED = ENGINES.flatMap(({ settings }) => [...schemaOf(settings).keys]);

/** The keys of all engines. Two that share a key must give it one type, and the first one describes it. */
export const ALL_KEYS = new KeyTable(new Map([...DECLARED, ...DECLARED.toReversed()]));

export function engineFor(entries: Entries): Engine {
  const isChosen = ({ cases, chosenBy }: Engine): boolean =>
    Object.hasOwn(cases, String(entries.get("icn")?.value)) || [...entries.keys()].some((key) => chosenBy?.test(key));
  return ENGINES.findLast(isChosen) ?? ENGINES[0];
}

/** The entries with what their engine says of their keys. */
export function ownEntries({ name, settings }: Engine, entries: Entries): Entries {
  const infoOf = (key: string, where: string): KeyInfo =>
    schemaOf(settings).find(key) ??
    badInput(`${where}: this job is of the ${name}, which has no such setting. Leave it out.`);
  return new Map([...entries].map(([key, entry]) => [key, { ...entry, info: infoOf(key, entry.where) }]));
}

/** Checks each setting on its own, and gives those that the host reads. */
export function checkEntries(
  entries: Entries,
  engine = engineFor(entries),
): ValuesOf<typeof jobSettings> & { tstd?: number } {
  return schemaOf(engine.settings).check(ownEntries(engine, entries)) as ValuesOf<typeof jobSettings>;
}

export function outOf(entries: Entries): string | undefined {
  return checkEntries(filterEntries(entries, (key) => key === "out")).out;
}

export function pageOf({ name, page }: Engine): Promise<PageSupport> {
  return page?.() ?? badInput(`the ${name} does not run in a page. Run it with bob.`);
}
