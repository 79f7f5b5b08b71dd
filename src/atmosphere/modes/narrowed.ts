// A copy of the model with all its latitudes and degrees, and only the longitudes that low wavenumbers need.

import type { Host } from "../../engine/host.js";
import { createGrid, MIN_TRUNCATION } from "../../grid/grid.js";
import { keptWhole, openSnapshot } from "../../io/state.js";
import { Simulation } from "../model/simulation.js";
import { Linearised } from "./linearised.js";

/** Linearises about the model's present state, at any rising wavenumbers. */
export type Lineariser = (wavenumbers: readonly number[]) => Promise<Linearised>;

export function narrowing(host: Host, simulation: Simulation): Lineariser {
  const { settings } = simulation;
  const [snapshot, start] = [keptWhole(simulation.state("restart")), { path: "the basic state", resume: true }];
  const withState: Host = { ...host, openState: (path) => openSnapshot(snapshot, path) };
  return async (wavenumbers) => {
    const grid = createGrid(settings.res, Math.max(MIN_TRUNCATION, ...wavenumbers));
    const copy = await Simulation.alone(withState, settings, start, grid);
    return new Linearised(copy, wavenumbers);
  };
}
