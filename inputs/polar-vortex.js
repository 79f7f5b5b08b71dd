const DEGREE = Math.PI / 180;

/** A polar-night jet of about 55 m/s at 57°N, on a gentle westerly flow. */
export const initial = {
  u: ({ lat }) => Math.cos(lat) * (10 + 90 * Math.exp(-(((lat - 62 * DEGREE) / (18 * DEGREE)) ** 2))),
};
