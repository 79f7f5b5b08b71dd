import type { SpectralField } from "../../transforms/spectral-field.js";
import type { WholeCoefficients } from "../../transforms/whole-coefficients.js";
import type { Viewed } from "../fluid/view.js";

export const SPECTRA = {
  ke_rotational: { units: "m2 s-2", description: "rotational kinetic energy" },
  ke_divergent: { units: "m2 s-2", description: "divergent kinetic energy" },
  enstrophy: { units: "s-2", description: "enstrophy" },
} as const;

/** Half the global mean of the product of two fields, by degree. */
export function halfProduct(a: Float64Array, b: Float64Array, truncation: number): Float64Array {
  const product = new Float64Array(truncation + 1);
  for (let m = 0, at = 0; at < a.length; m++) {
    const weight = m === 0 ? 0.25 : 0.5;
    for (let n = m; n <= truncation; n++, at += 2) product[n] += weight * (a[at] * b[at] + a[at + 1] * b[at + 1]);
  }
  return product;
}

function halfPower(whole: WholeCoefficients, field: SpectralField, truncation: number): Float64Array {
  const power = new Float64Array(field.count * (truncation + 1));
  for (let k = 0; k < field.count; k++) {
    const coefficients = whole.gather(field, k);
    power.set(halfProduct(coefficients, coefficients, truncation), k * (truncation + 1));
  }
  return power;
}

/** By level and total wavenumber; each level sums to its global mean. Right on rank 0; all ranks must ask together. */
export function measureSpectra(
  fluid: Viewed,
  whole: WholeCoefficients,
  partOf: (field: SpectralField) => SpectralField,
): Record<keyof typeof SPECTRA, Float64Array> {
  const { grid, radius } = fluid.core.sphere;
  const { flow } = fluid.equations;
  const [vorticity, divergence] = [flow.vorticity, flow.divergence].map(({ now }) => partOf(now));
  const asEnergy = (power: number, index: number): number => {
    const n = index % (grid.truncation + 1);
    return n > 0 ? (power * radius * radius) / (n * (n + 1)) : 0;
  };
  const enstrophy = halfPower(whole, vorticity, grid.truncation);
  return {
    ke_rotational: enstrophy.map(asEnergy),
    ke_divergent: halfPower(whole, divergence, grid.truncation).map(asEnergy),
    enstrophy,
  };
}
