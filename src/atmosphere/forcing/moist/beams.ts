// The radiation of a band's columns: sunlight down, and each longwave band down and back up.

import { log } from "../../../base/math.js";
import type { Row } from "../../../kernels/language.js";
import type { Kinds } from "../../../settings/kinds.js";
import { idleWhen, type Traits, type ValuesOf } from "../../../settings/traits.js";
import type * as Arithmetic from "../../fluid/arithmetic.kernel.js";
import type { CommonSettings } from "../../settings/common.js";
import { isEnabled } from "../component.js";
import type { BandContext, Moment } from "../physics/band-physics.js";
import { isTiled } from "../surface/makeup.js";
import type * as Optics from "./optics.kernel.js";
import type * as Kernels from "./radiation.kernel.js";
import { airColumn, rowsNamed, SOLAR_CONSTANT, surfaceTemperature } from "./shared.js";

/** Each scheme's longwave bands, with their shares of σT⁴. */
const BANDS = {
  frierson: { longwave: 1 },
  byrne: { longwave: 1 },
  geen: { longwave: 0.6268, window: 0.3732 },
};

function onlyIn(...schemes: string[]): Traits {
  return idleWhen(
    ({ beside }) =>
      !schemes.includes(String(beside("scheme"))) &&
      `the scheme ${beside("scheme")} does not use it. Leave it out, or give forcing.radiation.scheme = ${schemes.map((each) => `"${each}"`).join(" or ")}.`,
  );
}

const WITHOUT_SUN = idleWhen(
  ({ value }) => !!value("forcing.sun.enabled") && "forcing.sun gives the sunlight. Leave out one of them.",
);

export const radiationSettings = ({ nonNegative, positive, number, interval, oneOf }: Kinds) => ({
  scheme: oneOf(Object.keys(BANDS) as [keyof typeof BANDS])
    .default("frierson")
    .describe("fixed optical depths, or ones that follow the humidity and co2, in one band or two"),
  co2: positive.max(1e6).default(360).describe("ppm").meta(onlyIn("geen", "byrne")),
  optical_depth: nonNegative.default(1).describe("multiplies the longwave optical depth, as a greenhouse gas would"),
  equator_depth: nonNegative.default(6).describe("that depth at the equator's surface").meta(onlyIn("frierson")),
  pole_depth: nonNegative.default(1.5).describe("and at the poles'").meta(onlyIn("frierson")),
  linear_share: nonNegative
    .max(1)
    .default(0.1)
    .describe("its share that is linear in pressure; the rest goes as the fourth power")
    .meta(onlyIn("frierson")),
  solar_constant: nonNegative.default(SOLAR_CONSTANT).describe("W/m²; the global mean of sunlight is a quarter of it"),
  solar_contrast: number
    .min(-4)
    .max(2)
    .default(1.4)
    .describe("sunlight goes as 1 + this × (1 − 3 sin² φ)/4")
    .meta(WITHOUT_SUN),
  absorption: nonNegative.default(0.2).describe("optical depth for sunlight").meta(onlyIn("frierson", "byrne")),
  albedo: nonNegative.max(1).default(0.31).describe("of the sea; what it reflects escapes"),
  every: interval.default("1steps").describe("how often it is computed; in between its heating is held"),
});

export type RadiationOptions = ValuesOf<typeof radiationSettings>;

/** Adds to the heating of each level, and sets the fluxes. */
export type Radiate = (heating: readonly Row[], fluxes: Kernels.Fluxes, moment: Moment) => void;

/** Returns the layers, and what sets their transmissivities on a band. */
function opticsOf(options: RadiationOptions, context: BandContext): [Optics.OpticalLayer[], (moment: Moment) => void] {
  const { sphere, planet } = context;
  const kernels = sphere.arena.kernels<typeof Optics>();
  const { air, interfaces } = context.shared(airColumn);
  const optics: Optics.Optics = {
    opacity: options.optical_depth,
    equatorDepth: options.equator_depth,
    poleDepth: options.pole_depth,
    linearShare: options.linear_share,
    absorption: options.absorption,
    pressure: 1.01325 * planet.pressure,
    carbon: log(options.co2 / 360),
  };
  const layers = air.map(({ q }, k) => ({
    q,
    top: interfaces[k].p,
    bottom: interfaces[k + 1].p,
    passes: rowsNamed(sphere, "longwave", "window", "sunlight"),
  }));
  const [above] = sphere.newRows(1);
  const setLayer = {
    frierson: (layer, { band }) => kernels.friersonOptics(layer, optics, band.sine),
    byrne: (layer) => kernels.byrneOptics(layer, optics),
    geen: (layer) => kernels.geenOptics(layer, optics, above, interfaces[air.length].p),
  } satisfies Record<string, (layer: Optics.OpticalLayer, moment: Moment) => void>;
  const setAll = (moment: Moment): void => {
    kernels.fillRow(above, 0);
    for (const layer of layers) setLayer[options.scheme](layer, moment);
  };
  return [layers, setAll];
}

export function beamsThrough(options: RadiationOptions, context: BandContext, settings: CommonSettings): Radiate {
  const isLit = isEnabled(settings, "sun");
  const { sphere, rate } = context;
  const kernels = sphere.arena.kernels<typeof Kernels & typeof Arithmetic>();
  const { gas, air } = context.shared(airColumn);
  const [layers, setOptics] = opticsOf(options, context);
  const beams = Object.entries(BANDS[options.scheme]).map(([name, share]) => ({
    share,
    flux: sphere.newRows(1)[0],
    passes: layers.map(({ passes }) => passes[name as keyof typeof passes]),
  }));
  const [annual, uniform] = sphere.newRows(2);
  const [insolation, albedo] = [
    isLit ? rate.outputs.insolation : annual,
    isTiled(settings) ? rate.outputs.surface_albedo : uniform.fill(options.albedo),
  ];
  const [surface, { heatCapacity }] = [surfaceTemperature(context), gas];
  return (heating, fluxes, moment) => {
    setOptics(moment);
    if (!isLit)
      kernels.annualSunlight(annual, options.solar_constant / 4, options.solar_contrast / 4, moment.band.sine);
    kernels.scaleRow(fluxes.sunlight, insolation, 1, 0);
    for (let k = 0; k < air.length; k++)
      kernels.absorbSunlight(heating[k], fluxes.sunlight, layers[k].passes.sunlight, air[k], heatCapacity);
    kernels.reflect(fluxes, insolation, albedo, surface);
    for (const beam of beams) {
      kernels.fillRow(beam.flux, 0);
      for (let k = 0; k < air.length; k++)
        kernels.radiateThrough(heating[k], beam, beam.passes[k], air[k], heatCapacity);
      kernels.addScaled(fluxes.down, beam.flux, 1);
      kernels.scaleRow(beam.flux, fluxes.up, beam.share, 0);
      for (let k = air.length - 1; k >= 0; k--)
        kernels.radiateThrough(heating[k], beam, beam.passes[k], air[k], heatCapacity);
      kernels.addScaled(fluxes.outgoing, beam.flux, 1);
    }
  };
}
