export const forcing = { steady: true, source: ({ lon, lat, sigma }) => 2e-5 * sigma * Math.cos(lat) ** 4 * Math.sin(lon) };
