import type { Role } from "../../io/gridded/roles.js";
import { MAY_MOVE } from "../../settings/traits.js";
import { defineForcing } from "./component.js";
import { fileContribution } from "./from-file/contribution.js";
import { ForcingFile, recordSettings } from "./from-file/open.js";

const SECTION = "forcing.heating";

const HEATING = {
  noun: "heating",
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
  isDifferentiable: true,
  files: ({ file }) => [file],
  async build(options, context) {
    const opened = await ForcingFile.open(options.file, "heating", options, context);
    const role: Role = { ...HEATING, quantity: context.equations.has.pressure ? "heating" : "lifting" };
    const found = opened.archive.requireOrOnly("heating", role);
    return fileContribution(opened, [{ ...found, scale: 1, rate: 0 }], options, context);
  },
});
