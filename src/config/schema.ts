// Every setting, once. The checks, the flags, --help and docs/settings.md all come from this schema.

import * as z from "zod";
import { CASES } from "../cases/catalog.js";
import { MAX_RANKS } from "../decomp/communicator.js";
import { MAX_TRUNCATION, MIN_TRUNCATION } from "../grid/grid.js";
import { PLANETS } from "../grid/planet.js";
import { INTERVAL } from "../settings/interval.js";

// Compiling a parser takes longer than the few parses of a run.
z.config({ jitless: true });

export const MAX_LEVELS = 200;

const positive = z.number().positive();
const nonNegative = z.number().min(0);
const fraction = z.number().gt(0).lt(1);
const seed = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const order = z.int().max(64).multipleOf(2);
const interval = z
  .string()
  .regex(INTERVAL, "give a number and a unit, as in 30m, 4h, 1d or 12steps, or never")
  .meta({ interval: true });
const path = z
  .string()
  .min(1, "give a path")
  .max(4096)
  .regex(/^[^\0]*$/, "a path cannot hold a null character")
  .meta({ path: true });
const fileName = z
  .string()
  .regex(
    /^[^\p{Cc}/\\.][^\p{Cc}/\\]{0,99}$/u,
    "it goes into file names: use 1 to 100 characters, no slash, and no leading dot",
  );
const enabled = z.boolean().default(true).describe("false turns off a forcing that the case has");
const latitude = z.number().min(-90).max(90);

const planet = z.strictObject({
  name: z
    .enum(Object.keys(PLANETS) as [keyof typeof PLANETS])
    .default("earth")
    .describe("the planet, which supplies its radius and other constants"),
  radius: positive.optional().describe("radius, m"),
  rotation: z.number().optional().describe("angular speed, rad/s"),
  gravity: positive.optional().describe("gravity, m/s²"),
  gas_constant: positive.optional().describe("R, J/(kg K)"),
  kappa: fraction.optional().describe("R over the heat capacity at constant pressure"),
  pressure: positive.optional().describe("surface pressure, and the reference of potential temperature, Pa"),
});

const caseOptions = z.strictObject({
  alpha: z.number().default(0).describe("tilt of the flow in w1, w2, w3 and lauter, radians"),
  perturbation: z.number().default(1).describe("size of the perturbation in bti, ps, hs and jw; 0 removes it"),
  seed: seed.default(1).describe("seed of the initial noise in hs"),
  depth: positive.default(10000).describe("mean depth of bti, of a fluid at rest, and of a Fortran .ini file, m"),
  temperature: positive.default(300).describe("temperature of an atmosphere at rest, and of the start of hs, K"),
});

const diffusion = z.strictObject({
  days: positive.optional().describe("instead of nu: the e-folding time of the smallest scale, days"),
  wind: z
    .enum(["conserving", "plain"])
    .default("conserving")
    .describe("the first operator on the wind: ∇² + 2/a², which spares solid-body rotation, or the plain ∇²"),
  low_order: order.min(0).default(0).describe("order of a second operator (the Fortran's DELLO)"),
  low_rate: nonNegative
    .default(0)
    .describe("it damps degrees n ≥ 2 at low_rate × s^(low_order/2), 1/s; s is n(n+1), less 2 for the wind (NULO)"),
});

const hybrid = z.strictObject({
  a: z.array(nonNegative).optional().describe("half levels lie at a + b × ps, top first: a, Pa"),
  b: z.array(z.number().min(0).max(1)).optional().describe("and b, from 0 to 1"),
  sample: z
    .enum(["middle", "log-mean"])
    .default("middle")
    .describe("the pressure in a layer at which the initial state is taken"),
  fixer: z.boolean().default(false).describe("hold the global dry mass constant; hs turns it on"),
});

