// The settings that belong to no one component: the grid, the step, the planet and the job's name.

import * as z from "zod";
import { MAX_RANKS } from "../decomp/communicator.js";
import { MAX_TRUNCATION, MIN_TRUNCATION } from "../grid/grid.js";
import { MAX_LEVELS } from "../grid/levels.js";
import { PLANETS } from "../grid/planet.js";
import { KINDS } from "./kinds.js";
import type { START } from "./start.js";
import { FIXED_BY_STATE, FREE_ON_RESUME, PHYSICS, SHAPES_STATE, type Values, voiding } from "./traits.js";

const { positive, nonNegative, fraction, days, day, path } = KINDS;
const order = z.int().max(64).multipleOf(2);
const STRENGTH = voiding(/^(nu|diffusion\.days)$/);
const fileName = z
  .string()
  .regex(
    /^[^\p{Cc}/\\.][^\p{Cc}/\\]{0,99}$/u,
    "it goes into file names: use 1 to 100 characters, no slash, and no leading dot",
  );

const planet = z.strictObject({
  name: z
    .enum(Object.keys(PLANETS) as [keyof typeof PLANETS])
    .default("earth")
    .describe("the planet, which supplies its radius and other constants")
    .meta(voiding(/^planet\./)),
  radius: positive.optional().describe("radius, m"),
  rotation: z.number().optional().describe("angular speed, rad/s"),
  gravity: positive.optional().describe("gravity, m/s²"),
  gas_constant: positive.optional().describe("R, J/(kg K)"),
  kappa: fraction.optional().describe("R over the heat capacity at constant pressure"),
  pressure: positive.optional().describe("surface pressure, and the reference of potential temperature, Pa"),
});

const diffusion = z.strictObject({
  days: days.optional().describe("instead of nu: the e-folding time of the smallest scale, days").meta(STRENGTH),
  wind: z
    .enum(["conserving", "plain"])
    .default("conserving")
    .describe("the first operator on the wind: ∇² + 2/a², which spares solid-body rotation, or the plain ∇²"),
  low_order: order.min(0).default(0).describe("order of a second operator (the Fortran's DELLO)"),
  low_rate: nonNegative
    .default(0)
    .describe("it damps degrees n ≥ 2 at low_rate × s^(low_order/2), 1/s; s is n(n+1), less 2 for the wind (NULO)"),
});

export const COMMON = {
  res: z
    .int()
    .min(MIN_TRUNCATION)
    .max(MAX_TRUNCATION)
    .default(42)
    .describe("triangular truncation, as 42 or T42")
    .meta(SHAPES_STATE),
  plev: z
    .int()
    .min(1)
    .max(MAX_LEVELS)
    .optional()
    .describe("levels, or uncoupled layers of a one-layer model; by default the case's")
    .meta(FIXED_BY_STATE),
  tstd: z
    .int()
    .min(1)
    .max(1e8)
    .optional()
    .describe("steps a day; by default 72 at T42, scaled for the grid, the planet and the wind"),
  ndays: day
    .min(0)
    .max(1e7)
    .optional()
    .describe("total length in days of 86400 s; by default the case's")
    .meta(FREE_ON_RESUME),
  delorder: order
    .min(2)
    .optional()
    .describe("order of the diffusion: 2, 4, 6, 8 ...; by default the case's")
    .meta(PHYSICS)
    .meta(voiding(/^nu$/)),
  nu: nonNegative
    .optional()
    .describe("diffusion coefficient, m^order/s; by default the case's")
    .meta(PHYSICS)
    .meta(STRENGTH),
  robert: z.number().min(0).max(0.5).default(0.05).describe("Robert-Asselin coefficient").meta(PHYSICS),
  williams: z
    .number()
    .min(0.5)
    .max(1)
    .default(1)
    .describe("Williams's α: 0.53 gives the Robert-Asselin-Williams filter")
    .meta(PHYSICS),
  title: z.string().max(1000).optional().describe("title of the files and the report"),
  label: fileName
    .default("run")
    .describe("first part of the job's name")
    .meta(voiding(/^name$/)),
  name: fileName.optional().describe("the job's whole name; by default LABEL.ICN.TresLplev"),
  out: path
    .optional()
    .describe("the directory of the job or the study; a job's is by default jobs/NAME")
    .meta(FREE_ON_RESUME),
  ranks: z
    .int()
    .min(1)
    .max(MAX_RANKS)
    .optional()
    .describe("worker threads; by default what is fastest for the size, up to the cores")
    .meta(FREE_ON_RESUME),
  planet: planet.prefault({}).meta(FIXED_BY_STATE),
  diffusion: diffusion.prefault({}).meta(PHYSICS),
};

type Checked = Values<typeof COMMON & typeof START>;

/** What every component may read, with the defaults filled in. Where and on how many ranks a job runs is not among it. */
export type CommonSettings = Omit<Checked, "out" | "ranks" | "planet"> &
  Required<Pick<Checked, "plev" | "tstd" | "ndays" | "delorder" | "title">> & {
    icn: string;
    equations: string;
    planet: Required<Checked["planet"]>;
  };
