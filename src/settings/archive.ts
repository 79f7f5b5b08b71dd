import type { Kinds } from "./kinds.js";

/** What a section that reads a user's files may say of them. */
export const archiveSettings = ({ byName, text, whole }: Kinds) => ({
  names: byName(
    text.min(1).describe("the variable for the field NAME, as u, temp or a tracer, if it has no usual name"),
  ).optional(),
  units: byName(
    text.describe("the units of the field NAME, or of the level, where the file's are missing or wrong"),
  ).optional(),
  select: byName(
    whole.min(1).describe("the index, counted from 1, to take of the dimension NAME, as a member or a month"),
  ).optional(),
});
