// The reading of a value that was typed as text.

import { badInput } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { canonicalInterval, daysIn } from "./interval.js";
import type { KeyInfo } from "./traits.js";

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

const LENGTH = /^(-?[\d.]+)\s*(mm|cm|m|km)$/;
const POWERS: Readonly<Record<string, number>> = { mm: -3, cm: -2, m: 0, km: 3 };

/** The metres in a length such as 30cm, rounded as if they had been typed. */
export function metresIn(text: string): number | undefined {
  const [, digits, unit] = LENGTH.exec(text.trim()) ?? [];
  const metres = Number(`${digits}e${POWERS[unit]}`);
  return Number.isNaN(metres) ? undefined : metres;
}

/** A flag's text, or a quoted value in a file, as the type that its key has. */
export function fromText(info: KeyInfo, text: string, where: string): unknown {
  if (info.list) {
    const items = text.replace(/^\[|\]$/g, "").split(",");
    return items.map((item) => fromText({ ...info, list: false }, item.trim().replace(/^["']|["']$/g, ""), where));
  }
  if (info.kind === "number") {
    const measured = info.typed === "days" ? daysIn(text) : info.typed === "metres" ? metresIn(text) : undefined;
    return measured ?? parseNumber(info.prefix ? text.replace(info.prefix, "") : text, where);
  }
  if (info.kind === "boolean") return parseBoolean(text, where);
  if (info.kind === "interval") return canonicalInterval(text) ?? text;
  return info.choices ? text.toLowerCase() : text;
}
