import { tabulate } from "../base/arrays.js";
import { measureSpectra, SPECTRA } from "../diagnostics/spectra.js";
import { cfLayout, describe, simpleAxis, timeAxis } from "../io/cf.js";
import type { Layout, VariableLayout } from "../io/netcdf/layout.js";
import { defineOutput } from "./component.js";
import { isOn, levelDimension, NetcdfOutput, nominalLevelAxis } from "./netcdf-output.js";

const FILE = "spectra.nc";

class Spectra extends NetcdfOutput {
  protected layout(): Layout {
    const { settings } = this.context;
    const dimensions = ["time", ...levelDimension(settings), "n"];
    // Doubles always: a spectrum spans more powers of ten than a single holds.
    const variables = Object.entries(SPECTRA).map(
      ([name, about]): VariableLayout => ({ name, type: "double", dimensions, attributes: describe(about) }),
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
    for (const [name, values] of Object.entries(measureSpectra(view.fluid, whole))) this.file?.write(name, values);
  }
}

export const spectra = defineOutput({
  file: FILE,
  outputSettings: ({ interval }) => ({
    spectra_every: interval.optional().describe("interval of spectra.nc; by default that of the history"),
  }),
  defaults: ({ settings }) => ({ "output.spectra_every": settings.every }),
  create(context) {
    const { spectra_every: interval } = context.settings.output;
    return isOn(interval) ? [new Spectra(context, FILE, interval)] : [];
  },
});
