import type { Kinds } from "../../settings/kinds.js";
import { idleWhen, MAY_MOVE, voiding } from "../../settings/traits.js";
import { idleInTrial } from "./trial.js";

const OF_FILE = idleInTrial(
  ({ key, beside, data }) =>
    !beside("file") &&
    !(key === "orography.minimum" && data?.fields.includes("orography")) &&
    "it applies to orography.file, and there is none. Give that, or leave it out.",
);
const OF_GAUSSIAN = idleWhen(
  ({ beside }) =>
    beside("wavenumber") !== undefined &&
    "it places a Gaussian mountain. A wave has orography.south and orography.north.",
);
const OF_WAVE = idleWhen(
  ({ beside }) => beside("wavenumber") === undefined && "it places a wave. Give orography.wavenumber, or leave it out.",
);

export const orographySection = ({
  section,
  path,
  text,
  number,
  whole,
  longitude,
  latitude,
  positive,
  nonNegative,
}: Kinds) =>
  section({
    file: path
      .optional()
      .describe("a NetCDF file with the height or geopotential of the ground")
      .meta(MAY_MOVE)
      .meta(voiding(/^orography\.height$/)),
    variable: text.optional().describe("its name there, if it is not a usual one").meta(OF_FILE),
    minimum: number
      .optional()
      .describe("raises lower ground in the file to this height, m; 0 fills the oceans")
      .meta(OF_FILE),
    height: number
      .optional()
      .describe("or a mountain, Gaussian by default, of this height, m")
      .meta(voiding(/^orography\.(file|variable)$/)),
    lon: longitude.default(90).describe("its longitude, degrees").meta(OF_GAUSSIAN),
    lat: latitude.default(45).describe("its latitude, degrees").meta(OF_GAUSSIAN),
    width: positive.default(15).describe("the distance at which it falls to 1/e, degrees").meta(OF_GAUSSIAN),
    wavenumber: whole
      .min(0)
      .optional()
      .describe("makes the mountain a wave of that height: cos(wavenumber × longitude)"),
    south: latitude
      .optional()
      .describe("the wave rises and falls as sin² from this latitude; by default 25")
      .meta(OF_WAVE),
    north: latitude.optional().describe("to this one; by default 65").meta(OF_WAVE),
    smoothing: nonNegative.default(0).describe("multiplies degree n by exp(−smoothing (n(n+1)/(T(T+1)))²)"),
  });
