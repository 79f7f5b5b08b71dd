// Settings as a flat list of dotted keys, by which any source of them becomes entries.

import type { z } from "zod";
import { badInput, suggest } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { sectionOf } from "../base/near-names.js";
import type { Entries, Entry } from "./entries.js";
import { flatten, isTable } from "./entries.js";
import { keyInPart, keyInWhole } from "./scope.js";
import type { KeyInfo, Traits } from "./traits.js";
import { fromText, metresIn } from "./typed-text.js";

/** Stands for the user's own name in a key, as in tracers.NAME.value. */
const ANY_NAME = "NAME";

export function* keysOf(schema: z.ZodType, key = "", section?: KeyInfo): Generator<[string, KeyInfo]> {
  const description = schema.description ?? "";
  const fallback = schema.def.type === "default" ? schema.parse(undefined) : undefined;
  let inner = schema;
  let own: Traits = { ...(schema.meta() as Traits) };
  while ("innerType" in inner.def) {
    inner = inner.def.innerType as z.ZodType;
    own = { ...inner.meta(), ...own };
  }
  const reasons = [...(section?.reasons ?? []), ...(own.idle ? [own.idle] : [])];
  const traits = {
    inState: section?.inState,
    onResume: section?.onResume,
    needs: section?.needs,
    part: section?.part,
    ...own,
    description,
    reasons,
  };
  if (inner.def.type === "object" || inner.def.type === "record") {
    const members =
      "shape" in inner.def ? (inner as z.ZodObject).shape : { [ANY_NAME]: (inner as z.ZodRecord).valueType };
    const info: KeyInfo = { ...traits, kind: "section", list: false };
    if (key) yield [key, info];
    const keys = Object.entries(members).map(([name, member]) => [
      ...keysOf(member, key ? `${key}.${name}` : name, info),
    ]);
    // A section's own values come before the sections inside it, as in a file.
    yield* keys.sort((a, b) => Math.min(a.length, 2) - Math.min(b.length, 2)).flat();
    return;
  }
  // A union is of one value and a list of them.
  const repeats = inner.def.type === "union";
  if (repeats) inner = (inner as z.ZodUnion).options[0] as z.ZodType;
  const list = inner.def.type === "array";
  const item = list ? ((inner as z.ZodArray).element as z.ZodType) : inner;
  const { type } = item.def;
  const choices =
    type === "enum" ? (item as z.ZodEnum).options : type === "literal" ? [...(item as z.ZodLiteral).values] : undefined;
  const typed = item.meta()?.typed;
  const textKind = typed === "path" || typed === "interval" ? typed : "text";
  const kind = type === "number" || type === "literal" ? "number" : type === "boolean" ? "boolean" : textKind;
  yield [
    key,
    {
      ...(list && typed === "days" && { typed }),
      ...traits,
      kind,
      list,
      ...(type === "number" && (item as z.ZodNumber).isInt && { isWhole: true }),
      repeats,
      fallback,
      choices,
      required: inner === schema,
    },
  ];
}

export interface Provenance {
  where(key: string): string;
  /** Makes one of its paths absolute, unless they all are. */
  readonly locate?: (path: string) => string;
  readonly prefix?: string;
  readonly isDefault?: boolean;
}

const LONGEST_LIST = 10_000;

function checkList(items: readonly unknown[], where: string): void {
  if (items.length > LONGEST_LIST)
    badInput(`${where}: a list of ${items.length} values is too long. Give at most ${LONGEST_LIST}.`);
  if (items.some((item) => Array.isArray(item) || isTable(item)))
    badInput(`${where}: a list holds plain values, as [1, 2], and no lists or tables. A section has single brackets.`);
}

export class KeyTable {
  /** Matches a key up to the user's own name in it. */
  private readonly named: RegExp;

  constructor(readonly keys: ReadonlyMap<string, KeyInfo>) {
    const sections = [...keys.keys()].filter((key) => keys.has(`${key}.${ANY_NAME}`));
    this.named = new RegExp(`^(${sections.join("|").replaceAll(".", "\\.")})\\.([^.]*)`);
  }

  find(key: string): KeyInfo | undefined {
    return this.keys.get(key.replace(this.named, `$1.${ANY_NAME}`));
  }