const orography = z.strictObject({
  file: path.optional().describe("a NetCDF file with the height or geopotential of the ground"),
  variable: z.string().optional().describe("its name there, if it is not a usual one"),
  minimum: z.number().optional().describe("raises lower ground in the file to this height, m; 0 fills the oceans"),
  height: z.number().optional().describe("or a Gaussian mountain of this height, m"),
  lon: z.number().default(90).describe("its longitude, degrees"),
  lat: latitude.default(45).describe("its latitude, degrees"),
  width: positive.default(15).describe("the distance at which it falls to 1/e, degrees"),
  smoothing: nonNegative.default(0).describe("multiplies degree n by exp(−smoothing (n(n+1)/(T(T+1)))²)"),
});

const data = z.strictObject({
  record: z.int().min(1).default(1).describe("the time record that --from reads, counted from 1"),
  pressure: positive.optional().describe("the pressure that a one-layer model reads from a file with levels, hPa"),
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
});

const forcing = z.strictObject({
  relaxation: z
    .strictObject({
      enabled,
      days: positive.default(10).describe("e-folding time of the relaxation of height or temperature, days"),
      mean: positive
        .optional()
        .describe("global mean of the target, m or K; without it, the initial field of the case, module or data"),
      contrast: z.number().default(0).describe("added to the target: the equator less the poles, m or K"),
    })
    .optional(),
  drag: z
    .strictObject({
      enabled,
      days: positive.default(10).describe("e-folding time of linear drag on the wind, days"),
      sigma: fraction.optional().describe("confines the drag to a boundary layer whose top is at this p/ps"),
    })
    .optional(),
  sponge: z
    .strictObject({
      enabled,
      days: positive.default(0.5).describe("e-folding time of the wind at the top, days"),
      sigma: fraction.default(0.1).describe("p/ps at the bottom of the sponge"),
    })
    .optional(),
  random: z
    .strictObject({
      enabled,
      energy: nonNegative.describe("kinetic energy input of random vorticity forcing, m²/s³; required"),
      from: z.int().min(2).describe("lowest total wavenumber forced; required"),
      to: z.int().min(2).describe("highest total wavenumber forced; required"),
      seed: seed.default(1).describe("seed of the forcing"),
    })
    .optional(),
  held_suarez: z
    .strictObject({
      enabled,
      equator: positive.default(315).describe("equilibrium temperature at the equator's surface, K"),
      contrast: z.number().default(60).describe("the equator less the poles, K"),
      stability: z.number().default(10).describe("rise of potential temperature in a scale height at the equator, K"),
      minimum: positive.default(200).describe("temperature of the stratosphere, K"),
      days: positive.default(40).describe("relaxation time of the free atmosphere, days"),
      surface_days: positive.default(4).describe("relaxation time at the equator's surface, days"),
      drag_days: positive.default(1).describe("drag time at the surface, days"),
      sigma: fraction.default(0.7).describe("p/ps at the top of the boundary layer"),
    })
    .optional(),
});

const output = z.strictObject({
  variables: z.array(z.string()).min(1).optional().describe("the variables of history.nc"),
  levels: z
    .array(positive)
    .min(1)
    .optional()
    .describe("the model levels of history.nc, in hPa or as layer numbers; all by default"),
  pressures: z.array(positive).min(1).optional().describe("or interpolate history.nc to these pressures, hPa"),
  underground: z
    .enum(["extend", "missing"])
    .optional()
    .describe("what those pressures hold under the ground; by default the column is extended"),
  series_every: interval
    .optional()
    .describe("interval of series.csv; by default that of the history, or 1d if that is shorter"),
  spectra_every: interval.optional().describe("interval of spectra.nc; by default that of the history"),
  zonal_every: interval
    .optional()
    .describe("interval of zonal.nc; by default 1d for the primitive equations, else never"),
  restart_every: interval.default("1000steps").describe("interval of restart.nc, which is also written at the end"),
});

const mean = z.strictObject({
  start: interval
    .optional()
    .describe("start of the window of mean.nc, from the start of the job; by default 0d, or 200d in hs"),
  end: interval.default("never").describe("end of the window"),
  every: interval
    .optional()
    .describe("interval of its samples; by default 6h, but never in a one-layer model without a start"),
});

