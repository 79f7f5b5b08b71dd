import { short } from "../../base/format.js";
import { longitudeCount } from "../../grid/grid.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, idleWhen, PHYSICS } from "../../settings/traits.js";
import { idleInTrial } from "./trial.js";

const OF_BLOB = idleWhen(
  ({ beside }) =>
    beside("shape") !== "blob" &&
    'only a blob has a place and a width. Give the tracer shape = "blob", or leave it out.',
);
const OF_SOURCE = idleInTrial(({ key, value, beside, equations, lowestSigma }) => {
  const [, name, own] = key.split(".");
  if (!beside("source") && !beside("age"))
    return "the tracer has no source and is no age. Give it one, or leave it out.";
  const [given, spacing] = [Number(value(key)), 360 / longitudeCount(Number(value("res")))];
  if (own === "source_width") {
    const apart = `the grid's points are ${short(spacing, 3)} degrees apart`;
    return given < spacing / 2 && `${apart}, and all but miss the region. Widen it, or raise res.`;
  }
  if (own !== "source_sigma")
    return (
      !beside("source_width") &&
      `only a region with a width has a place. Give tracers.${name}.source_width, or leave it out.`
    );
  if (!equations.hasLevels) return `the ${value("equations")} equations have no pressure levels. Leave it out.`;
  return lowestSigma <= given && "no level lies under it, so nothing is in the source region. Lower it, or add levels.";
});
const UNLESS_SUPPLIED = idleInTrial(({ key, value, beside, ofModule, ofCase, data }) => {
  const name = key.replace(/\.value$/, "");
  const isSupplied =
    ofModule.has(name) || (value("from") ? data?.fields.includes(name.split(".")[1]) : ofCase.has(name));
  if (beside("shape")) return false;
  if (isSupplied)
    return `the case, the module or the data gives this tracer. Give ${name}.shape to replace it, or leave it out.`;
  return !!beside("age") && `an age starts at zero. Give ${name}.shape, or leave it out.`;
});

export const tracerSection = ({
  section,
  oneOf,
  number,
  longitude,
  latitude,
  positive,
  boolean,
  days,
  fraction,
}: Kinds) =>
  section({
    enabled: boolean.optional().describe("false leaves out a tracer that the case or the state has").meta(PHYSICS),
    shape: oneOf(["constant", "blob", "latitude"])
      .optional()
      .describe("without it: the case's, module's or data's field, else constant")
      .meta({ choiceAliases: { blob: alsoCalled("gaussian") } }),
    value: number
      .default(1)
      .describe("the constant, the top of the Gaussian blob, or the factor of sin(latitude)")
      .meta(UNLESS_SUPPLIED),
    lon: longitude.default(0).describe("longitude of the blob, degrees").meta(OF_BLOB),
    lat: latitude.default(45).describe("latitude of the blob, degrees").meta(OF_BLOB),
    width: positive.default(15).describe("the distance at which the blob falls to 1/e, degrees").meta(OF_BLOB),
    positive: boolean
      .optional()
      .describe("fills its negative ripples from its positive values, keeping its mass")
      .meta(PHYSICS),
    source: number
      .optional()
      .describe("what its mixing ratio gains in a day, in the source region")
      .meta(
        idleWhen(
          ({ beside }) =>
            !!beside("age") && "an age is held at zero in its source region. Give the source to another tracer.",
        ),
      )
      .meta(PHYSICS),
    decay_days: days.optional().describe("e-folding time of its decay, days").meta(PHYSICS),
    age: boolean.optional().describe("it counts the days since the fluid was in the source region").meta(PHYSICS),
    source_sigma: fraction
      .optional()
      .describe("the source region lies under this p/ps; an age's is by default the lowest level")
      .meta(OF_SOURCE)
      .meta(PHYSICS),
    source_width: positive
      .optional()
      .describe("the source region is a Gaussian of this width, degrees")
      .meta(OF_SOURCE)
      .meta(PHYSICS),
    source_lon: longitude.optional().describe("its longitude, degrees; by default 0").meta(OF_SOURCE).meta(PHYSICS),
    source_lat: latitude.optional().describe("its latitude, degrees; by default 0").meta(OF_SOURCE).meta(PHYSICS),
  }).meta({ main: "enabled" });
