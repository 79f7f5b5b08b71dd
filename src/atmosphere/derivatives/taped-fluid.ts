import { badInput } from "../../base/errors.js";
import { Tape } from "../../derivatives/tape.js";
import { TapedTransforms } from "../../derivatives/taped-transforms.js";
import type { Pipeline } from "../../transforms/pipeline.js";
import { objectionToDerivatives } from "../config/derivatives.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import type { Simulation } from "../model/simulation.js";
import { FixedMass } from "./fixed-mass.js";

export function uncovered({ settings, setup }: Simulation): string | undefined {
  return objectionToDerivatives(settings, setup.physics.length > 0);
}

export function requireCoverage(simulation: Simulation): void {
  const objection = uncovered(simulation);
  if (objection) badInput(objection);
}

/** A fluid on a tape, with shadows of all that has been allocated. All ranks must make theirs together. */
export class TapedFluid {
  readonly tape: Tape;
  readonly fixedMass?: FixedMass;
  private readonly transforms: Map<Pipeline, TapedTransforms>;
  private readonly ownTerms: readonly Term[];

  /** `others` are the pipelines beyond those of a step. */
  constructor(
    readonly fluid: Fluid,
    others: readonly Pipeline[] = [],
  ) {
    const { core, equations } = fluid;
    const tape = new Tape(core.sphere);
    const pipelines = [core.pipeline, ...(fluid.usesOldAir ? [fluid.oldAir.view.extras] : []), ...others];
    this.transforms = new Map(pipelines.map((pipeline) => [pipeline, new TapedTransforms(tape, pipeline.buffer)]));
    for (const [pipeline, taped] of this.transforms) pipeline.transforms = taped;
    this.tape = core.tape = tape;
    this.ownTerms = [...fluid.terms];
    if (!equations.surface || !core.constants.mean_surface_pressure) return;
    const [{ shadow }] = this.transforms.values();
    this.fixedMass = new FixedMass(core, equations.surface, shadow);
    // An adjoint has only the state before a step, so there the fixer is recorded with the next.
    fluid.terms.push({ settle: () => tape.mode !== "adjoint" && this.fixMass() });
  }

  /** Records the fixer's work on the current state. */
  fixMass(): void {
    if (this.fixedMass && this.tape.mode) this.tape.add(this.fixedMass.afterStep);
  }

  clear(): void {
    this.tape.shadows.clear();
    for (const { shadow } of this.transforms.values()) shadow.clear();
    if (this.fixedMass) this.fixedMass.change = 0;
  }

  /** Makes the disturbance of the current time level a whole state's: constrained, on both levels, and on its way to the grid. */
  startDisturbance(): void {
    const { fluid, tape, fixedMass } = this;
    const { sphere, state, constants } = fluid.core;
    const own = { ...constants };
    tape.onShadows(() => {
      for (const wave of sphere.wavenumbers) {
        fluid.equations.completeInitial?.(wave);
        sphere.operators.copy(wave, state.old.whole(), state.now.whole());
      }
    });
    Object.assign(constants, own);
    fluid.refresh();
    if (fixedMass) tape.add(fixedMass.atStart);
  }

  /** Also takes away the terms that were added meanwhile. */
  close(): void {
    const { fluid } = this;
    for (const pipeline of this.transforms.keys()) pipeline.transforms = pipeline.buffer;
    fluid.terms.splice(0, fluid.terms.length, ...this.ownTerms);
    fluid.core.tape = undefined;
    this.tape.close();
  }
}
