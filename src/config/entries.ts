// Settings arrive from several sources: a case's defaults, an initial file's record, an experiment file, the flags.

import { badInput } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { fromText, infoOf, KEYS, lookUp } from "./keys.js";

export interface Entry {
  readonly value: unknown;
  /** The flag or the line that gave it, for messages. */
  readonly where: string;
  /** A default bends to fit the other settings, where a user's value is refused. */
  readonly isDefault?: boolean;
}

/** By dotted key. A section without keys has the value {}. */
export type Entries = ReadonlyMap<string, Entry>;

export interface Provenance {
  where(key: string): string;
  /** Makes one of its paths absolute, unless they all are. */
  readonly locate?: (path: string) => string;
  readonly prefix?: string;
  readonly isDefault?: boolean;
}

function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

/** Deeper than any setting. What lies below stays one value, of a key that is then unknown. */
const DEEPEST = 6;
const LONGEST_LIST = 10_000;

export function* flatten(table: object, prefix = "", depth = 1): Generator<[string, unknown]> {
  for (const [name, value] of Object.entries(table)) {
    const opens = depth < DEEPEST && isTable(value) && Object.keys(value).length > 0;
    if (opens) yield* flatten(value, `${prefix}${name}.`, depth + 1);
    else if (value !== undefined) yield [prefix + name, value];
  }
}

/** A value given to a section stands for its main key, as in planet = "mars" and --forcing.drag=false. */
function keyMeant(typed: string, given: unknown): string {
  if (typed === "planet" && typeof given === "string") return "planet.name";
  return /^(string|boolean)$/.test(typeof given) && KEYS.has(`${typed}.enabled`) ? `${typed}.enabled` : typed;
}

function checkList(items: readonly unknown[], where: string): void {
  if (items.length > LONGEST_LIST)
    badInput(`${where}: a list of ${items.length} values is too long. Give at most ${LONGEST_LIST}.`);
  if (items.some((item) => Array.isArray(item) || isTable(item)))
    badInput(`${where}: a list holds plain values, as [1, 2], and no lists or tables. A section has single brackets.`);
}

export function createEntries(pairs: Iterable<[string, unknown]>, provenance: Provenance): Entries {
  const entries = new Map<string, Entry>();
  for (const [typed, given] of pairs) {
    const key = keyMeant(typed, given);
    const where = provenance.where(clipped(typed));
    const info = lookUp(key, where, provenance.prefix);
    if (entries.has(key)) badInput(`${where}: it is set twice. Keep one.`);
    if (info.kind === "section" && !isTable(given))
      badInput(`${where}: this is a section, not a value. Set one of its keys, as ${key}.KEY.`);
    if (typeof given === "string" && given.includes("\uFFFD"))
      badInput(`${where}: this text is not UTF-8. Save the file as UTF-8.`);
    const value = typeof given === "string" ? fromText(key, info, given, where) : given;
    if (Array.isArray(value)) checkList(value, where);
    const located = (item: unknown): unknown =>
      info.kind === "path" && typeof item === "string" && item !== "" ? (provenance.locate?.(item) ?? item) : item;
    const items = info.repeats && Array.isArray(value) ? [...new Set(value.map(located))] : [located(value)];
    entries.set(key, { value: items.length === 1 ? items[0] : items, where, isDefault: provenance.isDefault });
  }
  return entries;
}

export function defaultEntries(table: object, where: string): Entries {
  return createEntries(flatten(table), { where: (key) => `${key} of ${where}`, isDefault: true });
}

export function filterEntries(entries: Entries, keep: (key: string, entry: Entry) => boolean): Entries {
  return new Map([...entries].filter(([key, entry]) => keep(key, entry)));
}

/** Later sources override earlier ones, and void the keys that go with a value they change. */
export function mergeEntries(...sources: Entries[]): Entries {
  const merged = new Map<string, Entry>();
  for (const entries of sources) {
    for (const [key, { value }] of entries) {
      const { voids, fallback } = infoOf(key);
      const before = merged.get(key)?.value ?? (key === "planet.name" ? fallback : undefined);
      const keepsUnit = key === "delorder" && before === undefined;
      if (!voids || value === before || keepsUnit) continue;
      for (const lower of merged.keys()) if (voids.test(lower)) merged.delete(lower);
    }
    for (const [key, entry] of entries) merged.set(key, entry);
  }
  return merged;
}

export function nest(values: Iterable<[string, unknown]>): Record<string, unknown> {
  const root: Record<string, unknown> = {};
  for (const [key, value] of values) {
    const names = key.split(".");
    const last = isTable(value) && infoOf(key).kind === "section" ? undefined : names.pop();
    let table = root;
    for (const name of names) {
      table[name] ??= {};
      table = table[name] as Record<string, unknown>;
    }
    if (last !== undefined) table[last] = value;
  }
  return root;
}

export function showValue(value: unknown): string {
  return typeof value === "number" || typeof value === "bigint" ? String(value) : JSON.stringify(value);
}
