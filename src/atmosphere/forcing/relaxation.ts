// Newtonian relaxation: of height or temperature to a profile or to the start, or of any fields to those of a file.

import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";
import { lacksFile } from "../../engine/file-settings.js";
import type { Kinds } from "../../settings/kinds.js";
import { idleWhen, MAY_MOVE, type ValuesOf, voiding } from "../../settings/traits.js";
import { ROLES } from "../archives/roles.js";
import type * as Kernels from "../fluid/arithmetic.kernel.js";
import type { Term } from "../fluid/equation-set.js";
import type { Field } from "../fluid/experiment.js";
import type { Fluid } from "../fluid/fluid.js";
import { equatorToPole } from "../fluid/points.js";
import type { MassVariable } from "../fluid/prognostics.js";
import { type BuildContext, type Contribution, defineForcing, type ForcingContext } from "./component.js";
import { fileContribution } from "./from-file/contribution.js";
import { ForcingFile, recordSettings } from "./from-file/open.js";

const SECTION = "forcing.relaxation";
const FIELDS = ["u", "v", "h", "temp"] as const;

const settings = (kinds: Kinds) => {
  const { days, positive, number, path, list, oneOf } = kinds;
  return {
    days: days.default(10).describe("e-folding time of the relaxation, days"),
    mean: positive
      .optional()
      .describe("global mean of the target, m or K; without it or a file, the initial field, balanced if balance is on")
      .meta(voiding(/^forcing\.relaxation\.file$/)),
    contrast: number.default(0).describe("added to the target: the equator less the poles, m or K"),
    file: path
      .optional()
      .describe("or a NetCDF file with the target")
      .meta(MAY_MOVE)
      .meta(voiding(/^forcing\.relaxation\.(mean|contrast)$/)),
    fields: list(oneOf(FIELDS))
      .min(1)
      .optional()
      .describe("those relaxed to the file; by default h or temp, else the wind")
      .meta(idleWhen(lacksFile)),
    ...recordSettings(kinds),
  };
};

type RelaxationOptions = ValuesOf<typeof settings>;

function fieldsOf({ fields }: RelaxationOptions, { equations: { mass } }: ForcingContext): (typeof FIELDS)[number][] {
  return fields ? [...new Set(fields)] : mass ? [mass.name] : ["u", "v"];
}

async function toFile(file: string, options: RelaxationOptions, context: BuildContext): Promise<Contribution> {
  const opened = await ForcingFile.open(file, "relaxation", options, context);
  const rate = 1 / (options.days * DAY);
  const laws = fieldsOf(options, context).map((field) => ({
    ...opened.archive.require(field, ROLES[field]),
    scale: rate,
    rate,
  }));
  return fileContribution(opened, laws, options, context);
}

/** Adds `rate` times the mass field of the balanced start. With a relaxation to zero, that relaxes to it. */
function balancedTarget({ core }: Fluid, mass: MassVariable, rate: number): Term {
  const { operators, wavenumbers, arena } = core.sphere;
  const [target, onGrid, product] = [core.sphere.newField(core.levels.count), core.pipeline.toGrid(), mass.source()];
  core.kept.balanced = target;
  return {
    start({ time, restored }) {
      if (restored?.includes("balanced")) return;
      if (time > 0) {
        badInput(
          "the relaxation's target would be the balanced start, which this restart no longer has. " +
            "Give forcing.relaxation.mean, or the first history as forcing.relaxation.file with forcing.relaxation.record = 1.",
        );
      }
      for (const wave of wavenumbers) operators.copy(wave, target, mass.variable.now);
    },
    synthesise: (wave) => operators.copy(wave, onGrid, target),
    multiply: (_, k) => arena.kernels<typeof Kernels>().addScaled(product.rows[k], onGrid.rows[k], rate),
  };
}

async function toProfile({ days, mean, contrast }: RelaxationOptions, context: BuildContext): Promise<Contribution> {
  const { equations, settings, initial } = context;
  const [rate, profile] = [1 / (days * DAY), equatorToPole(mean ?? 0, contrast)];
  const given = mean === undefined && !settings.balance && !equations.isBalanced ? await initial() : undefined;
  const start = given?.pv ? undefined : equations.mass && given?.[equations.mass.name];
  const target: Field = start ? (point) => start(point) + profile(point) : profile;
  return {
    laws: [{ steady: true, zonal: !start, rate: () => rate, target }],
    attach(fluid) {
      const { mass } = fluid.equations;
      if (mass && !start && mean === undefined) fluid.terms.push(balancedTarget(fluid, mass, rate));
    },
  };
}

export const relaxation = defineForcing({
  settings,
  objections(options, context) {
    const lacking = options.fields?.find((field) => !["u", "v", context.equations.mass?.name].includes(field));
    const isStacked = (context.equations.restingDepths?.(context.settings)?.length ?? 1) > 1;
    return [
      {
        key: `${SECTION}.file`,
        cause:
          !!options.file &&
          (options.mean !== undefined || options.contrast !== 0) &&
          "give either a file or a mean and a contrast, not both.",
      },
      {
        key: `${SECTION}.mean`,
        cause:
          options.mean !== undefined &&
          isStacked &&
          "one height for the tops of all layers would empty the upper ones. Leave it out, or give a module's target by level.",
      },
      {
        key: `${SECTION}.fields`,
        cause: lacking && `the ${context.settings.equations} equations have no ${lacking}. Leave it out.`,
      },
    ];
  },
  isDifferentiable: true,
  timeScales: { relaxation: "days" },
  needsInitial: ({ mean, file }, { balance }) => mean === undefined && !file && !balance,
  files: ({ file }) => [file],
  build: (options, context) => (options.file ? toFile(options.file, options, context) : toProfile(options, context)),
});
