// The transforms alone, on whole arrays, as the library offers them.

import { badInput } from "../base/errors.js";
import { singleRank } from "../decomp/communicator.js";
import {
  coefficientCount,
  coefficientIndex,
  createGrid,
  MAX_TRUNCATION,
  MIN_TRUNCATION,
  type Ring,
} from "../grid/grid.js";
import { PLANETS } from "../grid/planet.js";
import { Arena } from "../wasm/arena.js";
import { type Channel, Pipeline } from "./pipeline.js";
import type { SpectralField, Wavenumber } from "./spectral.js";
import { WholeSpectrum } from "./spectrum.js";
import { Sphere } from "./sphere.js";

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

type Apply = (wave: Wavenumber, out: SpectralField, x: SpectralField) => void;

function checkLength(arrays: ArrayLike<number>[], length: number, what: string): void {
  const wrong = arrays.find((array) => array.length !== length);
  if (wrong) badInput(`a ${what} of this truncation has ${length} numbers, not ${wrong.length}.`);
}

/** Both directions for a scalar (one column) or a vector (two), whose components travel times or over cos φ. */
class Route {
  private readonly pipeline: Pipeline;
  private readonly stored: SpectralField;
  private readonly outward: Channel;
  private readonly inward: Channel;

  constructor(
    private readonly sphere: Sphere,
    private readonly whole: WholeSpectrum,
    private readonly columns: 1 | 2,
  ) {
    this.pipeline = new Pipeline(sphere);
    this.outward = this.pipeline.toGrid(columns);
    this.inward = this.pipeline.fromGrid(columns);
    this.stored = sphere.newField(columns);
    this.pipeline.allocate();
  }

  toSpectral(fields: ArrayLike<number>[], apply: Apply): Float64Array[] {
    const { nlon, nlat } = this.sphere.grid;
    const rows = this.sphere.viewRows(this.inward.rows, this.columns);
    checkLength(fields, nlon * nlat, "field");
    this.pipeline.gridPass((ring) => {
      for (const [k, row] of rows.entries())
        for (let i = 0; i < row.length; i++) row[i] = fields[k][this.place(ring, i)] / this.metric(ring);
    });
    this.pipeline.spectralPass((wave) => apply(wave, this.stored, this.inward));
    return fields.map((_, k) => this.whole.gather(this.stored, k).slice());
  }

  toGrid(spectra: ArrayLike<number>[], apply: Apply): Float64Array[] {
    const { nlon, nlat, truncation } = this.sphere.grid;
    const rows = this.sphere.viewRows(this.outward.rows, this.columns);
    const fields = spectra.map(() => new Float64Array(nlon * nlat));
    checkLength(spectra, 2 * coefficientCount(truncation), "spectrum");
    for (const [k, spectrum] of spectra.entries()) {
      // A real field has no imaginary part at m = 0.
      this.whole.scatter(
        this.stored,
        k,
        Float64Array.from(spectrum, (value, i) => (i % 2 === 1 && i < 2 * truncation + 2 ? 0 : value)),
      );
    }
    this.pipeline.synthesise((wave) => apply(wave, this.outward, this.stored));
    for (const ring of this.sphere.rings) {
      this.pipeline.loadRows(ring, this.outward);
      for (const [k, row] of rows.entries())
        for (let i = 0; i < row.length; i++) fields[k][this.place(ring, i)] = row[i] / this.metric(ring);
    }
    return fields;
  }

  private metric(ring: Ring): number {
    return this.columns === 2 ? ring.cosLat : 1;
  }

  private place(ring: Ring, index: number): number {
    const { nlon, nlat } = this.sphere.grid;
    return (index & 1 ? nlat - 1 - ring.index : ring.index) * nlon + (index >> 1);
  }
}

/** The radius, in metres, matters only to the wind. */
export function createTransform(truncation: number, radius: number = PLANETS.earth.radius): Transform {
  if (!Number.isInteger(truncation) || truncation < MIN_TRUNCATION || truncation > MAX_TRUNCATION) {
    badInput(`the truncation must be a whole number from ${MIN_TRUNCATION} to ${MAX_TRUNCATION}, not ${truncation}.`);
  }
  if (!(radius > 0)) badInput(`the radius must be a positive number of metres, not ${radius}.`);
  const sphere = new Sphere(singleRank(new Arena()), createGrid(truncation), radius);
  const { operators, grid } = sphere;
  const whole = new WholeSpectrum(sphere);
  const routes: Route[] = [];
  const route = (columns: 1 | 2): Route => (routes[columns] ??= new Route(sphere, whole, columns));
  const copy = operators.copy.bind(operators);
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
      const [vor, div] = route(2).toSpectral([u, v], operators.curlAndDivergence.bind(operators));
      return { vor, div };
    },
    wind(vor, div) {
      const [u, v] = route(2).toGrid([vor, div], operators.wind.bind(operators));
      return { u, v };
    },
  };
}
