export const physics = {
  surface: { sea: { units: "K", initial: ({ lat }) => 300 - 30 * Math.sin(lat) ** 2 } },
  outputs: { flux: { units: "W m-2", average: true } },
  tendencies({ temp, surface }, rate) {
    const k = temp.length - 1;
    const flux = 12 * (surface.sea - temp[k]);
    rate.temp[k] += flux / 3e6;
    rate.surface.sea -= flux / 4e7;
    rate.outputs.flux += flux;
  },
};
