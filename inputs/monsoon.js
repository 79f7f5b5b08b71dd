// A square continent in the northern subtropics.

const DEGREE = Math.PI / 180;

export const initial = ({ parameters: { south, north, width } }) => ({
  land: ({ lon, lat }) =>
    lat > south * DEGREE && lat < north * DEGREE && Math.abs(lon - Math.PI) < (width / 2) * DEGREE ? 1 : 0,
});
