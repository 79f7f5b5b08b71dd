// What a disturbance may be made of, from fields on the grid: the state as `set` takes it, a steady source, and the ground.

import type { Shadows } from "../../derivatives/shadows.js";
import type { Row } from "../../kernels/language.js";
import type { Band } from "../../transforms/band.js";
import type { Channel, Extent } from "../../transforms/channel.js";
import { Pipeline } from "../../transforms/pipeline.js";
import type { SpectralField, Wavenumber } from "../../transforms/spectral-field.js";
import type { Term } from "../fluid/equation-set.js";
import type { Fluid } from "../fluid/fluid.js";
import { GridView } from "../fluid/view.js";
import { ShadowedField } from "./shadowed-field.js";

/** A source of the mass field: of temperature in K/s, or of height in m/s. */
export const HEATING = "heating";

interface ControlRule {
  readonly extent: Extent;
  /** From the field to what is analysed. */
  convert(out: Row, field: Row, band: Band, level: number): void;
  /** Adds the analysis to what it disturbs. */
  add(wave: Wavenumber, channel: Channel): void;
}

export class Controls {
  readonly fields: Record<string, ShadowedField>;
  readonly pipeline: Pipeline;
  /** Adds the heating, which is zero but for its shadow. */
  readonly term: Term;
  private readonly chosen: (ControlRule & { field: ShadowedField; channel: Channel })[];
  private readonly view: GridView;

  constructor(fluid: Fluid, names: readonly string[]) {
    const { sphere, levels } = fluid.core;
    const { mass } = fluid.equations;
    const pipeline = new Pipeline(sphere, levels.count);
    const heating = sphere.newField(names.includes(HEATING) ? levels.count : 0);
    this.view = new GridView(fluid);
    const offered = controlsOf(fluid, this.view, heating);
    this.chosen = names.map((name) => {
      const { extent } = offered[name];
      return {
        ...offered[name],
        field: new ShadowedField(sphere, extent === "surface" ? 1 : levels.count),
        channel: pipeline.fromGrid(extent),
      };
    });
    this.fields = Object.fromEntries(names.map((name, i) => [name, this.chosen[i].field]));
    this.term =
      mass && heating.count > 0
        ? { tendencies: (wave) => sphere.operators.add(wave, mass.variable.next, heating, 1) }
        : {};
    this.pipeline = pipeline;
    pipeline.allocate();
  }

  /** On a tape that holds the state: adds the shadows of the fields to those of what they disturb. */
  record(): void {
    const { chosen, view, pipeline } = this;
    if (chosen.length === 0) return;
    const convert = (extent: Extent, band: Band, k: number): void => {
      for (const each of chosen)
        if (each.extent === extent) each.convert(each.channel.rows[k], each.field.rowOf(band, k), band, k);
    };
    pipeline.gridPass({
      beginBand(band) {
        view.moveTo(band);
        convert("surface", band, 0);
      },
      multiply: (band, k) => convert("levels", band, k),
    });
    pipeline.analyse((wave) => {
      for (const { add, channel } of chosen) add(wave, channel);
    });
  }

  /** After an adjoint: the gradient for each field, on rank 0, with the global mean as the inner product. */
  gatherGradients(shadows: Shadows): Record<string, Float64Array> {
    const gathered = Object.entries(this.fields).map(([name, field]) => [
      name,
      field.moveTo("values", shadows).gather(),
    ]);
    for (const { field } of this.chosen) field.clear();
    return Object.fromEntries(gathered);
  }
}

function controlsOf({ core, equations }: Fluid, view: GridView, heating: SpectralField): Record<string, ControlRule> {
  const { sphere, levels, planet, ground } = core;
  const { flow, mass, surface } = equations;
  const [{ operators }, { kernels }] = [sphere, view];
  const scaled = (
    extent: Extent,
    target: SpectralField,
    scale: (level: number) => number,
    factors = operators.identity,
  ): ControlRule => ({
    extent,
    convert: (out, field, _, k) => kernels.scaleRow(out, field, scale(k), 0),
    add: (wave, channel) => operators.add(wave, target, channel, 1, factors),
  });
  const [none, vorticity, divergence] = [0, 1, 2].map(() => sphere.newField(levels.count, false));
  const windAlong = (component: "east" | "north"): ControlRule => ({
    extent: "levels",
    convert: (out, field, band) => kernels.timesZonal(out, field, band.secant),
    add(wave, channel) {
      operators.curlAndDivergence(wave, { vorticity, divergence }, { east: none, north: none, [component]: channel });
      operators.add(wave, flow.now.vorticity, vorticity, 1);
      operators.add(wave, flow.now.divergence, divergence, 1);
    },
  });
  const withoutMean = operators.byDegree((n) => Math.min(n, 1));
  const ps = view.surfacePressure();
  return {
    u: windAlong("east"),
    v: windAlong("north"),
    vor: scaled("levels", flow.now.vorticity, () => 1, withoutMean),
    div: scaled("levels", flow.now.divergence, () => 1, withoutMean),
    orography: scaled("surface", ground, () => planet.gravity),
    ...(mass && {
      [mass.variable.name]: scaled("levels", mass.variable.now, () => 1),
      [mass.field.name]: scaled("levels", mass.variable.now, (k) => mass.scale[k]),
      [HEATING]: scaled("levels", heating, (k) => mass.scale[k]),
    }),
    ...(surface && {
      ps: {
        ...scaled("surface", surface.logPressure.now, () => 1),
        convert: (out, field) => kernels.divideRows(out, field, ps()[0], 0),
      },
    }),
  };
}
