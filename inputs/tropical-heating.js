// A deep heating on the equator, as over a warm patch of the Pacific (after Jin and Hoskins 1995, J. Atmos. Sci. 52, 307).

const DEGREE = Math.PI / 180;

export function forcing({ parameters: { kelvin_a_day = 2, longitude = 150 } }) {
  return {
    steady: true,
    source({ lon, lat, sigma }) {
      const east = Math.atan2(Math.sin(lon - longitude * DEGREE), Math.cos(lon - longitude * DEGREE));
      const shape = Math.exp(-((east / (25 * DEGREE)) ** 2) - (lat / (10 * DEGREE)) ** 2);
      return (kelvin_a_day / 86400) * shape * Math.sin(Math.PI * sigma);
    },
  };
}
