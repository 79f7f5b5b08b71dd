// A ring of high potential vorticity around the winter pole, after Seviour, Waugh and Scott (2017, J. Atmos. Sci. 74, 1533).
const DEGREE = Math.PI / 180;

const northOf = (edge, lat) => (1 + Math.tanh((lat / DEGREE - edge) / 1.5)) / 2;

export const initial = ({ planet, case: { depth }, parameters: { ring, core, south } }) => ({
  pv({ lat }) {
    const [inRing, inCore] = [northOf(60, lat) - northOf(70, lat), northOf(70, lat)];
    const share = (lat < 0 ? south : 1) * Math.sin(lat) * (1 - inRing - inCore) + ring * inRing + core * inCore;
    return (2 * planet.rotation * share) / depth;
  },
});
