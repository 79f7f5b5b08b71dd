// The files of a job.

import { extremes } from "../../base/arrays.js";
import { FILL_VALUE } from "../../base/packing.js";
import { windowOf } from "../../engine/mean-window.js";
import { isOn, type Output, RESULT_FILES } from "../../engine/output.js";
import { netcdfRecords, type Quantities, seriesRows } from "../../engine/records.js";
import { type Sample, type SampledField, storedType } from "../../engine/sample.js";
import { timeMean } from "../../engine/time-means.js";
import { GAPS } from "../../io/cf.js";
import { stepsIn } from "../../settings/interval.js";
import type { OceanModel } from "../model/model.js";
import { cellAreas, dimensionsOf, horizontalAxes, verticalAxis } from "./axes.js";
import type { Variables } from "./variables.js";

/** Over the wet cells of each line. */
export function zonalMeans(values: Float64Array, nx: number): Float64Array {
  return new Float64Array(values.length / nx).map((_, line) => {
    let [total, count] = [0, 0];
    for (const value of values.subarray(line * nx, (line + 1) * nx)) {
      total += Number.isNaN(value) ? 0 : value;
      count += Number(!Number.isNaN(value));
    }
    return total / count;
  });
}

/** Of the variables that the setting `key` names: their maps, or their zonal means. */
function sampleOf(
  { core }: OceanModel,
  variables: Variables,
  kind: "maps" | "zonal",
  names: readonly string[],
  key: string,
): Sample {
  const [{ settings, basin, strip }, isMap] = [core, kind === "maps"];
  const { geometry } = basin;
  const chosen = [...new Set(names)].map((name) => {
    const { levels, values, ...about } = variables.named(name, key);
    const field: SampledField = {
      name,
      about,
      type: storedType(settings),
      dimensions: [...(levels > 1 ? ["lev"] : []), ...dimensionsOf(geometry).slice(0, isMap ? 2 : 1)],
      size: levels * geometry.ny * (isMap ? geometry.nx : 1),
      attributes: { ...(isMap && { cell_measures: "area: cell_area" }), ...GAPS },
    };
    return { field, values };
  });
  const fields = chosen.map(({ field }) => field);
  return {
    title: settings.title,
    fields,
    hasGaps: true,
    methods: isMap ? undefined : `${geometry.isPlane ? "x" : "longitude"}: mean`,
    grid: () => ({
      axes: [
        fields.some(({ dimensions }) => dimensions[0] === "lev") ? verticalAxis(strip.levels) : undefined,
        ...horizontalAxes(geometry).slice(0, isMap ? 2 : 1),
      ],
      fixed: isMap ? [cellAreas(geometry)] : [],
    }),
    gather(take) {
      for (const { field, values } of chosen) {
        const piece = isMap ? values() : zonalMeans(values(), geometry.nx);
        for (let at = 0; at < piece.length; at++) if (Number.isNaN(piece[at])) piece[at] = FILL_VALUE;
        take(field, piece, 0);
      }
    },
  };
}

/** Per unit area of the sea, but for the kinetic energy, which is per unit mass. */
function quantitiesOf(model: OceanModel, variables: Variables): Quantities {
  const { core, equations, tracers, health } = model;
  const { strip, metrics, resting } = core;
  const names = Object.keys(tracers?.fields ?? {});
  const columns = [
    "mass",
    "energy",
    "kinetic_energy",
    "potential_enstrophy",
    "transport_max",
    "transport_min",
    ...names.map((name) => `mass_${name}`),
    "cfl",
  ];
  const area = strip.sum((cell, column, _i, _j, k) => (k === 0 && resting[cell] > 0 ? metrics.area[column] : 0));
  return {
    columns: columns.map((name) => ({ name })),
    gather() {
      const [{ thickness }, { kinetic, potential, enstrophy }] = [equations.flow(), equations.energies()];
      const content = (values?: Float64Array): number =>
        strip.sum((cell, column) => thickness[cell] * metrics.area[column] * (values ? values[cell] : 1));
      const [volume, [least, most]] = [content(), extremes(variables.transportAtCorners())];
      const stocks = names.map((name) => content(tracers?.fields[name]) / area);
      return [
        volume / area,
        (kinetic + potential) / area,
        kinetic / volume,
        enstrophy / area,
        most,
        least,
        ...stocks,
        health.courant,
      ];
    },
  };
}

export function outputsOf(model: OceanModel, variables: Variables): Output[] {
  const { settings, strip } = model.core;
  const [{ every, tstd, output, mean }, window] = [settings, windowOf(settings)];
  const sample = (kind: "maps" | "zonal", names: readonly string[], key: string): Sample =>
    sampleOf(model, variables, kind, names, key);
  const zonal = output.zonal_variables ?? ["u", "v", "eta", ...Object.keys(model.tracers?.fields ?? {})];
  const outputs = [
    netcdfRecords(
      RESULT_FILES.history,
      sample("maps", output.variables ?? [], "output.variables"),
      model,
      stepsIn(every, tstd),
    ),
    isOn(output.series_every) && seriesRows(quantitiesOf(model, variables), model, stepsIn(output.series_every, tstd)),
    isOn(output.zonal_every) &&
      netcdfRecords(
        RESULT_FILES.zonal,
        sample("zonal", zonal, "output.zonal_variables"),
        model,
        stepsIn(output.zonal_every, tstd),
      ),
    window &&
      timeMean(
        "",
        sample("zonal", mean.variables ?? zonal, mean.variables ? "mean.variables" : "output.zonal_variables"),
        model,
        window,
        strip.isRoot,
      ),
    window &&
      timeMean(
        "_maps",
        sample("maps", mean.maps ?? ["transport", "eta", "u", "v"], "mean.maps"),
        model,
        window,
        strip.isRoot,
      ),
  ];
  return outputs.filter((each) => !!each);
}
