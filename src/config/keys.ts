// The schema as a flat list of dotted keys, and the reading of a value typed as text.

import type { z } from "zod";
import { badInput, suggest } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { canonicalInterval, daysIn } from "../settings/interval.js";
import type { Traits } from "../settings/traits.js";
import { SCHEMA } from "./schema.js";

/** Stands for the user's own name in a key, as in tracers.NAME.value. */
const ANY_NAME = "NAME";

export interface KeyInfo extends Traits {
  readonly kind: "number" | "boolean" | "text" | "path" | "interval" | "section";
  readonly list: boolean;
  /** It takes one value or several, and its flag may be repeated. */
  readonly repeats?: boolean;
  readonly description: string;
  readonly fallback?: unknown;
  /** Its section cannot be given without it. */
  readonly required?: boolean;
  readonly choices?: readonly unknown[];
}

function* walk(key: string, schema: z.ZodType, ofSection: Traits = {}): Generator<[string, KeyInfo]> {
  const description = schema.description ?? "";
  const fallback = schema.def.type === "default" ? schema.parse(undefined) : undefined;
  let inner = schema;
  let traits: Traits = { ...ofSection, ...schema.meta() };
  while ("innerType" in inner.def) {
    inner = inner.def.innerType as z.ZodType;
    traits = { ...inner.meta(), ...traits };
  }
  if (inner.def.type === "object" || inner.def.type === "record") {
    const members =
      "shape" in inner.def ? (inner as z.ZodObject).shape : { [ANY_NAME]: (inner as z.ZodRecord).valueType };
    if (key) yield [key, { ...traits, kind: "section", list: false, description }];
    const keys = Object.entries(members).map(([name, member]) => [
      ...walk(key ? `${key}.${name}` : name, member, traits),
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
  yield [key, { ...traits, kind, list, repeats, description, fallback, choices, required: inner === schema }];
}

export const KEYS: ReadonlyMap<string, KeyInfo> = new Map(walk("", SCHEMA));

const NAMING_SECTIONS = [...KEYS.keys()].filter((key) => KEYS.has(`${key}.${ANY_NAME}`));
const NAMED = new RegExp(`^(${NAMING_SECTIONS.join("|").replaceAll(".", "\\.")})\\.([^.]*)`);

/** `where` names the flag or the line for a refusal; `prefix` is how keys are spelt there. */
export function lookUp(key: string, where: string, prefix = ""): KeyInfo {
  const name = NAMED.exec(key)?.[2];
  if (name !== undefined && (!/^[A-Za-z]\w{0,39}$/.test(name) || name in {})) {
    badInput(
      `${where}: "${clipped(name)}" cannot be a name. Start with a letter, and use only letters, digits and underscores.`,
    );
  }
  const info = KEYS.get(key.replace(NAMED, `$1.${ANY_NAME}`));
  if (info) return info;
  const known = [...KEYS.keys()].map((valid) => prefix + valid.replace(ANY_NAME, name ?? ANY_NAME));
  const sectionOf = (dotted: string): string => dotted.slice(0, dotted.lastIndexOf(".") + 1);
  const section = sectionOf(prefix + key);
  const beside = known.filter((valid) => sectionOf(valid) === section).map((valid) => valid.slice(section.length));
  const others = section && beside.length > 0 ? `The section has ${beside.join(", ")}.` : "bob settings lists them.";
  return badInput(`${where}: unknown setting. ${suggest(prefix + key, known, others)}`);
}

/** Of a key that is known to exist. */
export function infoOf(key: string): KeyInfo {
  return lookUp(key, key);
}

const MOST_TRACERS = 1000;

/** The work of planning grows faster than the count of tracers, so this comes before it. */
export function refuseTooManyTracers(keys: Iterable<string>): void {
  const { size } = new Set([...keys].flatMap((key) => /^tracers\.([^.]*)/.exec(key)?.[1] ?? []));
  if (size > MOST_TRACERS) badInput(`${size} tracers are too many. A job takes at most ${MOST_TRACERS}.`);
}

/** The minus of typeset text, and the dashes that word processors put in its place. */
export const MINUS = /[\u2212\u2010-\u2013\uFE63\uFF0D]/g;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?$/i;

export function parseNumber(typed: string, where: string): number {
  const text = typed.trim().replace(MINUS, "-");
  if (NUMBER.test(text)) return Number(text.replace(/d/i, "e"));
  const hint = /^[+-]?\d*,\d+/.test(text)
    ? ` Write a decimal point, not a comma: ${clipped(text).replace(",", ".")}.`
    : "";
  return badInput(`${where}: "${clipped(typed)}" is not a number.${hint}`);
}

export function parseBoolean(text: string, where: string): boolean {
  if (/^(true|yes|on|1)$/i.test(text.trim())) return true;
  if (/^(false|no|off|0)$/i.test(text.trim())) return false;
  return badInput(`${where}: "${clipped(text)}" is not true or false.`);
}

/** A flag's text, or a quoted value in a file, as the type that its key has. */
export function fromText(key: string, info: KeyInfo, text: string, where: string): unknown {
  if (info.list) {
    const items = text.replace(/^\[|\]$/g, "").split(",");
    return items.map((item) => fromText(key, { ...info, list: false }, item.trim().replace(/^["']|["']$/g, ""), where));
  }
  if (info.kind === "number") {
    const days = info.typed === "days" ? daysIn(text) : undefined;
    return days ?? parseNumber(key === "res" ? text.replace(/^T/i, "") : text, where);
  }
  if (info.kind === "boolean") return parseBoolean(text, where);
  if (info.kind === "interval") return canonicalInterval(text) ?? text;
  return info.choices ? text.toLowerCase() : text;
}
