import { tabulate } from "../../base/arrays.js";
import { RESULT_FILES } from "../../engine/output.js";
import type { Sample } from "../../engine/sample.js";
import { simpleAxis } from "../../io/cf.js";
import { measureSpectra, SPECTRA } from "../diagnostics/spectra.js";
import { FLUXES, spectralFluxes } from "../diagnostics/spectral-fluxes.js";
import { defineOutput, type OutputContext, recordsOf } from "./component.js";
import { levelDimension, nominalLevelAxis } from "./levels.js";

function sampleSpectra(context: OutputContext, hasFluxes = true): Sample {
  const { settings, view, whole } = context;
  const fluxes = hasFluxes && !settings.response ? spectralFluxes(view.fluid, whole) : undefined;
  const degrees = tabulate(settings.res + 1, (n) => n);
  const fields = Object.entries({ ...SPECTRA, ...(fluxes && FLUXES) }).map(([name, about]) => ({
    name,
    about,
    // A spectrum spans more powers of ten than a single holds.
    type: "double" as const,
    dimensions: [...levelDimension(settings), "n"],
    size: settings.plev * degrees.length,
    optional: name in FLUXES,
  }));
  return {
    title: settings.title,
    fields,
    grid: () => ({
      axes: [nominalLevelAxis(context), simpleAxis("n", degrees, { long_name: "total wavenumber", units: "1" })],
    }),
    gather(take) {
      const values: Record<string, Float64Array> = {
        ...measureSpectra(view.fluid, whole, (field) => view.shownCoefficients(field)),
        ...fluxes?.(),
      };
      for (const field of fields) take(field, values[field.name], 0);
    },
  };
}

export const spectra = defineOutput({
  outputSettings: ({ interval, boolean }) => ({
    spectra_every: interval.optional().describe("interval of spectra.nc; by default that of the history"),
    spectral_fluxes: boolean.optional().describe("false leaves the fluxes, which cost about a step, out of spectra.nc"),
  }),
  defaults: ({ settings }) => ({ "output.spectra_every": settings.every }),
  create(context) {
    const { spectra_every: every, spectral_fluxes: hasFluxes } = context.settings.output;
    return recordsOf(RESULT_FILES.spectra, every, context, () => sampleSpectra(context, hasFluxes));
  },
});
