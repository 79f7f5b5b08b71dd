import { ZonalSections, zonalMeans } from "../diagnostics/zonal.js";
import { cfLayout, describe, latitudeAxis, timeAxis } from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import type { Kinds } from "../settings/kinds.js";
import { defineOutput, type OutputContext } from "./component.js";
import { isOn, levelDimension, NetcdfOutput, nominalLevelAxis, storedType } from "./netcdf-output.js";

const FILE = "zonal.nc";

export const zonalSettings = ({ interval }: Kinds) => ({
  zonal_every: interval
    .optional()
    .describe("interval of zonal.nc; by default 1d for the primitive equations, else never"),
});

export function sectionsLayout(context: OutputContext, sections: ZonalSections, timeMean: boolean): Layout {
  const { settings, view } = context;
  const variables = sections.statistics.map((statistic) => ({
    name: statistic.name,
    type: storedType(settings),
    dimensions: ["time", ...(statistic.surface ? [] : levelDimension(settings)), "lat"],
    attributes: { ...describe(statistic), cell_methods: `longitude: mean${timeMean ? " time: mean" : ""}` },
  }));
  return cfLayout(
    settings.title,
    [timeAxis(timeMean), nominalLevelAxis(context), latitudeAxis(view.sphere.grid)],
    variables,
  );
}

class Zonal extends NetcdfOutput {
  private readonly sections: ZonalSections;

  constructor(context: OutputContext, interval: string) {
    super(context, FILE, interval);
    this.sections = new ZonalSections(context.view, zonalMeans(context.view));
  }

  capture(): void {
    this.sections.capture();
  }

  protected layout(): Layout {
    return sectionsLayout(this.context, this.sections, false);
  }

  protected writeVariables(): void {
    const values = this.sections.gather();
    this.sections.statistics.forEach(({ name }, index) => {
      this.file?.write(name, this.sections.part(values, index));
    });
  }
}

export const zonal = defineOutput({
  file: FILE,
  outputSettings: zonalSettings,
  defaults: ({ settings, equations }) => ({
    "output.zonal_every": equations.has.pressure ? "1d" : settings.format === "bob" ? settings.every : "never",
  }),
  create(context) {
    const { zonal_every: interval } = context.settings.output;
    return isOn(interval) ? [new Zonal(context, interval)] : [];
  },
});
