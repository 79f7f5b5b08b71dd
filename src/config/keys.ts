// The schema as a flat list of dotted keys, and the reading of a value typed as text.

import type { z } from "zod";
import { badInput, suggest } from "../base/errors.js";
import { SCHEMA } from "./schema.js";

/** Stands for the user's own name in a key, as in tracers.NAME.value. */
const ANY_NAME = "NAME";

export interface KeyInfo {
  readonly kind: "number" | "boolean" | "text" | "path" | "section";
  readonly list: boolean;
  readonly description: string;
  readonly fallback?: unknown;
  readonly choices?: readonly unknown[];
}

function* walk(key: string, schema: z.ZodType): Generator<[string, KeyInfo]> {
  const description = schema.description ?? "";
  const fallback = schema.def.type === "default" ? schema.parse(undefined) : undefined;
  let inner = schema;
  while ("innerType" in inner.def) inner = inner.def.innerType as z.ZodType;
  if (inner.def.type === "object" || inner.def.type === "record") {
    const members =
      "shape" in inner.def ? (inner as z.ZodObject).shape : { [ANY_NAME]: (inner as z.ZodRecord).valueType };
    if (key) yield [key, { kind: "section", list: false, description }];
    for (const [name, member] of Object.entries(members)) yield* walk(key ? `${key}.${name}` : name, member);
    return;
  }
  const list = inner.def.type === "array";
  const item = list ? ((inner as z.ZodArray).element as z.ZodType) : inner;
  const { type } = item.def;
  const choices =
    type === "enum" ? (item as z.ZodEnum).options : type === "literal" ? [...(item as z.ZodLiteral).values] : undefined;
  const textKind = item.meta()?.path ? "path" : "text";
  const kind = type === "number" || type === "literal" ? "number" : type === "boolean" ? "boolean" : textKind;
  yield [key, { kind, list, description, fallback, choices }];
}

export const KEYS: ReadonlyMap<string, KeyInfo> = new Map(walk("", SCHEMA));

const NAMED = /^(tracers|parameters)\.([^.]*)/;

/** `where` names the flag or the line for a refusal; `prefix` is how keys are spelt there. */
export function lookUp(key: string, where: string, prefix = ""): KeyInfo {
  const name = NAMED.exec(key)?.[2];
  if (name !== undefined && (!/^[A-Za-z]\w{0,39}$/.test(name) || name in {})) {
    badInput(
      `${where}: "${name}" cannot be a name. Start with a letter, and use only letters, digits and underscores.`,
    );
  }
  const info = KEYS.get(key.replace(NAMED, `$1.${ANY_NAME}`));
  if (info) return info;
  const known = [...KEYS.keys()].map((valid) => valid.replace(ANY_NAME, name ?? ANY_NAME));
  const last = key.slice(key.lastIndexOf(".") + 1);
  // A key in the wrong section is a likelier slip than a misspelling.
  const misplaced = known.filter((valid) => valid === last || valid.endsWith(`.${last}`));
  return badInput(
    `${where}: unknown setting. ${suggest(
      prefix + key,
      (misplaced.length > 0 ? misplaced : known).map((valid) => prefix + valid),
    )}`,
  );
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;

export function parseNumber(text: string, where: string): number {
  if (NUMBER.test(text.trim())) return Number(text.trim().replace(/d/i, "e"));
  const hint = /^[+-]?\d*,\d+/.test(text) ? ` Write a decimal point, not a comma: ${text.replace(",", ".")}.` : "";
  return badInput(`${where}: "${text}" is not a number.${hint}`);
}

/** A flag's text, or a quoted value in a file, as the type that its key has. */
export function fromText(key: string, info: KeyInfo, text: string, where: string): unknown {
  if (info.list) {
    const items = text.replace(/^\[|\]$/g, "").split(",");
    return items.map((item) => fromText(key, { ...info, list: false }, item.trim().replace(/^["']|["']$/g, ""), where));
  }
  if (info.kind === "number") return parseNumber(key === "res" ? text.replace(/^T/i, "") : text, where);
  if (info.kind === "boolean" && /^(true|false)$/.test(text)) return text === "true";
  return info.choices ? text.toLowerCase() : text;
}
