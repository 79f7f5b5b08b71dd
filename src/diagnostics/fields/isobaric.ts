import { log } from "../../base/math.js";
import type { GridView, Rows } from "../view.js";

/** A field on fixed pressures in Pa, linear in ln p between levels. Beyond the end levels it keeps their values. */
export function onPressures(view: GridView, source: Rows, pressures: readonly number[]): Rows {
  const levelPressures = view.field("pressure");
  return view.derived(pressures.length, (out) => {
    const [values, p] = [source(), levelPressures()];
    pressures.forEach((wanted, row) => {
      for (let i = 0; i < out[row].length; i++) {
        let k = 0;
        while (k < p.length - 2 && p[k + 1][i] < wanted) k++;
        const weight = Math.min(1, Math.max(0, log(wanted / p[k][i]) / log(p[k + 1][i] / p[k][i])));
        out[row][i] = values[k][i] + weight * (values[k + 1][i] - values[k][i]);
      }
    });
  });
}
