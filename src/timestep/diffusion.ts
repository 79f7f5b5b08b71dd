import { sum, tabulate } from "../base/arrays.js";
import { pow } from "../base/math.js";
import type { Sphere } from "../transforms/sphere.js";

/** ∇^order, with its strength as a coefficient ν in m^order/s or as a rate in 1/s at the truncation. */
export type Diffusion = { readonly order: number; readonly plain?: boolean } & (
  | { readonly nu: number }
  | { readonly rate: number }
);

/** Unless it is plain, the wind's operator has n(n+1) − 2 for n(n+1), which leaves solid-body rotation alone (BOB guide, 4.3). */
export type Damping = "wind" | "scalar" | "none";

function rateOfOne(diffusion: Diffusion, damping: Damping, n: number, truncation: number, radius: number): number {
  if (damping === "none" || n === 0) return 0;
  const eigenvalue = n * (n + 1) - (damping === "wind" && !diffusion.plain ? 2 : 0);
  const power = diffusion.order / 2;
  if ("nu" in diffusion) return diffusion.nu * pow(eigenvalue / radius ** 2, power);
  return n === 1 ? 0 : diffusion.rate * pow(eigenvalue / (truncation * (truncation + 1)), power);
}

/** By degree, the rate r at which they together damp, in 1/s. With a span τ, that of an implicit step: r/(1 + τ r). */
export function dampingRates(
  all: readonly Diffusion[],
  damping: Damping,
  { grid, radius }: Sphere,
  span = 0,
): number[] {
  return tabulate(grid.truncation + 1, (n) => {
    const rate = sum(all.map((each) => rateOfOne(each, damping, n, grid.truncation, radius)));
    return span > 0 ? rate / (1 + span * rate) : rate;
  });
}
