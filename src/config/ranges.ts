// Lists with ranges in them, as 1..4,9.

import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { clipped } from "../base/format.js";
import { MINUS, parseNumber } from "../settings/typed-text.js";

const LONGEST_RANGE = 10_000;

/** The numbers of a range as text, and any other item as it is. */
export function expandRange(item: string, where: string): string[] {
  if (!item.includes("..")) return [item];
  const [from, to] = /^\s*([+-]?\d+)\.\.([+-]?\d+)\s*$/.exec(item.replace(MINUS, "-"))?.slice(1).map(Number) ?? [];
  if (!(from <= to))
    badInput(`${where}: ${clipped(item)} is no range. One rises over whole numbers, as 1..20; list any other values.`);
  if (to - from >= LONGEST_RANGE)
    badInput(`${where}: ${item} is too long. A range has at most ${LONGEST_RANGE} values.`);
  return tabulate(to - from + 1, (i) => String(from + i));
}

/** Whole numbers from 1, each once. */
export function parseCounts(list: string, where: string): number[] {
  const values = list.split(",").flatMap((item) => expandRange(item, where).map((text) => parseNumber(text, where)));
  const wrong = values.find((value) => !Number.isInteger(value) || value < 1);
  if (wrong !== undefined) badInput(`${where}: ${wrong} is not valid. Give whole numbers from 1, as 4..8 or 1,3,5.`);
  return [...new Set(values)];
}
