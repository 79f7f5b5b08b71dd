// The cooling of Held and Suarez, with its warmest latitude moving through a year of 360 days.

const DAY = 86400;

export const forcing = {
  zonal: true,
  rate: ({ lat, sigma }) => (1 / 40 + (1 / 4 - 1 / 40) * Math.max(0, (sigma - 0.7) / 0.3) * Math.cos(lat) ** 4) / DAY,
  target({ lat, p, time }) {
    const summer = 20 * Math.sin(lat) * Math.sin((2 * Math.PI * time) / (360 * DAY));
    const theta = 315 - 60 * Math.sin(lat) ** 2 + summer - 10 * Math.log(p / 1e5) * Math.cos(lat) ** 2;
    return Math.max(200, theta * (p / 1e5) ** (2 / 7));
  },
};
