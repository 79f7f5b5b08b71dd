// The settings of what a job starts from.

import * as z from "zod";
import { archiveSettings } from "./archive.js";
import { KINDS } from "./kinds.js";
import { ADDED_TO_STATE, FIXED_BY_STATE, MAY_MOVE, PHYSICS, SHAPES_STATE, voiding } from "./traits.js";

const { positive, nonNegative, latitude, seed, day, days, fraction, path } = KINDS;

const caseOptions = z.strictObject({
  alpha: z.number().default(0).describe("tilt of the flow in w1, w2, w3 and lauter, radians"),
  perturbation: z.number().default(1).describe("size of the perturbation in bti, ps, hs and jw; 0 removes it"),
  seed: seed.default(1).describe("seed of the initial noise in hs"),
  depth: positive
    .default(10000)
    .describe("mean depth of bti, of a fluid at rest, of qg, and of a Fortran .ini file, m"),
  temperature: positive.default(300).describe("temperature of an atmosphere at rest, and of the start of hs, K"),
});

const orography = z.strictObject({
  file: path
    .optional()
    .describe("a NetCDF file with the height or geopotential of the ground")
    .meta(MAY_MOVE)
    .meta(voiding(/^orography\.height$/)),
  variable: z.string().optional().describe("its name there, if it is not a usual one"),
  minimum: z.number().optional().describe("raises lower ground in the file to this height, m; 0 fills the oceans"),
  height: z
    .number()
    .optional()
    .describe("or a mountain, Gaussian by default, of this height, m")
    .meta(voiding(/^orography\.(file|variable)$/)),
  lon: z.number().default(90).describe("its longitude, degrees"),
  lat: latitude.default(45).describe("its latitude, degrees"),
  width: positive.default(15).describe("the distance at which it falls to 1/e, degrees"),
  wavenumber: z
    .int()
    .min(0)
    .optional()
    .describe("makes the mountain a wave of that height: cos(wavenumber × longitude)"),
  south: latitude.optional().describe("the wave rises and falls as sin² from this latitude; by default 25"),
  north: latitude.optional().describe("to this one; by default 65"),
  smoothing: nonNegative.default(0).describe("multiplies degree n by exp(−smoothing (n(n+1)/(T(T+1)))²)"),
});

const data = z.strictObject({
  record: z.int().min(1).default(1).describe("the time record that --from reads, counted from 1"),
  pressure: positive.optional().describe("the pressure that a one-layer model reads from a file with levels, hPa"),
  ...archiveSettings(KINDS),
});

const tracer = z.strictObject({
  shape: z
    .enum(["constant", "blob", "latitude"])
    .optional()
    .describe("without it: the case's, module's or data's field, else constant"),
  value: z.number().default(1).describe("the constant, the top of the Gaussian blob, or the factor of sin(latitude)"),
  lon: z.number().default(0).describe("longitude of the blob, degrees"),
  lat: latitude.default(45).describe("latitude of the blob, degrees"),
  width: positive.default(15).describe("the distance at which the blob falls to 1/e, degrees"),
  positive: z
    .boolean()
    .optional()
    .describe("fills its negative ripples from its positive values, keeping its mass")
    .meta(PHYSICS),
  source: z.number().optional().describe("what its mixing ratio gains in a day, in the source region").meta(PHYSICS),
  decay_days: days.optional().describe("e-folding time of its decay, days").meta(PHYSICS),
  age: z.boolean().optional().describe("it counts the days since the fluid was in the source region").meta(PHYSICS),
  source_sigma: fraction
    .optional()
    .describe("the source region lies under this p/ps; an age's is by default the lowest level")
    .meta(PHYSICS),
  source_width: positive.optional().describe("the source region is a Gaussian of this width, degrees").meta(PHYSICS),
  source_lon: z.number().optional().describe("its longitude, degrees; by default 0").meta(PHYSICS),
  source_lat: latitude.optional().describe("its latitude, degrees; by default 0").meta(PHYSICS),
});

const noise = z.strictObject({
  size: nonNegative.describe("rms speed of a smooth random wind that is added to the start, m/s; required"),
  seed: seed.default(1).describe("its seed"),
});

const mode = z.strictObject({
  from: path
    .describe("a directory of bob modes: start from its basic state, or that of ini, plus a mode; required")
    .meta(MAY_MOVE),
  wavenumber: z.int().min(1).optional().describe("the mode's zonal wavenumber; by default that which grows fastest"),
  number: z.int().min(1).default(1).describe("its number within that wavenumber, in a list of bob modes --all"),
  size: z.number().default(1).describe("its largest wind speed, m/s"),
});

export const START = {
  ini: path
    .optional()
    .describe("start from this initial state, restart, or Fortran .ini file")
    .meta(MAY_MOVE)
    .meta(voiding(/^ini_day$/)),
  ini_day: day.optional().describe("the model day that the ini file must be at, since a restart moves on"),
  from: z
    .union([path, z.array(path).min(1)])
    .optional()
    .describe("start from the gridded fields of this NetCDF file, or of several: repeat the flag, or give a list")
    .meta(FIXED_BY_STATE)
    .meta(MAY_MOVE),
  balance: z
    .boolean()
    .default(false)
    .describe("derive the initial height or temperature from the wind")
    .meta(FIXED_BY_STATE),
  module: path
    .optional()
    .describe("your own .js or .ts module, with an initial state, a forcing or physics")
    .meta(SHAPES_STATE)
    .meta(MAY_MOVE),
  case: caseOptions.prefault({}).meta(FIXED_BY_STATE),
  orography: orography.optional().meta(FIXED_BY_STATE),
  noise: noise.optional().meta(ADDED_TO_STATE),
  mode: mode.optional().meta(ADDED_TO_STATE),
  data: data.prefault({}).meta(FIXED_BY_STATE),
  tracers: z.record(z.string(), tracer).default({}).meta(FIXED_BY_STATE),
  parameters: z
    .record(z.string(), z.number().describe("a number for your module, as context.parameters.NAME"))
    .default({})
    .meta(SHAPES_STATE),
};
