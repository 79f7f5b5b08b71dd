import type { Kinds } from "./kinds.js";
import { alsoCalled, idleWhen, MAY_MOVE, PHYSICS, type ValuesOf, voiding } from "./traits.js";

const MOST_PARTICLES = 1e7;

const OF_SCATTERING = idleWhen(
  ({ beside }) => !!beside("file") && "particles.file says where they start. Leave out one of them.",
);

export const particleSettings = ({ section, whole, seed, list, number, path, boolean, interval, text }: Kinds) => ({
  particles: section({
    count: whole
      .min(0)
      .max(MOST_PARTICLES)
      .optional()
      .describe("particles that follow the flow, scattered at random, evenly by mass")
      .meta(alsoCalled("number n"))
      .meta(voiding(/^particles\.file$/)),
    seed: seed.default(1).describe("of that scattering").meta(OF_SCATTERING),
    region: list(number)
      .refine(({ length }) => length === 4, "give west, east, south and north")
      .optional()
      .describe("where they are scattered: west, east, south and north, in degrees or on a plane in metres")
      .meta(OF_SCATTERING),
    levels: list(number)
      .refine(({ length }) => length === 1 || length === 2, "give one level, or the two between which they lie")
      .optional()
      .describe("the level that they start on, or two to lie between: hPa, metres of depth, or the numbers of layers")
      .meta(alsoCalled("level pressure depth layer")),
    file: path
      .optional()
      .describe(
        "or a table of their starts, with the columns lon and lat, or x and y, and perhaps pressure, depth or layer",
      )
      .meta(MAY_MOVE)
      .meta(voiding(/^particles\.count$/)),
    vertical: boolean.default(true).describe("false keeps each on its model level"),
    every: interval
      .optional()
      .describe(
        "their time step; by default the model's, or in an atmosphere on levels up to twelve of them and 4 hours",
      ),
    variables: list(text)
      .min(1)
      .optional()
      .describe("variables of the history that particles.nc samples along the way"),
  })
    .optional()
    .meta({ ...PHYSICS, ...alsoCalled("floats drifters parcels trajectories"), main: "count" }),
});

export type ParticleSettings = NonNullable<ValuesOf<typeof particleSettings>["particles"]>;
