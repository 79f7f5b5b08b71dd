import { DAY } from "../../../base/clock.js";
import { BobError, ExitStatus } from "../../../base/errors.js";
import { short } from "../../../base/format.js";
import type { ByDegree } from "../../../kernels/language.js";
import { dampingRate } from "../../../timestep/diffusion.js";
import type { Variable } from "../../../timestep/state.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core, Inspection } from "../../fluid/equation-set.js";
import { MAX_ITERATIONS } from "../layers/gmres.js";
import { NonlinearBalance } from "../layers/nonlinear-balance.js";
import { ShallowWater } from "../shallow-water/shallow-water.js";
import { DivergenceSolver } from "./divergence.js";

/** The rate at which a step's implicit diffusion damps a variable. */
function diffusionRates({ sphere, diffusion, step }: Core, { damping }: Variable): ByDegree {
  return sphere.operators.byDegree((n) => {
    const rate = dampingRate(diffusion, damping, n, sphere.grid.truncation, sphere.radius);
    return rate / (1 + 2 * step * rate);
  });
}

/**
 * The balance equations, BE of Allen, Barth and Newberger (1990, J. Phys. Oceanogr. 20, 1017): shallow water whose
 * height is always in nonlinear balance. Only the vorticity and the mean height are stepped.
 */
export class BalanceEquations extends ShallowWater {
  private readonly balance: NonlinearBalance;
  private readonly solver: DivergenceSolver;
  private readonly rates: Record<"vorticity" | "height" | "ground", SpectralField>;
  private readonly diffusion: Record<"vorticity" | "height", ByDegree>;

  constructor(core: Core, gravities?: readonly number[]) {
    super(core, undefined, gravities);
    const { sphere, planet } = core;
    const gravity = gravities?.[0] ?? planet.gravity;
    this.mass = { ...this.mass, pressureForce: undefined };
    this.balance = new NonlinearBalance(core, gravity);
    this.solver = new DivergenceSolver(core, this.balance, gravity);
    this.rates = { vorticity: sphere.newField(1), height: sphere.newField(1), ground: sphere.newField(1) };
    this.diffusion = {
      vorticity: diffusionRates(core, this.flow.vorticity),
      height: diffusionRates(core, this.height),
    };
  }

  override get implicitReference(): undefined {
    return undefined;
  }

  override begin(): void {
    this.balance.setHeight(this.height.now, this.flow.vorticity.now);
  }

  override followGround(wave: Wavenumber, change: SpectralField): void {
    const { sphere, step } = this.core;
    super.followGround(wave, change);
    sphere.operators.clear(wave, this.rates.ground);
    sphere.operators.add(wave, this.rates.ground, change, 1 / step);
  }

  override prepareSolve(): void {}

  /** The divergence is carried on in a straight line, as the solver's first guess. */
  override solve(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    const { old, now, next } = this.flow.divergence;
    operators.copy(wave, next, now);
    operators.add(wave, next, now, 1);
    operators.add(wave, next, old, -1);
  }

  diagnose(inspect: Inspection, time: number, isFirst: boolean): void {
    const { flow, height, rates, diffusion } = this;
    const { operators, wavenumbers } = this.core.sphere;
    // A first state must not depend on the divergence that it came with.
    if (isFirst) for (const wave of wavenumbers) operators.clear(wave, flow.divergence.now);
    this.begin();
    inspect((wave) => {
      operators.copy(wave, rates.vorticity, flow.vorticity.next);
      operators.add(wave, rates.vorticity, flow.vorticity.now, -1, diffusion.vorticity);
      operators.copy(wave, rates.height, height.next);
      operators.add(wave, rates.height, flow.divergence.now, -this.meanGeopotential[0]);
      operators.add(wave, rates.height, height.now, -1, diffusion.height);
      operators.add(wave, rates.height, rates.ground, 1);
    });
    if (this.solver.correct(flow.now, height.now, rates, this.meanGeopotential[0])) return;
    throw new BobError(
      `the balance equations have no solution at day ${short(time / DAY)}: the divergence did not converge in ${MAX_ITERATIONS} iterations. ` +
        "That happens where the layer nearly runs dry, or the absolute vorticity has the wrong sign, or after a blow-up. " +
        "Weaken the flow, deepen the layer, raise --tstd, or use --equations shallow-water.",
      ExitStatus.blowUp,
    );
  }
}