  /** `where` names the flag or the line for a refusal; `prefix` is how keys are spelt there. */
  lookUp(key: string, where = key, prefix = ""): KeyInfo {
    const name = this.named.exec(key)?.[2];
    if (name !== undefined && (!/^[A-Za-z]\w{0,39}$/.test(name) || name in {})) {
      badInput(
        `${where}: "${clipped(name)}" cannot be a name. Start with a letter, and use only letters, digits and underscores.`,
      );
    }
    const info = this.find(key);
    if (info) return info;
    // A section that repeats other keys would double every hint.
    const isRepeat = (valid: string): boolean => this.isUnlisted(valid) && valid.split(".")[0] !== key.split(".")[0];
    const about = Object.fromEntries(
      [...this.keys]
        .filter(([valid]) => !isRepeat(valid))
        .map(([valid, each]) => [prefix + valid.replace(ANY_NAME, name ?? ANY_NAME), each]),
    );
    const [known, section] = [Object.keys(about), sectionOf(prefix + key)];
    const beside = known.filter((valid) => sectionOf(valid) === section).map((valid) => valid.slice(section.length));
    const others = section && beside.length > 0 ? `The section has ${beside.join(", ")}.` : "bob settings lists them.";
    return badInput(`${where}: unknown setting. ${suggest(prefix + key, known, about, others)}`);
  }

  /** A section that is not given is off, though a given one is on by default. */
  valueIfAbsent(key: string): unknown {
    return key.endsWith(".enabled") ? false : this.lookUp(key).fallback;
  }

  /** Whether a key lies within a part's section. */
  isUnlisted(key: string): boolean {
    return key.includes(".") && !!this.find(key)?.part;
  }

  /** The key of a part that is this one with a prefix, if there is one. */
  withPrefix(key: string): string | undefined {
    return [...this.keys.values()].map(({ part }) => part && part.prefix + key).find((each) => each && this.find(each));
  }

  entries(pairs: Iterable<[string, unknown]>, provenance: Provenance): Entries {
    const entries = new Map<string, Entry>();
    for (const [typed, given] of pairs) {
      const [typedKey, where] = [this.keyMeant(typed, given), provenance.where(clipped(typed))];
      const { part } = this.lookUp(typedKey, where, provenance.prefix);
      const inPart = part && keyInPart(part, typedKey);
      const key = inPart ? keyInWhole(part, inPart) : typedKey;
      const info = this.lookUp(key);
      if (info.kind === "section" && !isTable(given))
        badInput(`${where}: this is a section, not a value. Set one of its keys, as ${key}.KEY.`);
      if (typeof given === "string" && given.includes("\uFFFD"))
        badInput(`${where}: this text is not UTF-8. Save the file as UTF-8.`);
      const read = (text: unknown, list: boolean): unknown =>
        typeof text === "string" ? fromText({ ...info, list }, text, where) : text;
      const hasUnits = Array.isArray(given) && (info.typed === "metres" || info.typed === "days");
      const value = hasUnits ? given.map((item) => read(item, false)) : read(given, !!info.list);
      if (Array.isArray(value)) checkList(value, where);
      const located = (item: unknown): unknown =>
        info.kind === "path" && typeof item === "string" && item !== "" ? (provenance.locate?.(item) ?? item) : item;
      const items = info.repeats && Array.isArray(value) ? [...new Set(value.map(located))] : [located(value)];
      const entry = {
        value: items.length === 1 ? items[0] : items,
        info,
        where,
        typedKey,
        isDefault: provenance.isDefault,
      };
      const isLength = info.typed === "metres" && typeof given === "string" && metresIn(given) !== undefined;
      const meant = info.standsFor?.key ?? key;
      if (entries.has(meant)) badInput(`${where}: ${meant === key ? "it" : meant} is set twice. Keep one.`);
      entries.set(meant, this.respelt(isLength ? { ...entry, isLength } : entry));
    }
    return entries;
  }

  defaults(table: object, where: string): Entries {
    return this.entries(flatten(table), { where: (key) => `${key} of ${where}`, isDefault: true });
  }

  private respelt(entry: Entry): Entry {
    const { value, where, info } = entry;
    if (!info.standsFor) return entry;
    const { key, as, convert } = info.standsFor;
    const asTyped = String(value);
    return {
      ...entry,
      asTyped,
      value: convert(value, where),
      info: this.lookUp(key),
      where: `${where} ${asTyped}, ${as}`,
    };
  }

  /** As in planet = "mars" and --forcing.drag=false. */
  private keyMeant(typed: string, given: unknown): string {
    const main = this.find(typed)?.main;
    const fits = typeof given === "string" || typeof given === this.find(`${typed}.${main}`)?.kind;
    // After a name of the user's own, a number is more likely meant as a value than as a switch.
    const isClear = this.keys.has(typed) || (!isTable(given) && /^(true|false)$/i.test(String(given)));
    return main && fits && isClear ? `${typed}.${main}` : typed;
  }
}

const MOST_TRACERS = 1000;

/** The work of planning grows faster than the count of tracers, so this comes before it. */
export function refuseTooManyTracers(keys: Iterable<string>): void {
  const { size } = new Set([...keys].flatMap((key) => /^tracers\.([^.]*)/.exec(key)?.[1] ?? []));
  if (size > MOST_TRACERS) badInput(`${size} tracers are too many. A job takes at most ${MOST_TRACERS}.`);
}
