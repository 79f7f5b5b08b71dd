// The balance equations, BE of Allen, Barth and Newberger (1990, J. Phys. Oceanogr. 20, 1017). They are shallow water
// with a balance in place of the divergence equation, so only the vorticity and the mean height are stepped:
//
//   ∂η/∂t = −∇·(v η)                       the explicit terms of shallow-water.ts
//   ∇²(g h) = ∇·(η ∇ψ) − ∇²|∇ψ|²/2         `NonlinearBalance` gives h
//   ∂(g h)/∂t = −∇·(v Φ) + S               `divergenceSolver` gives the δ with which this holds too

import { DAY } from "../../../base/clock.js";
import { BobError, ExitStatus } from "../../../base/errors.js";
import { short } from "../../../base/format.js";
import { dampingRates } from "../../../timestep/diffusion.js";
import type { Core } from "../../fluid/core.js";
import type { Constraint, EquationSet } from "../../fluid/equation-set.js";
import type { MassVariable } from "../../fluid/prognostics.js";
import { MAX_ITERATIONS } from "../layers/gmres.js";
import { NonlinearBalance } from "../layers/nonlinear-balance.js";
import type { Layering } from "../shallow-water/layering.js";
import { explicitTerms } from "../shallow-water/shallow-water.js";
import { divergenceSolver } from "./divergence.js";

export function balanceEquations(core: Core, layering: Layering): EquationSet {
  const { sphere, planet, step } = core;
  const { operators, wavenumbers } = sphere;
  const explicit = explicitTerms(core, layering);
  const { flow, mass, density: depths } = explicit;
  const { vorticity, divergence } = flow;
  const { height } = depths;
  const gravity = layering.gravities?.[0] ?? planet.gravity;
  const balance = new NonlinearBalance(core, gravity);
  const correctDivergence = divergenceSolver(core, balance, gravity);
  const rates = { vorticity: sphere.newField(1), height: sphere.newField(1), ground: sphere.newField(1) };
  const [vorticityDamping, heightDamping] = [vorticity, height].map(({ damping }) => {
    const byDegree = dampingRates(core.diffusion, damping, sphere, 2 * step);
    return operators.byDegree((n) => byDegree[n]);
  });
  const balanceHeight = (): void => balance.setHeight(height.now, vorticity.now);

  const diagnose: Constraint["diagnose"] = (inspect, time, isFirst) => {
    // A first state must not depend on the divergence that it came with.
    if (isFirst) for (const wave of wavenumbers) operators.clear(wave, divergence.now);
    balanceHeight();
    inspect((wave) => {
      operators.copy(wave, rates.vorticity, vorticity.next);
      operators.add(wave, rates.vorticity, vorticity.now, -1, vorticityDamping);
      operators.copy(wave, rates.height, height.next);
      operators.add(wave, rates.height, divergence.now, -depths.means[0]);
      operators.add(wave, rates.height, height.now, -1, heightDamping);
      operators.add(wave, rates.height, rates.ground, 1);
    });
    if (correctDivergence(flow.now, height.now, rates, depths.means[0])) return;
    throw new BobError(
      `the balance equations have no solution at day ${short(time / DAY)}: the divergence did not converge in ${MAX_ITERATIONS} iterations. ` +
        "That happens where the layer nearly runs dry, or the absolute vorticity has the wrong sign, or after a blow-up. " +
        "Weaken the flow, deepen the layer, raise --tstd, or use --equations shallow-water.",
      ExitStatus.blowUp,
    );
  };
  const followGround: MassVariable["followGround"] = (wave, change) => {
    mass.followGround?.(wave, change);
    operators.clear(wave, rates.ground);
    operators.add(wave, rates.ground, change, 1 / step);
  };
  return {
    ...explicit,
    mass: { ...mass, followGround },
    constraint: { diagnose },
    begin: balanceHeight,
    // The divergence is extrapolated linearly in time, as the solver's first guess.
    solve(wave) {
      operators.copy(wave, divergence.next, divergence.now);
      operators.add(wave, divergence.next, divergence.now, 1);
      operators.add(wave, divergence.next, divergence.old, -1);
    },
  };
}
