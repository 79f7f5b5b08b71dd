// The rotational wind's advection of its own vorticity moves energy and enstrophy between degrees, and keeps both
// (Boer and Shepherd 1983, J. Atmos. Sci. 40, 164). A flux is what the degrees up to n lose to the higher ones.

import { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import type { WholeCoefficients } from "../../transforms/whole-coefficients.js";
import type * as Kernels from "../fluid/advection.kernel.js";
import { vectorRows } from "../fluid/flow.js";
import type { Viewed } from "../fluid/view.js";
import { halfProduct } from "./spectra.js";

const FLUX = { isSigned: true, mayBeAbsent: true };

export const FLUXES = {
  energy_flux: { ...FLUX, units: "m2 s-3", description: "flux of rotational kinetic energy to smaller scales" },
  enstrophy_flux: { ...FLUX, units: "s-3", description: "flux of enstrophy to smaller scales" },
} as const;

/** Returns a function that gives −v·∇ζ. It takes one level at a time, so that it needs little memory. */
function selfAdvection({ core }: Viewed): (vorticity: SpectralField) => SpectralField {
  const { sphere } = core;
  const { operators, arena } = sphere;
  const pipeline = new Pipeline(sphere, 1);
  const [wind, zeta, flux] = [pipeline.vectorToGrid(), pipeline.toGrid(), pipeline.vectorFromGrid()];
  const [divergence, tendency] = [sphere.newField(1, false), sphere.newField(1)];
  // It borrows the step's Fourier buffers: its own would add a fifth to the memory of one layer.
  pipeline.borrowFrom(core.pipeline);
  pipeline.allocate();
  const rows = { u: wind.east.around[0], v: wind.north.around[0] };
  return (vorticity) => {
    pipeline.synthesise((wave) => {
      operators.wind(wave, wind, { vorticity, divergence });
      operators.copy(wave, zeta, vorticity);
    });
    pipeline.gridPass({
      multiply: (band) => arena.kernels<typeof Kernels>().advectiveFlux(vectorRows(flux, 0), rows, zeta.rows[0], band),
    });
    pipeline.analyse((wave) => operators.convergence(wave, tendency, flux));
    return tendency;
  };
}

/** Its result gives them by level and total wavenumber, right on rank 0. All ranks must use it together. */
export function spectralFluxes(
  fluid: Viewed,
  whole: WholeCoefficients,
): () => Record<keyof typeof FLUXES, Float64Array> {
  const { grid, radius } = fluid.core.sphere;
  const [advect, degrees, { now }] = [selfAdvection(fluid), grid.truncation + 1, fluid.equations.flow.vorticity];
  return () => {
    const [energy, enstrophy] = [new Float64Array(now.count * degrees), new Float64Array(now.count * degrees)];
    for (let k = 0; k < now.count; k++) {
      const tendency = whole.gather(advect(now.level(k)), 0).slice();
      const gains = halfProduct(whole.gather(now, k), tendency, grid.truncation);
      for (let n = 1, at = k * degrees + 1; n < degrees; n++, at++) {
        enstrophy[at] = enstrophy[at - 1] - 2 * gains[n];
        energy[at] = energy[at - 1] - (2 * gains[n] * radius * radius) / (n * (n + 1));
      }
    }
    fluid.refresh();
    return { energy_flux: energy, enstrophy_flux: enstrophy };
  };
}