export const SCHEMA = z.strictObject({
  icn: z
    .enum(Object.keys(CASES) as [string])
    .optional()
    .describe("the case; bob cases lists them"),
  equations: z
    .enum(["shallow-water", "barotropic", "primitive", "hybrid"])
    .optional()
    .describe("the equation set; by default the case's"),
  res: z.int().min(MIN_TRUNCATION).max(MAX_TRUNCATION).default(42).describe("triangular truncation, as 42 or T42"),
  plev: z
    .int()
    .min(1)
    .max(MAX_LEVELS)
    .optional()
    .describe("levels, or uncoupled layers of a one-layer model; by default the case's"),
  levels: z
    .array(nonNegative)
    .optional()
    .describe("half-level pressures in hPa, top first, as 0,100,400,1000; by default equal layers"),
  tstd: z
    .int()
    .min(1)
    .max(1e8)
    .optional()
    .describe("steps a day; by default 72 at T42, scaled for the grid, the planet and the wind"),
  ndays: nonNegative.max(1e7).optional().describe("total length in days of 86400 s; by default the case's"),
  delorder: order.min(2).optional().describe("order of the diffusion: 2, 4, 6, 8 ...; by default the case's"),
  nu: nonNegative.optional().describe("diffusion coefficient, m^order/s; by default the case's"),
  robert: z.number().min(0).max(0.5).default(0.05).describe("Robert-Asselin coefficient"),
  williams: z
    .number()
    .min(0.5)
    .max(1)
    .default(1)
    .describe("Williams's α: 0.53 gives the Robert-Asselin-Williams filter"),
  reference_temperature: positive
    .default(300)
    .describe("of the isothermal atmosphere in the semi-implicit step, K; raised for a fluid over 400 K"),
  reference_depth: positive
    .optional()
    .describe("the same for shallow water, m; by default the mean depth, raised for a fluid near twice as deep"),
  every: interval.default("1d").describe("interval of history.nc, as 4h, 1d or 30m; some cases have their own"),
  precision: z.literal([32, 64]).default(32).describe("bits in history files; the model always has 64"),
  format: z.enum(["netcdf", "bob"]).default("netcdf").describe("bob also writes the Fortran program's files"),
  ini: path.optional().describe("start from this initial state, restart, or Fortran .ini file"),
  ini_day: z.number().optional().describe("the model day that the ini file must be at, since a restart moves on"),
  from: path.optional().describe("start from the gridded fields of this NetCDF file"),
  balance: z.boolean().default(false).describe("derive the initial height or temperature from the wind"),
  module: path.optional().describe("your own .js or .ts module, with an initial state or a forcing"),
  title: z.string().max(1000).optional().describe("title of the files and the report"),
  label: fileName.default("run").describe("first part of the job's name"),
  name: fileName.optional().describe("the job's whole name; by default LABEL.ICN.TresLplev"),
  out: path.optional().describe("the job directory; by default jobs/NAME"),
  ranks: z
    .int()
    .min(1)
    .max(MAX_RANKS)
    .optional()
    .describe("worker threads; by default what is fastest for the size, up to the cores"),
  planet: planet.prefault({}),
  case: caseOptions.prefault({}),
  diffusion: diffusion.prefault({}),
  hybrid: hybrid.prefault({}),
  orography: orography.optional(),
  data: data.prefault({}),
  tracers: z.record(z.string(), tracer).default({}),
  forcing: forcing.prefault({}),
  parameters: z
    .record(z.string(), z.number().describe("a number for your module, as context.parameters.NAME"))
    .default({}),
  output: output.prefault({}),
  mean: mean.prefault({}),
});

/** The settings as an experiment file has them. */
export type SettingsInput = z.input<typeof SCHEMA>;
export type CheckedSettings = z.output<typeof SCHEMA>;
