// The linear relations between the streamfunction, the heights and the potential vorticity of quasi-geostrophic layers.
// F is constant (Marshall and Molteni 1993, J. Atmos. Sci. 50, 1792) or f (Verkley 2009, J. Atmos. Sci. 66, 1735).

import { tabulate } from "../../../base/arrays.js";
import { sin } from "../../../base/math.js";
import type { Stack } from "../../../engine/layers.js";
import { verticalModes } from "../../../engine/vertical-modes.js";
import { DEGREE } from "../../../grid/grid.js";
import type { ByDegree, Doubles } from "../../../kernels/language.js";
import { epsilon } from "../../../legendre/recurrence.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core } from "../../fluid/core.js";
import type * as Kernels from "./qg.kernel.js";

type LayerMatrix = readonly (readonly number[])[];

/** F = constant + slope × sin φ */
interface Coriolis {
  readonly constant: number;
  readonly slope: number;
}

/** The matrix of `copies` stacks that are not coupled: block diagonal. */
function repeated(block: LayerMatrix, copies: number): number[] {
  const size = block.length;
  return tabulate(size * copies, (k) =>
    tabulate(size * copies, (j) => (Math.floor(k / size) === Math.floor(j / size) ? block[k % size][j % size] : 0)),
  ).flat();
}

/** Each method works on the wavenumber in hand. */
export class Geostrophy {
  private readonly kernels: typeof Kernels;
  private readonly matrices: Record<"toModes" | "toLayers" | "toHeights" | "toSquashing" | "onGround", Doubles>;
  private readonly times: Record<"F" | "wholeF" | "f", Kernels.Multiplier>;
  private readonly factors: SpectralField;
  private readonly work: SpectralField;
  private readonly laplacian: ByDegree;
  private readonly toNextDegree: ByDegree;

  /** The model's levels are one stack, or several of one layer. */
  constructor(
    private readonly core: Core,
    stack: Stack,
    latitude?: number,
  ) {
    const { sphere, planet, levels } = core;
    const { arena, operators, grid } = sphere;
    const { depths, gravities } = stack;
    const { squaredSpeeds, toModes, toLayers } = verticalModes(stack);
    const store = (block: LayerMatrix): Doubles => arena.storeDoubles(repeated(block, levels.count / depths.length));
    const byLayers = (entry: (k: number, j: number) => number): Doubles =>
      store(depths.map((_, k) => depths.map((_, j) => entry(k, j))));
    this.kernels = arena.kernels();
    this.matrices = {
      toModes: store(toModes.map((row) => row.map((x) => -x))),
      toLayers: store(toLayers),
      toHeights: byLayers((k, j) => (Number(j === k) - Number(j === k - 1)) / gravities[k]),
      toSquashing: byLayers((k, j) => (Number(j === k + 1) - Number(j === k)) / depths[k]),
      onGround: arena.storeDoubles(
        levels.map((k) => ((k + 1) % depths.length === 0 ? 1 / (planet.gravity * depths[k % depths.length]) : 0)),
      ),
    };
    const f = { constant: 0, slope: 2 * planet.rotation };
    const coriolis = latitude === undefined ? f : { constant: f.slope * sin(latitude * DEGREE), slope: 0 };
    this.times = { F: this.multiplier(coriolis, 0), wholeF: this.multiplier(coriolis, 1), f: this.multiplier(f, 0) };
    this.work = sphere.newField(levels.count, false);
    this.laplacian = operators.byDegree((n) => -operators.negativeLaplacian[n]);
    this.toNextDegree = operators.byDegree(() => 1, grid.truncation + 1);
    this.factors = sphere.newField(levels.count);
    for (const wave of sphere.wavenumbers)
      for (let k = 0; k < levels.count; k++) this.factorise(wave, k, coriolis, squaredSpeeds[k % depths.length]);
  }

  /** Inverts ζ + s for ψ. */
  streamfunction(wave: Wavenumber, out: SpectralField, anomaly: SpectralField, factors?: ByDegree): void {
    const { operators, grid } = this.core.sphere;
    operators.mixLevels(wave, this.work, anomaly, this.matrices.toModes);
    this.kernels.solveBanded(this.work, this.factors, grid.truncation, wave);
    operators.mixLevels(wave, out, this.work, this.matrices.toLayers, factors);
  }

  vorticity(wave: Wavenumber, out: SpectralField, anomaly: SpectralField): void {
    this.streamfunction(wave, out, anomaly, this.laplacian);
  }

  /** Sets `out` to h′ in metres, from M′ = F ψ. It reaches degree T + 1, and may be ψ itself. */
  displacement(wave: Wavenumber, out: SpectralField, psi: SpectralField): void {
    const { operators } = this.core.sphere;
    operators.clear(wave, this.work);
    this.kernels.addMultiplied(this.work, psi, 1, this.times.wholeF, wave);
    operators.mixLevels(wave, out, this.work, this.matrices.toHeights, this.toNextDegree);
  }

  /** Adds `scale` × −F d′/H, for the tops' displacements. */
  addStretching(wave: Wavenumber, out: SpectralField, displacement: SpectralField, scale: number): void {
    this.core.sphere.operators.mixLevels(wave, this.work, displacement, this.matrices.toSquashing, this.toNextDegree);
    this.kernels.addMultiplied(out, this.work, scale, this.times.F, wave);
  }

  /** Adds `scale` × f h_s/H to the lowest layer, for the geopotential of a ground. */
  addGround(wave: Wavenumber, out: SpectralField, ground: SpectralField, scale: number): void {
    this.core.sphere.operators.mixLevels(wave, this.work, ground, this.matrices.onGround);
    this.kernels.addMultiplied(out, this.work, scale, this.times.f, wave);
  }

  /** The product is kept to `beyond` degrees past the truncation. */
  private multiplier({ constant, slope }: Coriolis, beyond: number): Kernels.Multiplier {
    const { operators, grid } = this.core.sphere;
    return {
      here: operators.byDegree(() => constant),
      below: operators.byDegree(() => slope, grid.truncation + beyond),
      above: operators.byDegree(() => slope),
    };
  }

  /** L + F²/c², with the Galerkin matrix of sin² φ. Without any F the global mean of ψ is free, and is left at zero. */
  private factorise(wave: Wavenumber, mode: number, { constant, slope }: Coriolis, squaredSpeed: number): void {
    const { operators, grid } = this.core.sphere;
    const { values } = this.factors.table;
    const scaled = (n: number): number => slope * epsilon(wave.m, n);
    for (let n = wave.m; n <= grid.truncation; n++) {
      const at = this.factors.indexOf(wave, n, mode);
      const offDiagonal = n >= wave.m + 2 ? (scaled(n - 1) * scaled(n)) / squaredSpeed : 0;
      const link = offDiagonal && offDiagonal * values[at - 2];
      const squared = constant ** 2 + scaled(n) ** 2 + scaled(n + 1) ** 2;
      const pivot = operators.negativeLaplacian[n] + squared / squaredSpeed - link * offDiagonal;
      values[at] = pivot && 1 / pivot;
      values[at + wave.length] = link;
    }
  }
}
