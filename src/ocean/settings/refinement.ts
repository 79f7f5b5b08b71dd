import type { Refinement } from "../../engine/engine.js";
import type { StoredState } from "../../io/state.js";

/** Two arrays of every state: the depths, and the eastward current at the centres, by which sweeps compare meshes. */
export const [DEPTH, COMPARED] = ["depth", "u_centre"];

/** The finest state is interpolated linearly to the other's centres, where its four cells are wet. */
function differenceOf(state: StoredState, finest: StoredState): number {
  const [own, truth, depths] = [state.read(COMPARED), finest.read(COMPARED), finest.read(DEPTH)];
  const [{ nx, ny }, { row: rows, column: columns }] = [state.grid, state.dimensions];
  const beside = (index: number, count: number, finer: number): number[][] => {
    const place = ((index + 0.5) * finer) / count - 0.5;
    return [
      [Math.floor(place), 1 - (place % 1)],
      [Math.ceil(place), place % 1],
    ];
  };
  let [error, size] = [0, 0];
  for (const [at, value] of own.entries()) {
    const [i, j, k] = [at % columns, Math.floor(at / columns) % rows, Math.floor(at / (columns * rows))];
    if (i >= nx || j >= ny) continue;
    let expected = 0;
    for (const [row, up] of beside(j, ny, finest.grid.ny)) {
      for (const [column, across] of beside(i, nx, finest.grid.nx)) {
        const cell = row * finest.dimensions.column + column;
        expected += depths[cell] > 0 ? up * across * truth[k * depths.length + cell] : Number.NaN;
      }
    }
    if (Number.isNaN(expected)) continue;
    error += (value - expected) ** 2;
    size += expected ** 2;
  }
  return Math.sqrt(error / (size || 1));
}

export const BY_CELLS: Refinement = {
  key: "domain.cells",
  title: "Cells along x",
  variable: "u",
  resolutionOf: ({ grid }) => grid.nx,
  error: differenceOf,
};
