// The dry primitive equations on pressure levels (BOB guide, sections 2a(ii) and 2c; Saravanan 1992).

import { sum } from "../../../base/arrays.js";
import { pow } from "../../../base/math.js";
import type { Levels } from "../../../grid/levels.js";
import type { Planet } from "../../../grid/planet.js";
import type { Doubles } from "../../../kernels/language.js";
import type { Band } from "../../../transforms/band.js";
import type { SpectralField, Wavenumber } from "../../../transforms/spectral-field.js";
import type { Core, EquationSet, MassVariable, PressureForce } from "../../fluid/equation-set.js";
import type { Recipes } from "../../fluid/view.js";
import type { Positive } from "../../fluid/vitals.js";
import { Columns } from "../columns/columns.js";
import { GravityWaves } from "../columns/gravity-waves.js";
import type { PressureLayer } from "../columns/rows.js";
import { TEMPERATURE } from "../columns/shared.js";
import { pressureLevelFields } from "./fields.js";
import type * as Kernels from "./primitive.kernel.js";

/** ζ = T/θ on each level. */
function exner(levels: Levels, planet: Planet): number[] {
  return levels.map((k) => pow(levels.full(k) / planet.pressure, planet.kappa));
}

/** G: θ to the geopotential less its vertical mean, from Φ(k+1) − Φ(k) = −c_p Δζ θ̄ (2.11, 2.14, 2.17). */
function hydrostaticMatrix(levels: Levels, planet: Planet): number[][] {
  const zeta = exner(levels, planet);
  const heatCapacity = planet.gasConstant / planet.kappa;
  /** The weight in Φ(k) of either θ beside the half level under layer j. */
  const across = (k: number, j: number): number => {
    if (j < 0 || j >= levels.count - 1) return 0;
    const share = levels.half(j + 1) / levels.surface - (j < k ? 0 : 1);
    return (-heatCapacity * (zeta[j + 1] - zeta[j]) * share) / 2;
  };
  return levels.map((k) => levels.map((j) => across(k, j - 1) + across(k, j)));
}

/** H: δ to the vertical advection of the reference θ (2.16, 4.2). */
function stabilityMatrix(levels: Levels, reference: readonly number[]): number[][] {
  /** ω θ̂ at the half level under layer k, for a unit divergence in layer j. */
  const lift = (k: number, j: number): number =>
    j <= k && k < levels.count - 1 ? (-levels.thickness(j) * (reference[k + 1] - reference[k])) / 2 : 0;
  return levels.map((k) => levels.map((j) => (lift(k - 1, j) + lift(k, j)) / levels.thickness(k)));
}

/** With ω = 0 at the top and at the fixed surface pressure, the column has no net divergence and no external mode. */
export class Primitive extends Columns implements EquationSet {
  readonly fields: Recipes;
  readonly exner: readonly number[];
  readonly mass: MassVariable & { pressureForce: PressureForce };
  readonly positives: readonly Positive[];
  /** The column mean of the last explicit tendency of δ, which the column-mean geopotential cancels. */
  readonly columnMean: SpectralField;
  protected readonly gravityWaves: GravityWaves;
  private readonly massShares: Doubles;
  private readonly layers: PressureLayer[];
  private readonly kernels: typeof Kernels;

  constructor(core: Core, referenceTemperature: number) {
    const { levels, planet, sphere } = core;
    const zeta = exner(levels, planet);
    super(
      core,
      "theta",
      referenceTemperature,
      zeta.map((value) => referenceTemperature / value),
    );
    const geopotentialMatrix = hydrostaticMatrix(levels, planet);
    const thicknesses = levels.map((k) => levels.thickness(k));
    this.gravityWaves = new GravityWaves(
      sphere,
      this.flow.divergence,
      this.thermal,
      geopotentialMatrix,
      stabilityMatrix(levels, this.reference),
    );
    this.massShares = sphere.arena.storeDoubles(thicknesses.map((thickness) => thickness / sum(thicknesses)));
    this.layers = thicknesses.map((thickness, k) => ({ thickness, open: k < levels.count - 1 ? 1 : 0 }));
    this.kernels = sphere.arena.kernels();
    this.exner = zeta;
    this.fields = pressureLevelFields(this, core);
    this.columnMean = sphere.newField(1);
    this.positives = [this.temperature(zeta)];
    this.mass = {
      variable: this.thermal,
      field: TEMPERATURE,
      scale: zeta.map((value) => 1 / value),
      source: () => this.source,
      pressureForce: { coupled: this.thermal, geopotentialMatrix },
    };
  }

  constrain(wave: Wavenumber): void {
    this.removeColumnMean(wave, this.flow.divergence.now);
  }

  multiply(band: Band, k: number): void {
    this.kernels.primitiveProducts(
      this.flow.onLevel(k),
      this.thermalRows(k),
      this.verticalFlux[k],
      this.layers[k],
      band,
    );
  }

  /** Runs after the forcings, whose column mean the lid cancels too. */
  closeTendencies(wave: Wavenumber): void {
    this.removeColumnMean(wave, this.flow.divergence.next);
  }

  private removeColumnMean(wave: Wavenumber, field: SpectralField): void {
    const { operators } = this.core.sphere;
    operators.sumLevels(wave, this.columnMean, field, this.massShares);
    operators.add(wave, field, this.columnMean, -1);
  }
}
