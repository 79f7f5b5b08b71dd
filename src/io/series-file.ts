// series.csv: a header of names, then rows of numbers with every digit of their doubles.

import { existsSync, readFileSync } from "node:fs";
import type { Dataset, DataVariable } from "../base/dataset.js";
import { badInput } from "../base/errors.js";
import { AppendFile } from "./append-file.js";
import { refuseShortened } from "./files.js";

export function csvLine(cells: readonly (string | number)[]): Buffer {
  return Buffer.from(`${cells.join(",")}\n`);
}

/** Starts the file, or continues it after its first `rows`. Names are identifiers, so none needs quoting. */
export function openSeries(path: string, names: readonly string[], rows: number): AppendFile {
  if (rows === 0) {
    const file = new AppendFile(path, 0);
    file.append(csvLine(names));
    return file;
  }
  const bytes = existsSync(path) ? readFileSync(path) : refuseShortened(path);
  let length = 0;
  for (let line = 0; line <= rows; line++) length = bytes.indexOf("\n", length) + 1 || refuseShortened(path);
  return new AppendFile(path, length);
}

/** The series as a dataset, so that what compares and draws NetCDF reads it too. An unfinished last line is left out. */
export function openSeriesDataset(path: string): Dataset {
  const [names, ...rows] = readFileSync(path, "utf8")
    .split(/\r?\n/)
    .slice(0, -1)
    .map((line) => line.split(","));
  if (!names?.includes("day")) badInput(`${path} is not a series of this model: its first line has no column "day".`);
  const variables = names.map((name, column): [string, DataVariable] => {
    const read = (row?: number): Float64Array =>
      Float64Array.from(row === undefined ? rows : [rows[row]], (cells) => Number.parseFloat(cells[column]));
    // Only a mean since the row before has no value in the first row.
    const isMean = rows[0]?.[column] === "NaN";
    return [
      name,
      {
        name,
        type: "double",
        dimensions: ["day"],
        shape: [rows.length],
        attributes: isMean ? { cell_methods: "time: mean" } : {},
        read,
        readBox: ([first], [count]) => read().subarray(first, first + count),
      },
    ];
  });
  return {
    path,
    attributes: {},
    dimensions: new Map([["day", rows.length]]),
    variables: new Map(variables),
    close() {},
  };
}
