// The dry primitive equations on hybrid levels, with the differences of Simmons and Burridge
// (1981, Mon. Wea. Rev. 109, 758). With δ_k = ln(p₊/p₋) and α_k = 1 − δ_k p₋/Δp between the half levels of layer k,
// and S_k the sum of ∇·(v Δp) over the layers above it:
//
//   Φ_k = Φ_s + Σ_(j>k) R T_j δ_j + R T_k α_k          (∇ln p)_k = (δ_k ∇p₋ + α_k ∇Δp) / Δp
//   (ω/p)_k = v·(∇ln p)_k − (δ_k S_k + α_k ∇·(v Δp)) / Δp          dp_s/dt = −S_K
//
// The downward mass flux at the top of layer k is b_k S_K − S_k.

import { short } from "../base/format.js";
import { exp, log } from "../base/math.js";
import type { Ring } from "../grid/grid.js";
import type { Levels } from "../grid/levels.js";
import { joined, type Variable } from "../timestep/state.js";
import type { Channel } from "../transforms/pipeline.js";
import type { Wavenumber } from "../transforms/spectral.js";
import { Columns } from "./columns.js";
import type { Core, EquationSet, MassVariable, Terrain } from "./equation-set.js";
import { GravityWaves } from "./gravity-waves.js";
import type * as Kernels from "./hybrid.kernel.js";
import { MassFixer } from "./mass-fixer.js";
import type { Positive } from "./vitals.js";

/** δ_k; 0 for a top at zero pressure, where α_k takes its limit of 1 and δ_k multiplies nothing. */
function logRatio(levels: Levels, k: number): number {
  return levels.half(k) > 0 ? log(levels.half(k + 1) / levels.half(k)) : 0;
}

function alpha(levels: Levels, k: number): number {
  return 1 - (logRatio(levels, k) * levels.half(k)) / levels.thickness(k);
}

export class Hybrid extends Columns implements EquationSet {
  readonly mass: MassVariable;
  readonly positives: readonly Positive[];
  readonly surface: { readonly logPressure: Variable; readonly pressureRow: number };
  readonly fixer: MassFixer;
  readonly logPressure: Channel;
  readonly logPressureGradient: Channel;
  protected readonly gravityWaves: GravityWaves;
  private readonly surfaceSource: Channel;
  private readonly kernels: typeof Kernels;
  /** δ_k and α_k of the reference atmosphere. */
  private readonly logRatios: number[];
  private readonly alphas: number[];
  /** Rows by half level: S, and S with the reference thicknesses. */
  private readonly outflow: number;
  private readonly linearOutflow: number;
  /** Rows by level: v·∇ln p_s, and later a tracer's mixing ratio. */
  private readonly advection: number;
  private readonly geometry: number;
  private readonly scaledFlux: number;
  private readonly geopotential: number;

  constructor(core: Core) {
    const { levels, planet, sphere, state, pipeline, referenceTemperature } = core;
    super(
      core,
      "temp",
      levels.map(() => referenceTemperature),
    );
    this.surface = { logPressure: state.add("lnps", 1, "none"), pressureRow: sphere.newRows(1) };
    this.logPressure = pipeline.toGrid(1);
    this.logPressureGradient = pipeline.toGrid(2);
    this.fixer = new MassFixer(core, this.logPressure);
    this.surfaceSource = pipeline.fromGrid(1);
    this.kernels = sphere.arena.kernels();
    this.logRatios = levels.map((k) => logRatio(levels, k));
    this.alphas = levels.map((k) => alpha(levels, k));
    this.outflow = sphere.newRows(levels.count + 1);
    this.linearOutflow = sphere.newRows(levels.count + 1);
    this.advection = sphere.newRows(levels.count);
    this.geometry = sphere.newRows(4);
    this.scaledFlux = sphere.newRows(2);
    this.geopotential = sphere.newRows(1);

    // X is the temperatures and then ln p_s. Layer j lifts layer k, and k compresses j, by the same weight.
    const weight = (k: number, j: number): number => (j > k ? this.logRatios[j] : j === k ? this.alphas[k] : 0);
    const g = levels.map((k) =>
      [...levels.map((j) => weight(k, j)), referenceTemperature].map((x) => planet.gasConstant * x),
    );
    const h = levels.map((k) =>
      levels.map(
        (j) => (planet.kappa * referenceTemperature * weight(j, k) * levels.thickness(j)) / levels.thickness(k),
      ),
    );
    h.push(levels.map((j) => levels.thickness(j) / levels.surface));
    this.gravityWaves = new GravityWaves(sphere, this.flow.divergence, g, h);
    const crossing = levels.possibleSurface(0);
    this.positives = [
      this.temperature(levels.map(() => 1)),
      {
        name:
          crossing > 0
            ? `surface pressure over the ${short(crossing)} Pa at which the levels cross`
            : "surface pressure",
        units: "Pa",
        cure: "Lower or smooth the mountains, or use sigma levels",
        channel: this.logPressure,
        value: (logPressure) => this.fixer.unit * exp(logPressure) - crossing,
      },
    ];
    this.mass = {
      variable: this.thermal,
      field: "temp",
      scale: levels.map(() => 1),
      source: () => this.source,
      coupled: joined(this.thermal, this.surface.logPressure),
      geopotentialMatrix: g,
    };
  }

  override synthesise(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    super.synthesise(wave);
    operators.copy(wave, this.logPressure, this.surface.logPressure.now);
    operators.gradient(wave, this.logPressureGradient, this.surface.logPressure.now);
  }

