import type { Context, Forcing } from "bob-model";

const DAY = 86400;

/** The star stands over longitude 0, and heats only the side that faces it. */
export function forcing({ case: { depth }, parameters }: Context): Forcing {
  return {
    steady: true,
    target: ({ lon, lat }) => depth * (1 + parameters.contrast * Math.max(0, Math.cos(lon) * Math.cos(lat))),
    rate: () => 1 / (parameters.radiative_days * DAY),
    drag: () => 1 / (parameters.drag_days * DAY),
  };
}
