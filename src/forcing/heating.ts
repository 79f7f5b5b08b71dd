import { chooseVariable, griddedVariables, type Role } from "../io/gridded/fields.js";
import { MAY_MOVE } from "../settings/traits.js";
import { defineForcing } from "./component.js";
import { fileContribution } from "./from-file/contribution.js";
import { idleRecordOptions, recordSettings } from "./from-file/records.js";

const SECTION = "forcing.heating";

const HEATING: Role = {
  quantity: "heating",
  standardNames: ["tendency_of_air_temperature_due_to_diabatic_processes", "tendency_of_air_temperature"],
  names: ["heating", "tdt", "dtdt", "qdot"],
};

/** A source of temperature, or of height, from a file. */
export const heating = defineForcing({
  settings: (kinds) => ({
    file: kinds.path
      .describe("a NetCDF file with a heating in K/s or K/day, or for shallow water m/s or m/day; required")
      .meta(MAY_MOVE),
    variable: kinds.text.optional().describe("its name there, if it is not the only one or a usual one"),
    ...recordSettings(kinds),
  }),
  objections: (_, { equations, settings }) => [
    {
      key: SECTION,
      cause: !equations.mass && `the ${settings.equations} equations have no height or temperature to force.`,
    },
  ],
  idle: (options, context) => idleRecordOptions(options, SECTION, context),
  files: ({ file }) => [file],
  async build(options, context) {
    const { mass, has } = context.equations;
    const dataset = await context.openDataset(options.file);
    const all = griddedVariables(dataset);
    const variable = chooseVariable(
      dataset,
      options.variable ?? (all.length === 1 ? all[0].name : undefined),
      HEATING,
      `${SECTION}.variable`,
    );
    const law = {
      field: mass?.name ?? "",
      variable,
      quantity: has.pressure ? "heating" : "lifting",
      scale: 1,
      rate: 0,
    } as const;
    return fileContribution(dataset, [law], options, SECTION, context);
  },
});
