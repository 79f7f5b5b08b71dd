import {
  chooseStatistics,
  WIND_STATISTICS,
  ZonalSections,
  type ZonalStatistics,
  zonalMeans,
} from "../diagnostics/zonal.js";
import { cellMethods, cfLayout, describe, GAPS, latitudeAxis, timeAxis } from "../io/cf.js";
import type { Layout } from "../io/netcdf/layout.js";
import type { Kinds } from "../settings/kinds.js";
import { defineOutput, type OutputContext } from "./component.js";
import {
  intervalOf,
  isOn,
  lacksMean,
  levelDimension,
  NetcdfOutput,
  nominalLevelAxis,
  storedType,
} from "./netcdf-output.js";

const FILE = "zonal.nc";

export const zonalSettings = ({ interval, list, text }: Kinds) => ({
  zonal_every: interval
    .optional()
    .describe("interval of zonal.nc; by default 1d for the primitive equations or with zonal_variables, else never"),
  zonal_variables: list(text)
    .min(1)
    .optional()
    .describe("those of zonal.nc: variables of the history, eddy fluxes, epfy and its kin"),
});

/** A tracer keeps a name that a statistic also has. */
export function zonalStatistics({ view, equations }: OutputContext): ZonalStatistics {
  const means = zonalMeans(view);
  return { ...means, ...WIND_STATISTICS, ...equations.statistics, ...means };
}

export function sectionsLayout(context: OutputContext, sections: ZonalSections, timeMean: boolean): Layout {
  const { settings, view } = context;
  const isAveraged = (name: string): boolean => !!view.recipes[name]?.isAveraged;
  const variables = Object.entries(sections.statistics).map(([name, statistic]) => ({
    name,
    type: storedType(settings),
    dimensions: ["time", ...(statistic.surface ? [] : levelDimension(settings)), "lat"],
    attributes: {
      ...describe(statistic),
      ...statistic.attributes?.(view),
      cell_methods: cellMethods(timeMean || isAveraged(name), "longitude: mean"),
      ...(isAveraged(name) && !timeMean && GAPS),
    },
  }));
  return cfLayout(
    settings.title,
    [timeAxis(timeMean || sections.names.some(isAveraged)), nominalLevelAxis(context), latitudeAxis(view.sphere.grid)],
    variables,
  );
}

class Zonal extends NetcdfOutput {
  private readonly sections: ZonalSections;

  constructor(context: OutputContext<ReturnType<typeof zonalSettings>>, interval: string) {
    super(context, FILE, interval);
    const offered = zonalStatistics(context);
    const names =
      context.settings.output.zonal_variables ??
      Object.keys(offered).filter((name) => offered[name].usualIn === "both");
    this.sections = new ZonalSections(context.view, chooseStatistics(offered, names, "output.zonal_variables"));
  }

  capture(): void {
    this.sections.capture();
  }

  protected layout(): Layout {
    return sectionsLayout(this.context, this.sections, false);
  }

  protected writeVariables(): void {
    const values = this.sections.gather();
    this.sections.names.forEach((name, index) => {
      const section = this.sections.part(values, index);
      if (lacksMean(this.context, name)) this.writeMissing(name, section.length);
      else this.file?.write(name, section);
    });
  }
}

export const zonal = defineOutput({
  file: FILE,
  outputSettings: zonalSettings,
  defaults: ({ settings, equations }) => ({
    "output.zonal_every":
      equations.has.pressure || settings.output.zonal_variables
        ? "1d"
        : settings.format === "bob"
          ? settings.every
          : "never",
  }),
  idle: ({ settings }) => [
    {
      keys: /^output\.zonal_variables$/,
      reason:
        !isOn(settings.output.zonal_every) &&
        "output.zonal_every is never, so there is no zonal.nc. For mean.nc alone, use mean.variables.",
    },
  ],
  interval: ({ settings }) => intervalOf(settings.output.zonal_every, settings),
  create(context) {
    const { zonal_every: interval } = context.settings.output;
    return isOn(interval) ? [new Zonal(context, interval)] : [];
  },
});
