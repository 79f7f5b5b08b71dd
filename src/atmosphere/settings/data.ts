import { suggest } from "../../base/errors.js";
import type { Kinds } from "../../settings/kinds.js";
import type { Reason, Traits } from "../../settings/traits.js";
import type { Trial } from "./trial.js";
import { idleInTrial } from "./trial.js";

/** Why an entry of [data] chooses nothing. */
function unread({ key, value, data, ofModule }: Trial): Reason {
  const [, part, name] = key.split(".");
  if (!value("from") && !(value("orography.file") && name))
    return "it chooses from the file of --from, and there is none. Leave it out.";
  if (!data || part === "record") return false;
  if (part === "pressure") return !data.hasLevels && "the fields of --from have no levels. Leave it out.";
  if (part === "select") {
    const known = [...new Set(data.dimensions)];
    return !known.includes(name) && `no variable that is read has that dimension. ${suggest(name, known)}`;
  }
  if (part === "units" && name === "level" && data.hasLevels)
    return !data.withUnits.includes(name) && "the files say by other means where their levels lie. Leave it out.";
  if (value(`tracers.${name}.shape`)) return `tracers.${name}.shape replaces the files' field. Leave out one of them.`;
  if (!data.fields.includes(name)) return `${name} is not read from any file. Leave it out.`;
  if (key === "data.names.orography" && !value("from") && value("orography.variable"))
    return "orography.variable takes its place. Leave out one of them.";
  // The files' ground and its pressure also place their levels.
  if (!/^(ps|orography)$/.test(name) && (ofModule.has(name) || ofModule.has(`tracers.${name}`)))
    return `the module's initial state replaces ${name}. Leave out one of them.`;
  return (
    part === "units" &&
    !data.withUnits.includes(name) &&
    `the model knows no units for ${name}, and takes the file's numbers as they are. Scale them first, as with cdo mulc.`
  );
}

/** What a section that reads a user's files may say of them. */
export const archiveSettings = ({ byName, text, whole }: Kinds, traits: Traits = {}) => ({
  names: byName(
    text.min(1).describe("the variable for the field NAME, as u, temp or a tracer, if it has no usual name"),
  )
    .optional()
    .meta(traits),
  units: byName(text.describe("the units of the field NAME, or of the level, where the file's are missing or wrong"))
    .optional()
    .meta(traits),
  select: byName(
    whole.min(1).describe("the index, counted from 1, to take of the dimension NAME, as a member or a month"),
  )
    .optional()
    .meta(traits),
});

export const dataSection = (kinds: Kinds) =>
  kinds
    .section({
      record: kinds.whole.min(1).default(1).describe("the time record that --from reads, counted from 1"),
      pressure: kinds.positive
        .optional()
        .describe("the pressure that a one-layer model reads from a file with levels, hPa"),
      ...archiveSettings(kinds),
    })
    .meta(idleInTrial(unread));
