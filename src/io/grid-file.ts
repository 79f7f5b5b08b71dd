// GRID files, in the Fortran program's text layout.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import type { Grid } from "../grid/grid.js";

/** Rings in one of the Fortran program's tiles. */
const TILE = 4;

const i4 = (value: number): string => String(value).padStart(4);

/** Fortran's e27.17, for a positive number: seventeen digits, which give the double back exactly. */
function e27(value: number): string {
  const [mantissa, exponent] = value.toExponential(16).split("e");
  const power = Number(exponent) + 1;
  return `0.${mantissa.replace(".", "")}E${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`.padStart(
    27,
  );
}

export function formatGrid({ rings, nlon }: Grid): string {
  const nodes = rings.map(({ index, colatitude, weight }) => `${i4(index + 1)} ${e27(colatitude)} ${e27(weight)}\n`);
  const tiles = tabulate(Math.floor(rings.length / TILE), (tile) => `${i4(tile + 1)} ${i4(nlon)}\n`);
  return [...nodes, ...tiles].join("");
}

/** The (colatitude, weight) lines of a GRID file's text. */
export function parseGrid(text: string): { colatitude: number; weight: number }[] {
  const rows = text.split(/\r?\n/).map((line) => line.trim().replace(/d/gi, "e").split(/\s+/).map(Number));
  return rows
    .filter((row) => row.length === 3 && row.every(Number.isFinite))
    .map(([, colatitude, weight]) => ({ colatitude, weight }));
}

/** The model computes its grid, so that results never depend on a file; one that disagrees with it is a fault. */
export function checkGridFile(path: string, grid: Grid): void {
  const nodes = parseGrid(readFileSync(path, "latin1"));
  const fix = `Write it again with gengrid --res ${grid.truncation}, or delete it.`;
  if (nodes.length !== grid.rings.length) {
    badInput(
      `${path} has ${nodes.length} latitudes, and a hemisphere at T${grid.truncation} has ${grid.rings.length}. ${fix}`,
    );
  }
  for (const { index, colatitude, weight } of grid.rings) {
    const error = Math.abs(nodes[index].colatitude - colatitude) + Math.abs(nodes[index].weight - weight);
    if (!(error < 1e-10)) badInput(`${path}, line ${index + 1}: this is not the Gaussian latitude and weight. ${fix}`);
  }
}

export function gridPath(truncation: number): string {
  return join("grids", `GRID.T${truncation}`);
}
