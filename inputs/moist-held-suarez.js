// The moist Held-Suarez test of Thatcher and Jablonowski (2016, Geosci. Model Dev. 9, 1263), after Reed and
// Jablonowski (2012). Each stage sees the result of the one before, and the rates are the whole change over the span.

const [DAY, G, R, RV, KAPPA, L] = [86400, 9.8, 287.04, 461.5, 2 / 7, 2.5e6];
const [CP, EPSILON] = [R / KAPPA, R / RV];

const saturation = (temp, p) => (EPSILON * 610.78 * Math.exp((L / RV) * (1 / 273.16 - 1 / temp))) / p;
const virtual = (temp, q) => temp * (1 + (1 / EPSILON - 1) * q);
const massOf = ({ pHalf }, k) => (pHalf[k + 1] - pHalf[k]) / G;

/** Returns the rain, kg/m²/s. */
function condense(column, temp, q) {
  let rain = 0;
  for (let k = 0; k < q.length; k++) {
    const saturated = saturation(temp[k], column.p[k]);
    const excess = Math.max(0, q[k] - saturated) / (1 + (L * L * saturated) / (CP * RV * temp[k] ** 2));
    q[k] -= excess;
    temp[k] += (L / CP) * excess;
    rain += (massOf(column, k) * excess) / column.span;
  }
  return rain;
}

/** With a sea of fixed temperature. Returns the evaporation, and the diffusivity that the mixing then uses. */
function exchange(column, temp, q) {
  const { lat, ps, pHalf, u, v, span } = column;
  const k = q.length - 1;
  const sea = 271 + 29 * Math.exp(-0.5 * (lat / ((26 * Math.PI) / 180)) ** 2);
  const height = ((R * virtual(temp[k], q[k])) / (2 * G)) * Math.log(ps / pHalf[k]);
  const velocity = 0.0044 * Math.sqrt(u[k] ** 2 + v[k] ** 2);
  const share = 1 - 1 / (1 + (velocity * span) / height);
  const gain = share * (saturation(sea, ps) - q[k]);
  temp[k] += share * (sea - temp[k]);
  q[k] += gain;
  return { evaporation: (massOf(column, k) * gain) / span, diffusivity: velocity * height };
}

/** A backward step of diffusion, with a conductance under each layer but the lowest. */
function mix(column, x, conductance) {
  const coupling = new Float64Array(x.length);
  for (let k = 0; k < x.length; k++) {
    const [inertia, above] = [massOf(column, k) / column.span, k > 0 ? conductance[k - 1] : 0];
    const yielding = 1 / (inertia + conductance[k] + (k > 0 ? above * (1 - coupling[k - 1]) : 0));
    coupling[k] = conductance[k] * yielding;
    x[k] = (inertia * x[k] + (k > 0 ? above * x[k - 1] : 0)) * yielding;
  }
  for (let k = x.length - 2; k >= 0; k--) x[k] += coupling[k] * x[k + 1];
}

function mixBoundaryLayer(column, temp, tracers, diffusivity) {
  const { p, pHalf, exner } = column;
  const q = tracers.humidity;
  const conductance = new Float64Array(q.length);
  for (let k = 0; k + 1 < q.length; k++) {
    const density = (2 * pHalf[k + 1]) / (R * (virtual(temp[k], q[k]) + virtual(temp[k + 1], q[k + 1])));
    const taper = Math.exp(-((Math.max(0, 85000 - pHalf[k + 1]) / 1e4) ** 2));
    conductance[k] = (G * density ** 2 * diffusivity * taper) / (p[k + 1] - p[k]);
  }
  for (let k = 0; k < q.length; k++) temp[k] /= exner[k];
  for (const x of [temp, ...Object.values(tracers)]) mix(column, x, conductance);
  for (let k = 0; k < q.length; k++) temp[k] *= exner[k];
}

const flux = (description) => ({ units: "kg m-2 s-1", description, average: true });

export const physics = {
  outputs: { precipitation: flux("precipitation"), evaporation: flux("evaporation") },
  tendencies(column, rate) {
    const { lat, ps, p, logP, exner, u, v, span } = column;
    const tracers = Object.fromEntries(Object.entries(column.tracers).map(([name, values]) => [name, values.slice()]));
    const [temp, q] = [column.temp.slice(), tracers.humidity];
    rate.outputs.precipitation = condense(column, temp, q);
    const { evaporation, diffusivity } = exchange(column, temp, q);
    rate.outputs.evaporation = evaporation;
    mixBoundaryLayer(column, temp, tracers, diffusivity);
    const cos2 = Math.cos(lat) ** 2;
    for (let k = 0; k < q.length; k++) {
      const friction = Math.max(0, (p[k] / ps - 0.7) / 0.3);
      const target = Math.max(200, (294 - 65 * (1 - cos2) - 10 * cos2 * logP[k]) * exner[k]);
      const cooling = (1 / 40 + (1 / 4 - 1 / 40) * friction * cos2 ** 2) / DAY;
      rate.temp[k] += (temp[k] - column.temp[k]) / span + cooling * (target - temp[k]);
      rate.u[k] -= (friction / DAY) * u[k];
      rate.v[k] -= (friction / DAY) * v[k];
    }
    for (const [name, values] of Object.entries(tracers))
      for (let k = 0; k < q.length; k++) rate.tracers[name][k] += (values[k] - column.tracers[name][k]) / span;
  },
};
