import { tabulate } from "../base/arrays.js";
import { measureSpectra, SPECTRA } from "../diagnostics/spectra.js";
import { cfLayout, describe, simpleAxis, timeAxis } from "../io/cf.js";
import type { Layout, VariableLayout } from "../io/netcdf/layout.js";
import { JOB_FILES } from "../job/job-files.js";
import { levelDimension, NetcdfOutput, nominalLevelAxis, type OutputContext } from "./output.js";

export class Spectra extends NetcdfOutput {
  constructor(context: OutputContext) {
    super(context, JOB_FILES.spectra, context.settings.output.spectra_every);
  }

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
    return cfLayout(settings.title, [timeAxis(), nominalLevelAxis(settings), degrees], variables);
  }

  protected writeVariables(): void {
    const { fluid, whole } = this.context.simulation;
    for (const [name, values] of Object.entries(measureSpectra(fluid, whole))) this.file?.write(name, values);
  }
}
