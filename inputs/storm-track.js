// A sloping interface, as the sun would keep it, and friction in the lower layer. Heights are in metres.
const DAY = 86400;

/** The interface rises toward each pole, most steeply at 45°. */
const slope = (lat) => 3000 * Math.tanh((Math.abs(lat) - Math.PI / 4) / 0.15);

export const forcing = {
  steady: true,
  zonal: true,
  rate: ({ level }) => (level === 1 ? 1 / (15 * DAY) : 0),
  target: ({ lat }) => 5000 + slope(lat),
  drag: ({ level }) => (level === 1 ? 1 / (6 * DAY) : 0),
};
