// The closing lines of a sweep.

import { join } from "node:path";
import { BobError, ExitStatus, warningLine } from "../base/errors.js";
import { table } from "../base/format.js";
import { shown } from "../io/files.js";
import { convergenceOf, convergenceTable } from "./convergence.js";
import { ensembleFile, ensemblesOf } from "./ensemble.js";
import type { Listed } from "./members.js";
import { standingOf } from "./standing.js";
import { type Family, readStudy, type Studied } from "./study.js";

/** "18 done, 2 blew up" */
export function tally(members: readonly Studied[]): string {
  const statuses = members.map(({ status }) => status);
  return [...new Set(statuses)].map((kind) => `${statuses.filter((each) => each === kind).length} ${kind}`).join(", ");
}

export function listing(directory: string, members: readonly Listed[]): string {
  const rows = members.map(({ job }, index) => [String(index + 1), job, standingOf(join(directory, job)).status]);
  return table([["member", "job", "status"], ...rows]);
}

function ensembleLine(directory: string, family: Family): string {
  try {
    return `The mean and the spread of ${family.members.length} members are in ${shown(ensembleFile(directory, family))}.`;
  } catch (error) {
    if (!(error instanceof BobError && error.status === ExitStatus.badInput)) throw error;
    return warningLine(error.message);
  }
}

/** Once every member has run its course, this also writes the ensembles' files. */
export function conclusions(directory: string): string[] {
  const members = readStudy(directory);
  const count = `Members: ${tally(members)}.`;
  if (!members.every(({ status }) => status === "done" || status === "blew up")) return [count];
  const tables = convergenceOf(members).map(convergenceTable);
  return [
    ...tables.map(({ caption, rows }) => `${caption}:\n${table(rows.map((row) => ["", ...row]))}`),
    ...ensemblesOf(members).map((family) => ensembleLine(directory, family)),
    count,
  ];
}
