import { tabulate } from "../base/arrays.js";
import { epsilon } from "../legendre/recurrence.js";
import { type Arena, DOUBLE, PAIR } from "../wasm/arena.js";
import type * as Kernels from "./operators.kernel.js";
import type { SpectralField, Wavenumber } from "./spectral.js";

/** The factor of im, and the weights of ε(n) c(n−1) and ε(n+1) c(n+1), as functions of the degree. */
type Stencil = Record<"zonal" | "below" | "above", (n: number) => number>;

/**
 * Derivatives and sums of spectral fields, a wavenumber at a time. They rest on
 * (1 − μ²) dP(n)/dμ = (n+1) ε(n) P(n−1) − n ε(n+1) P(n+1), so no derivative of a polynomial is ever computed.
 * A vector is one field of twice the columns, eastward then northward.
 */
export class Operators {
  /** Tables by degree for `add`: 1; L = n(n+1)/a², which is −∇²; and 1/L, with 0 at n = 0. */
  readonly identity: number;
  readonly negativeLaplacian: number;
  readonly inverseNegativeLaplacian: number;
  private readonly kernels: typeof Kernels;
  private readonly windStencils: number[];
  private readonly curlStencils: number[];
  private readonly gradientStencils: number[];

  constructor(arena: Arena, truncation: number, radius: number, wavenumbers: readonly Wavenumber[]) {
    this.kernels = arena.kernels();
    const byDegree = (value: (n: number) => number): number => arena.storeDoubles(tabulate(truncation + 1, value));
    const inverseEigenvalue = (n: number): number => (n > 0 ? 1 / (n * (n + 1)) : 0);
    this.identity = byDegree(() => 1);
    this.negativeLaplacian = byDegree((n) => (n * (n + 1)) / radius ** 2);
    this.inverseNegativeLaplacian = byDegree((n) => radius ** 2 * inverseEigenvalue(n));

    const store = (stencil: Stencil): number[] => {
      const [zonal, below, above] = [stencil.zonal, stencil.below, stencil.above].map((f) =>
        tabulate(truncation + 2, f),
      );
      return wavenumbers.map(({ m, degrees }) => {
        const table = arena.newDoubles(4 * (degrees + 1));
        for (let n = m, at = 0; at < table.length; n++, at += 4) {
          table[at] = -m * zonal[n];
          table[at + 1] = m * zonal[n];
          table[at + 2] = below[n] * epsilon(m, n);
          table[at + 3] = above[n] * epsilon(m, n + 1);
        }
        return table.byteOffset;
      });
    };
    this.windStencils = store({
      zonal: (n) => -radius * inverseEigenvalue(n),
      below: (n) => (n > 1 ? radius / n : 0),
      above: (n) => -radius / (n + 1),
    });
    this.curlStencils = store({ zonal: () => 1 / radius, below: (n) => -(n + 1) / radius, above: (n) => n / radius });
    this.gradientStencils = store({
      zonal: () => 1 / radius,
      below: (n) => -(n - 1) / radius,
      above: (n) => (n + 2) / radius,
    });
  }

  /** (u, v) cos φ, to degree T + 1, from stored (vorticity, divergence). */
  wind(wave: Wavenumber, out: SpectralField, x: SpectralField): void {
    const stencil = this.windStencils[wave.index];
    const columns = x.count / 2;
    this.kernels.applyVectorStencil(
      out.at(wave),
      out.table.stride,
      x.at(wave),
      x.table.stride,
      columns,
      wave.degrees + 1,
      stencil,
    );
  }

  /** (curl, divergence) from the analysis of a vector divided by cos φ. */
  curlAndDivergence(wave: Wavenumber, out: SpectralField, x: SpectralField): void {
    const stencil = this.curlStencils[wave.index];
    const columns = x.count / 2;
    this.kernels.applyVectorStencil(
      out.at(wave),
      out.table.stride,
      x.at(wave),
      x.table.stride,
      columns,
      wave.degrees,
      stencil,
    );
  }

  /** Minus the divergence, from the analysis of a flux divided by cos φ. */
  convergence(wave: Wavenumber, out: SpectralField, x: SpectralField): void {
    const stencil = this.curlStencils[wave.index];
    this.kernels.convergence(
      out.at(wave),
      out.table.stride,
      x.at(wave),
      x.table.stride,
      out.count,
      wave.degrees,
      stencil,
    );
  }

  /** cos φ times the gradient of a stored field, to degree T + 1. */
  gradient(wave: Wavenumber, out: SpectralField, x: SpectralField): void {
    const stencil = this.gradientStencils[wave.index];
    this.kernels.gradient(
      out.at(wave),
      out.table.stride,
      x.at(wave),
      x.table.stride,
      x.count,
      wave.degrees + 1,
      stencil,
    );
  }

  copy(wave: Wavenumber, out: SpectralField, x: SpectralField): void {
    this.kernels.copyColumns(out.at(wave), out.table.stride, x.at(wave), x.table.stride, x.count, wave.degrees);
  }

  /** Copies one column to an address, with nothing between its degrees. */
  pack(wave: Wavenumber, address: number, x: SpectralField): void {
    this.kernels.copyColumns(address, PAIR, x.at(wave), x.table.stride, 1, wave.degrees);
  }

  unpack(wave: Wavenumber, out: SpectralField, address: number): void {
    this.kernels.copyColumns(out.at(wave), out.table.stride, address, PAIR, 1, wave.degrees);
  }

  /** out += scale × factor(n) × x. An x of one column is added to every level. */
  add(wave: Wavenumber, out: SpectralField, x: SpectralField, scale: number, factors: number = this.identity): void {
    this.kernels.addColumns(
      out.at(wave),
      out.table.stride,
      x.at(wave),
      x.table.stride,
      x.count === 1 ? 0 : PAIR,
      out.count,
      wave.degrees,
      factors + wave.m * DOUBLE,
      scale,
    );
  }

  /** Zeroes a finite field. */
  clear(wave: Wavenumber, field: SpectralField): void {
    this.add(wave, field, field, -1);
  }

  /** One column: the sum over the levels of x, with the weights at that address. */
  sumLevels(wave: Wavenumber, out: SpectralField, x: SpectralField, weights: number): void {
    this.kernels.sumColumns(out.at(wave), out.table.stride, x.at(wave), x.table.stride, x.count, wave.degrees, weights);
  }
}
