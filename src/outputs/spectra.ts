import { tabulate } from "../base/arrays.js";
import { measureSpectra, SPECTRA } from "../diagnostics/spectra.js";
import { FLUXES, spectralFluxes } from "../diagnostics/spectral-fluxes.js";
import { cellMethods, cfLayout, describe, simpleAxis, timeAxis } from "../io/cf.js";
import type { Layout, VariableLayout } from "../io/netcdf/layout.js";
import { defineOutput, type OutputContext } from "./component.js";
import { isOn, levelDimension, NetcdfOutput, nominalLevelAxis } from "./netcdf-output.js";

const FILE = "spectra.nc";

class Spectra extends NetcdfOutput {
  private readonly fluxes?: ReturnType<typeof spectralFluxes>;

  constructor(context: OutputContext, interval: string, hasFluxes: boolean) {
    super(context, FILE, interval);
    this.fluxes = hasFluxes ? spectralFluxes(context.view.fluid, context.whole) : undefined;
  }

  protected layout(): Layout {
    const { settings } = this.context;
    const dimensions = ["time", ...levelDimension(settings), "n"];
    // Doubles always: a spectrum spans more powers of ten than a single holds.
    const variables = Object.entries({ ...SPECTRA, ...(this.fluxes && FLUXES) }).map(
      ([name, about]): VariableLayout => ({
        name,
        type: "double",
        dimensions,
        attributes: { ...describe(about), cell_methods: cellMethods(false) },
        optional: name in FLUXES,
      }),
    );
    const degrees = simpleAxis(
      "n",
      tabulate(settings.res + 1, (n) => n),
      { long_name: "total wavenumber", units: "1" },
    );
    return cfLayout(settings.title, [timeAxis(), nominalLevelAxis(this.context), degrees], variables);
  }

  protected writeVariables(): void {
    const { view, whole } = this.context;
    for (const [name, values] of Object.entries({ ...measureSpectra(view.fluid, whole), ...this.fluxes?.() }))
      if (this.file?.has(name)) this.file.write(name, values);
  }
}

export const spectra = defineOutput({
  file: FILE,
  outputSettings: ({ interval, boolean }) => ({
    spectra_every: interval.optional().describe("interval of spectra.nc; by default that of the history"),
    spectral_fluxes: boolean.optional().describe("false leaves the fluxes, which cost about a step, out of spectra.nc"),
  }),
  defaults: ({ settings }) => ({ "output.spectra_every": settings.every }),
  create(context) {
    const { spectra_every: interval, spectral_fluxes: hasFluxes = true } = context.settings.output;
    return isOn(interval) ? [new Spectra(context, interval, hasFluxes)] : [];
  },
});
