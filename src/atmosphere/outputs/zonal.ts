import { RESULT_FILES } from "../../engine/output.js";
import type { Sample } from "../../engine/sample.js";
import { storedType } from "../../engine/sample.js";
import { latitudeAxis } from "../../io/cf.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, idleWhen } from "../../settings/traits.js";
import { hasClimate, TRANSPORTS } from "../diagnostics/climate.js";
import {
  chooseStatistics,
  WIND_STATISTICS,
  ZonalSections,
  type ZonalStatistics,
  zonalMeans,
} from "../diagnostics/zonal.js";
import { defineOutput, headingOf, intervalOf, type OutputContext, recordsOf } from "./component.js";
import { levelDimension, nominalLevelAxis } from "./levels.js";

const NEEDS_FILE = idleWhen(
  ({ beside }) =>
    beside("zonal_every") === "never" &&
    "output.zonal_every is never, so there is no zonal.nc. For mean.nc alone, use mean.variables.",
);

export const formatSettings = ({ oneOf }: Kinds) => ({
  format: oneOf(["netcdf", "bob"])
    .default("netcdf")
    .describe("bob also writes the Fortran program's files")
    .meta({ choiceAliases: { netcdf: alsoCalled("nc"), bob: alsoCalled("fortran binary") } }),
});

export const zonalSettings = ({ interval, list, text }: Kinds) => ({
  zonal_every: interval
    .optional()
    .describe("interval of zonal.nc; by default 1d for the primitive equations or with zonal_variables, else never"),
  zonal_variables: list(text)
    .min(1)
    .optional()
    .describe("those of zonal.nc: variables of the history, eddy fluxes, epfy and its kin")
    .meta(NEEDS_FILE),
});

/** A tracer keeps a name that a statistic also has. */
export function zonalStatistics({ view, equations, settings }: OutputContext): ZonalStatistics {
  const means = zonalMeans(view);
  // The others mix a disturbance with its basic state.
  if (settings.response) return { ...means, ...WIND_STATISTICS };
  const usual = Object.entries(hasClimate(view) ? TRANSPORTS : {}).map(([name, each]) => [
    name,
    { ...each, usualIn: "both" },
  ]);
  return { ...means, ...WIND_STATISTICS, ...equations.statistics, ...Object.fromEntries(usual), ...means };
}

export function sampleSections(context: OutputContext, statistics: ZonalStatistics): Sample {
  const { settings, view } = context;
  const { grid } = view.sphere;
  const sections = new ZonalSections(view, statistics);
  const fields = Object.entries(statistics).map(([name, statistic]) => ({
    name,
    about: { ...statistic, constant: false, isAveraged: view.recipes[name]?.isAveraged },
    type: storedType(settings),
    dimensions: [...(statistic.surface ? [] : levelDimension(settings)), "lat"],
    size: (statistic.surface ? 1 : settings.plev) * grid.nlat,
    // The state formats repeat the sums of a surface's zonal mean on every level.
    copies: statistic.surface ? settings.plev : 1,
    attributes: statistic.attributes?.(view),
  }));
  return {
    ...headingOf(settings),
    fields,
    methods: "longitude: mean",
    grid: () => ({ axes: [nominalLevelAxis(context), latitudeAxis(grid)] }),
    capture: () => sections.capture(),
    gather(take) {
      for (const [index, section] of sections.gather().entries()) take(fields[index], section, 0);
    },
  };
}

export const zonal = defineOutput({
  outputSettings: zonalSettings,
  settings: formatSettings,
  defaults: ({ settings, equations }) => ({
    "output.zonal_every":
      equations.has.pressure || settings.output.zonal_variables
        ? "1d"
        : settings.format === "bob"
          ? settings.every
          : "never",
  }),
  interval: ({ settings }) => intervalOf(settings.output.zonal_every, settings),
  create: (context) =>
    recordsOf(RESULT_FILES.zonal, context.settings.output.zonal_every, context, () => {
      const offered = zonalStatistics(context);
      const usual = Object.keys(offered).filter((name) => offered[name].usualIn === "both");
      const names = context.settings.output.zonal_variables ?? usual;
      return sampleSections(context, chooseStatistics(offered, names, "output.zonal_variables"));
    }),
});