  multiply(ring: Ring): void {
    const { sphere, levels } = this.core;
    this.loadSurfacePressure();
    this.integrateContinuity(ring);
    sphere.arena.clear(this.geopotential, sphere.rowBytes);
    for (let k = levels.count - 1; k >= 0; k--) this.multiplyLayer(ring, k);
  }

  override tendencies(wave: Wavenumber): void {
    const { operators } = this.core.sphere;
    operators.add(wave, this.flow.energy, this.core.ground, 1);
    super.tendencies(wave);
    operators.copy(wave, this.surface.logPressure.next, this.surfaceSource);
  }

  settle(): void {
    this.fixer.fix();
  }

  terrain(): Terrain {
    const { levels } = this.core;
    const { pressureRow } = this.surface;
    const a = levels.map((k) => (levels.a[k + 1] - levels.a[k]) / levels.thickness(k));
    const b = levels.map((k) => (levels.b[k + 1] - levels.b[k]) / levels.thickness(k));
    return {
      channels: [this.logPressure],
      load: () => this.loadSurfacePressure(),
      density: (k) => [pressureRow, a[k], b[k]],
      shortfall: (k) => [pressureRow, 1 - a[k], -b[k]],
    };
  }

  private loadSurfacePressure(): void {
    const { rowBytes } = this.core.sphere;
    this.kernels.surfacePressure(this.surface.pressureRow, this.logPressure.rows, rowBytes, this.fixer.unit);
  }

  tracerSource(out: number, tracer: number): void {
    const { levels } = this.core;
    const { rowStride, rowBytes } = this.core.sphere;
    for (let k = 0; k < levels.count; k++) {
      const a = (levels.a[k + 1] - levels.a[k]) / levels.thickness(k);
      const b = (levels.b[k + 1] - levels.b[k]) / levels.thickness(k);
      const offset = k * rowStride;
      this.kernels.divideByThickness(
        this.advection + offset,
        tracer + offset,
        this.surface.pressureRow,
        rowBytes,
        a,
        b,
      );
    }
    for (let k = 0; k < levels.count; k++) this.convergeVertically(out, this.advection, k);
  }

  /** S from the top down; then the tendency of ln p_s and the vertical mass flux. */
  private integrateContinuity(ring: Ring): void {
    const { kernels, outflow, linearOutflow } = this;
    const { levels } = this.core;
    const { a, b, count } = levels;
    const { rowStride: stride, rowBytes: bytes } = this.core.sphere;
    const ps = this.surface.pressureRow;
    const gradient = this.logPressureGradient.rows;
    const secant2 = 1 / (ring.cosLat * ring.cosLat);
    const bottom = count * stride;
    for (let k = 0, at = 0; k < count; k++, at += stride) {
      const wind = this.flow.wind.rows + at;
      kernels.sumOutflow(
        outflow + at,
        linearOutflow + at,
        this.advection + at,
        wind,
        wind + bottom,
        this.divergence.rows + at,
        gradient,
        ps,
        stride,
        bytes,
        secant2,
        a[k + 1] - a[k],
        b[k + 1] - b[k],
        levels.thickness(k),
      );
    }
    kernels.surfaceTendency(
      this.surfaceSource.rows,
      outflow + bottom,
      linearOutflow + bottom,
      ps,
      bytes,
      levels.surface,
    );
    for (let k = 1; k < count; k++) {
      kernels.massFlux(this.verticalFlux + k * stride, outflow + k * stride, outflow + bottom, bytes, b[k]);
    }
  }

  /** Layers must come from the bottom up, for the geopotential. */
  private multiplyLayer(ring: Ring, k: number): void {
    const { kernels, flow, geometry, scaledFlux } = this;
    const { levels, referenceTemperature: reference } = this.core;
    const { a, b, count } = levels;
    const { gasConstant, kappa } = this.core.planet;
    const { rowStride: stride, rowBytes: bytes } = this.core.sphere;
    const at = k * stride;
    const anomaly = this.anomaly.rows + at;
    const force = flow.force.rows + at;
    const source = this.source.rows + at;
    const logRatio = this.logRatios[k];
    const alpha = this.alphas[k];

    kernels.layerGeometry(
      geometry,
      stride,
      this.surface.pressureRow,
      bytes,
      a[k],
      b[k],
      a[k + 1] - a[k],
      b[k + 1] - b[k],
    );
    kernels.scaleMassFlux(scaledFlux, this.verticalFlux + at, geometry, stride, bytes);

    flow.multiply(ring, k);
    flow.advectVertically(ring, k, scaledFlux, scaledFlux + stride, 0.5);
    kernels.addGeopotential(
      flow.energy.rows + at,
      this.geopotential,
      anomaly,
      geometry,
      stride,
      bytes,
      gasConstant,
      reference,
      logRatio,
      alpha,
    );
    const scale = gasConstant / (ring.cosLat * ring.cosLat);
    kernels.addPressureGradient(
      force,
      force + count * stride,
      anomaly,
      this.logPressureGradient.rows,
      geometry,
      stride,
      bytes,
      scale,
      reference,
    );

    flow.carry(ring, k, this.flux, this.anomaly);
    kernels.compressionHeating(
      source,
      anomaly,
      this.divergence.rows + at,
      this.advection + at,
      this.outflow + at,
      this.linearOutflow + at,
      geometry,
      stride,
      bytes,
      kappa,
      reference,
      (kappa * reference * logRatio) / levels.thickness(k),
      kappa * reference * alpha,
    );
    const up = k > 0 ? stride : 0;
    const down = k < count - 1 ? stride : 0;
    this.products.verticalAdvection(source, anomaly, up, down, scaledFlux, scaledFlux + stride, bytes, 0.5);
  }
}
