import type { Context, Physics } from "bob-model";

const DAY = 86400;

/** The star stands over longitude 0, and heats only the side that faces it. */
export function physics({ case: { depth }, parameters }: Context): Physics {
  const { contrast, radiative_days, drag_days, exchange } = parameters;
  return {
    outputs: { heating: { units: "m s-1", description: "mass source Q" } },
    tendencies({ lon, lat, u, v, h }, rate) {
      const equilibrium = depth * (1 + contrast * Math.max(0, Math.cos(lon) * Math.cos(lat)));
      const heating = (equilibrium - h[0]) / (radiative_days * DAY);
      // R = −v Q/h where Q > 0: fluid that rises from the deep layer brings no momentum.
      const damping = 1 / (drag_days * DAY) + (exchange * Math.max(0, heating)) / h[0];
      rate.h[0] += heating;
      rate.u[0] -= damping * u[0];
      rate.v[0] -= damping * v[0];
      rate.outputs.heating = heating;
    },
  };
}
