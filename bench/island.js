// A round island in the middle of a plane, a sixth of it across.

export const initial = ({ domain: { size, depth } }) => ({
  depth: ({ x, y }) => (Math.hypot(x / size[0] - 0.5, y / size[1] - 0.5) < 1 / 12 ? 0 : depth),
});
