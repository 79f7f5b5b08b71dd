// The transforms alone, on whole arrays, as the library offers them.

import { tabulate } from "../base/arrays.js";
import { badInput } from "../base/errors.js";
import { singleRank } from "../decomp/communicator.js";
import { coefficientCount, coefficientIndex, createGrid, MAX_TRUNCATION, MIN_TRUNCATION } from "../grid/grid.js";
import { PLANETS } from "../grid/planet.js";
import { NodeArena } from "../kernels/node-arena.js";
import type { Band } from "../transforms/band.js";
import type { Channel } from "../transforms/channel.js";
import { Pipeline } from "../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../transforms/spectral-field.js";
import { Sphere } from "../transforms/sphere.js";
import { WholeCoefficients } from "../transforms/whole-coefficients.js";

export interface Coordinates {
  /** Radians, north to south. */
  readonly latitudes: readonly number[];
  /** Radians, east from 0. */
  readonly longitudes: readonly number[];
  /** Each latitude's share of the globe; they sum to 1. */
  readonly weights: readonly number[];
}

/**
 * A field is an array [latitude][longitude]. A spectrum holds (real, imaginary) pairs c(m,n), m outer and n inner,
 * for the field Σ c(0,n) P(0,n) + 2 Re Σ c(m,n) P(m,n) exp(imλ), with ∫P² dμ = 1 and no Condon-Shortley sign.
 */
export interface Transform extends Coordinates {
  readonly truncation: number;
  /** Where a spectrum has the real part of c(m,n); the imaginary part follows. */
  index(m: number, n: number): number;
  toSpectral(field: ArrayLike<number>): Float64Array;
  toGrid(spectrum: ArrayLike<number>): Float64Array;
  /** The spectra of a wind's relative vorticity and divergence. */
  vorticityDivergence(u: ArrayLike<number>, v: ArrayLike<number>): { vor: Float64Array; div: Float64Array };
  /** The wind of those spectra. */
  wind(vor: ArrayLike<number>, div: ArrayLike<number>): { u: Float64Array; v: Float64Array };
}

type Apply = (wave: Wavenumber, out: SpectralField[], x: SpectralField[]) => void;

function checkLength(arrays: ArrayLike<number>[], length: number, what: string): void {
  const wrong = arrays.find((array) => array.length !== length);
  if (wrong) badInput(`a ${what} of this truncation has ${length} numbers, not ${wrong.length}.`);
}

/** Both directions for a scalar or a vector, whose components travel times or over cos φ. */
class Route {
  private readonly pipeline: Pipeline;
  private readonly stored: SpectralField[];
  private readonly outward: Channel[];
  private readonly inward: Channel[];

  constructor(
    private readonly sphere: Sphere,
    private readonly whole: WholeCoefficients,
    components: 1 | 2,
  ) {
    this.pipeline = new Pipeline(sphere, 1);
    this.outward = tabulate(components, () => this.pipeline.toGrid());
    this.inward = tabulate(components, () => this.pipeline.fromGrid());
    this.stored = tabulate(components, () => sphere.newField(1));
    this.pipeline.allocate();
  }

  toSpectral(fields: ArrayLike<number>[], apply: Apply): Float64Array[] {
    const { nlon, nlat } = this.sphere.grid;
    checkLength(fields, nlon * nlat, "field");
    const multiply = (band: Band): void => {
      for (const [
        c,
        {
          rows: [row],
        },
      ] of this.inward.entries())
        for (let i = 0; i < row.length; i++) row[i] = fields[c][this.place(band, i)] / this.metric(band, i);
    };
    this.pipeline.gridPass({ multiply });
    this.pipeline.spectralPass((wave) => apply(wave, this.stored, this.inward));
    return this.stored.map((field) => this.whole.gather(field, 0).slice());
  }

  toGrid(spectra: ArrayLike<number>[], apply: Apply): Float64Array[] {
    const { nlon, nlat, truncation } = this.sphere.grid;
    checkLength(spectra, 2 * coefficientCount(truncation), "spectrum");
    // A real field has no imaginary part at m = 0.
    const real = (value: number, i: number): number => (i % 2 === 1 && i < 2 * truncation + 2 ? 0 : value);
    for (const [c, spectrum] of spectra.entries())
      this.whole.scatter(this.stored[c], 0, Float64Array.from(spectrum, real));
    this.pipeline.synthesise((wave) => apply(wave, this.outward, this.stored));
    return this.outward.map((channel) => {
      const field = new Float64Array(nlon * nlat);
      for (const band of this.sphere.bands) {
        const row = this.pipeline.load(band, channel, 0);
        for (let i = 0; i < row.length; i++) field[this.place(band, i)] = row[i] / this.metric(band, i);
      }
      return field;
    });
  }

  private metric(band: Band, point: number): number {
    return this.stored.length === 2 ? band.latitudeAt(point).ring.cosLat : 1;
  }

  private place(band: Band, point: number): number {
    return band.latitudeAt(point).index * this.sphere.grid.nlon + band.longitudeAt(point);
  }
}

/** The radius, in metres, matters only to the wind. */
export function createTransform(truncation: number, radius: number = PLANETS.earth.radius): Transform {
  if (!Number.isInteger(truncation) || truncation < MIN_TRUNCATION || truncation > MAX_TRUNCATION) {
    badInput(`the truncation must be a whole number from ${MIN_TRUNCATION} to ${MAX_TRUNCATION}, not ${truncation}.`);
  }
  if (!(radius > 0)) badInput(`the radius must be a positive number of metres, not ${radius}.`);
  const sphere = new Sphere(singleRank(new NodeArena()), createGrid(truncation), radius);
  const { operators, grid } = sphere;
  const whole = new WholeCoefficients(sphere);
  const routes: Route[] = [];
  const route = (components: 1 | 2): Route => (routes[components] ??= new Route(sphere, whole, components));
  const copy: Apply = (wave, [out], [x]) => operators.copy(wave, out, x);
  const curl: Apply = (wave, [vorticity, divergence], [east, north]) =>
    operators.curlAndDivergence(wave, { vorticity, divergence }, { east, north });
  const wind: Apply = (wave, [east, north], [vorticity, divergence]) =>
    operators.wind(wave, { east, north }, { vorticity, divergence });
  return {
    truncation,
    latitudes: grid.latitudes,
    longitudes: grid.longitudes,
    weights: grid.areas,
    index: (m, n) =>
      m >= 0 && m <= n && n <= truncation
        ? 2 * coefficientIndex(truncation, m, n)
        : badInput(`T${truncation} has no coefficient with m = ${m}, n = ${n}.`),
    toSpectral: (field) => route(1).toSpectral([field], copy)[0],
    toGrid: (spectrum) => route(1).toGrid([spectrum], copy)[0],
    vorticityDivergence(u, v) {
      const [vor, div] = route(2).toSpectral([u, v], curl);
      return { vor, div };
    },
    wind(vor, div) {
      const [u, v] = route(2).toGrid([vor, div], wind);
      return { u, v };
    },
  };
}
