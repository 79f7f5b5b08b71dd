export const forcing = { orography: ({ lon, lat, time }) => 200 * Math.cos(lat) * Math.sin(lon - time / 1e5) };

export const physics = {
  surface: { sea: { units: "m s-1", initial: 1 } },
  tendencies({ u, surface }, rate) {
    rate.surface.sea += (u[0] - surface.sea) / 2e5;
    rate.u[0] -= (u[0] - surface.sea) / 5e5;
  },
};
