// sweep.csv: a row for each member.

import { join } from "node:path";
import { replaceShared } from "../io/files.js";
import { SWEEP_FILES, variedKeys } from "./manifest.js";
import type { Listed } from "./members.js";
import { standingOf } from "./standing.js";
import type { Varied } from "./variations.js";

export type Cell = Varied | undefined;

/** The first row has the names. */
export function sweepTable(directory: string, members: readonly Listed[]): Cell[][] {
  const standings = members.map(({ job }) => standingOf(join(directory, job)));
  const keys = variedKeys(members);
  const own = [...keys, "job", "status", "day", "seconds"];
  const names = [...new Set(standings.flatMap(({ quantities }) => Object.keys(quantities)))].filter(
    (name) => name !== "day",
  );
  const isError = (name: string): number => Number(name.startsWith("error_"));
  names.sort((a, b) => isError(a) - isError(b));
  const rows = members.map(({ job, values }, index) => {
    const { status, seconds, quantities } = standings[index];
    const last = names.map((name) => quantities[name]);
    return [...keys.map((key) => values[key]), job, status, quantities.day, seconds, ...last];
  });
  // A module may call an output anything.
  return [[...own, ...names.map((name) => (own.includes(name) ? `last_${name}` : name))], ...rows];
}

/** A spreadsheet would run a text that starts as a formula does. An apostrophe before it keeps it text. */
function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = /^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function writeTable(directory: string, members: readonly Listed[]): void {
  replaceShared(join(directory, SWEEP_FILES.table), () =>
    sweepTable(directory, members)
      .map((row) => `${row.map(csvCell).join(",")}\n`)
      .join(""),
  );
}
