import { sum, tabulate } from "../../base/arrays.js";
import type { Refinement } from "../../engine/engine.js";
import { retruncate } from "../../grid/grid.js";
import type { StoredState } from "../../io/state.js";
import { halfProduct } from "./spectra.js";

/** The rms of the difference of the vorticities, over that of the second, from their coefficients on all levels. */
function spectralError(state: StoredState, finest: StoredState): number {
  const truncation = Math.max(state.grid.truncation, finest.grid.truncation);
  const power = (spectrum: Float64Array): number => sum(halfProduct(spectrum, spectrum, truncation));
  const levels = tabulate(finest.shapeOf("vor")?.[1] ?? 0, (k) => {
    const [own, truth] = [state, finest].map((each) =>
      retruncate(each.read("vor", 0, k), each.grid.truncation, truncation),
    );
    return [power(own.map((value, i) => value - truth[i])), power(truth)];
  });
  return Math.sqrt(sum(levels.map(([error]) => error)) / (sum(levels.map(([, truth]) => truth)) || 1));
}

export const BY_TRUNCATION: Refinement = {
  key: "res",
  title: "Truncation",
  variable: "vor",
  resolutionOf: ({ grid }) => grid.truncation,
  error: spectralError,
};
