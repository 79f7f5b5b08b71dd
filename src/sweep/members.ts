// Every combination of the variations, each with its settings and the name of its directory.

import { createHash } from "node:crypto";
import { badInput } from "../base/errors.js";
import { type Entries, mergeEntries } from "../settings/entries.js";
import { refuseSize, type Variation } from "./variations.js";

/** What a sweep's directory remembers of a member. */
export interface Listed {
  /** Its directory within the sweep's. */
  readonly job: string;
  readonly values: Variation["values"];
}

export interface Member extends Listed {
  /** From 1. */
  readonly number: number;
  readonly given: Entries;
}

/** What all members share. */
export interface Base {
  readonly experiment: Entries;
  readonly flags: Entries;
}

const LONGEST_NAME = 100;

export function labelOf(values: Listed["values"]): string {
  return Object.entries(values)
    .map(([key, value]) => `${key}=${value}`)
    .join(", ");
}

/** The same for the same values, in whatever order they were typed. */
export function identityOf(values: Listed["values"]): string {
  return JSON.stringify(Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** It follows from the values alone, so that a sweep can grow. A hash stands for what a file name cannot hold. */
export function jobOf(values: Listed["values"]): string {
  const pairs = Object.entries(values).sort(([a], [b]) => (a < b ? -1 : 1));
  const name = pairs.map(([key, value]) => `${key}-${String(value).replace(/.*\//, "")}`).join("_");
  // Some file systems take no note of case.
  if (name.length <= LONGEST_NAME && pairs.every(([, value]) => /^[a-z\d.-]*$/.test(String(value)))) return name;
  const hash = createHash("sha256").update(identityOf(values)).digest("hex").slice(0, 8);
  return `${name.replace(/[^\w.-]+/g, "_").slice(0, LONGEST_NAME)}.${hash}`;
}

function keysOf(variations: readonly Variation[]): string[] {
  return [...new Set(variations.flatMap(({ entries }) => [...entries.keys()]))];
}

/** The last axis varies fastest. */
export function membersOf(base: Base, axes: readonly (readonly Variation[])[]): Member[] {
  const keys = axes.flatMap(keysOf);
  const twice = keys.find((key, i) => keys.indexOf(key) < i);
  if (twice) badInput(`${twice} is varied twice. Give all its values in one place.`);
  if (keys.includes("out")) badInput("a member has no out of its own. The sweep names each job, within its --out.");
  refuseSize(axes.reduce((count, { length }) => count * length, 1));
  const combinations = axes.reduce<Variation[][]>(
    (partial, axis) => partial.flatMap((chosen) => axis.map((variation) => [...chosen, variation])),
    [[]],
  );
  const numbers = new Map<string, number>();
  return combinations.map((chosen, index) => {
    const values = Object.assign({}, ...chosen.map((variation) => variation.values));
    const [job, number] = [jobOf(values), index + 1];
    if (numbers.has(job))
      badInput(`members ${numbers.get(job)} and ${number} are the same (${labelOf(values)}). Leave one out.`);
    numbers.set(job, number);
    const files = chosen.flatMap(({ experiment }) => experiment ?? []);
    const given = mergeEntries(base.experiment, ...files, base.flags, ...chosen.map(({ entries }) => entries));
    return { number, job, values, given };
  });
}

/** Warnings of the settings that every member overrides. */
export function overridden(settings: Entries, members: readonly Member[]): string[] {
  return [...settings]
    .filter(([key, entry]) => members.every(({ given }) => given.get(key) !== entry))
    .map(([, { where }]) => `${where} has no effect, since every member has its own. Leave it out.`);
}
