// A spectral tracer has negative ripples beside sharp edges. They are filled from the positive values of their own
// column, in proportion; any deficit that remains is taken from the whole globe. That conserves the tracer's mass.

import { sum } from "../../base/arrays.js";
import { GlobalMaximum } from "../../decomp/collectives.js";
import type * as Kernels from "./hole-filling.kernel.js";
import type { GridView, Rows } from "./view.js";

/** Returns the function that fills some levels of the band in hand. */
function fillerOf(view: GridView, levels: readonly number[], q: Rows, density: Rows): (out: ReturnType<Rows>) => void {
  const { sphere } = view;
  const { areas, nlat } = sphere.grid;
  const kernels = sphere.arena.kernels<typeof Kernels>();
  const [held, owed, share] = sphere.newRows(3);
  const [ones, zonal] = [view.uniform([1])()[0], sphere.newPerLatitude()];
  // Other ranks' latitudes are 0 here, so a maximum gathers them all.
  const totals = new GlobalMaximum(sphere.communicator, 2 * nlat);
  let globalShare = 1;
  const settle = (): void => {
    for (const row of [held, owed]) view.kernels.fillRow(row, 0);
    for (const k of levels)
      kernels.addHoldings({ held, owed }, q()[k], density()[k], view.fluid.equations.massWeights[k]);
    kernels.settleColumns({ held, owed }, share);
  };
  view.surveys.push(() => {
    totals.values.fill(0);
    for (const band of sphere.bands) {
      view.moveTo(band);
      settle();
      for (const [part, row] of [held, owed].entries()) {
        view.kernels.meanProduct(zonal, row, ones, ones);
        for (const [lane, { index }] of band.latitudes.entries()) totals.values[part * nlat + index] = zonal[lane];
      }
    }
    totals.agree();
    const [allHeld, allOwed] = [0, nlat].map((first) =>
      sum(areas.map((area, index) => area * totals.values[first + index])),
    );
    globalShare = allHeld > allOwed ? 1 - allOwed / allHeld : 0;
  });
  return (out) => {
    settle();
    for (const k of levels) kernels.keepShare(out[k], q()[k], share, globalShare);
  };
}

export function withHolesFilled(view: GridView, q: Rows, density: Rows): Rows {
  const { levels } = view.fluid.core;
  const all = levels.map((k) => k);
  const fillers = (levels.areCoupled ? [all] : all.map((k) => [k])).map((column) => fillerOf(view, column, q, density));
  return view.derived(levels.count, (out) => {
    for (const fill of fillers) fill(out);
  });
}
