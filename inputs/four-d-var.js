// 4D-Var: recovers a start from later observations of the height alone. Run it with node.
//
// The cost is half the mean square misfit at each time. A run of the adjoint from each time gives its gradient, and the
// conjugate gradient method minimises it for the tangent-linear model. A few such rounds take in the nonlinearity.

import { createModel } from "bob-model";

const settings = { icn: "bti", res: 21, tstd: 48 };
const [TIMES, STEPS_BETWEEN] = [6, 3];
/** The size of a likely error: m/s, m/s and m. */
const SCALES = { u: 1, v: 1, h: 30 };

const model = await createModel(settings);
const areaOf = (i) => model.weights[Math.floor(i / model.longitudes.length)] / model.longitudes.length;
const each = (value) => Object.fromEntries(Object.keys(SCALES).map((name) => [name, value(name)]));
const current = () => each((name) => model.field(name));
const plus = (a, factor, b) => each((name) => a[name].map((value, i) => value + factor * b[name][i]));
const meanProduct = (a, b) => a.reduce((total, value, i) => total + areaOf(i) * value * b[i], 0);
const dot = (a, b) =>
  Object.keys(SCALES).reduce((total, name) => total + meanProduct(a[name], b[name]) / SCALES[name] ** 2, 0);
const times = Array.from({ length: TIMES }, (_, i) => (i + 1) * STEPS_BETWEEN);

function heightsFrom(start) {
  model.set(start);
  const heights = times.map(() => {
    model.step(STEPS_BETWEEN);
    return model.field("h");
  });
  model.set(start);
  return heights;
}

/** The change of the start that brings the heights fastest toward these departures. */
function pullOf(departures) {
  const parts = times.map((steps, t) =>
    model.adjoint({ h: departures[t].map((value, i) => value * areaOf(i)) }, steps),
  );
  const gradient = parts.reduce((total, part) => plus(total, 1, part));
  return each((name) => gradient[name].map((value, i) => (value * SCALES[name] ** 2) / areaOf(i)));
}

function bestChange(departures, iterations) {
  let residual = pullOf(departures);
  let [change, direction] = [plus(residual, -1, residual), residual];
  for (let i = 0; i < iterations; i++) {
    const curvature = pullOf(times.map((steps) => model.tangent(direction, steps).h));
    const before = dot(residual, residual);
    const length = before / dot(direction, curvature);
    [change, residual] = [plus(change, length, direction), plus(residual, -length, curvature)];
    direction = plus(residual, dot(residual, residual) / before, direction);
  }
  return change;
}

// The truth is the jet with its waves after five days. The first guess is the jet without them.
let guess = current();
model.step(5 * settings.tstd);
const truth = current();
const observed = heightsFrom(truth);
for (let round = 0; ; round++) {
  const departures = heightsFrom(guess).map((heights, t) => heights.map((value, i) => observed[t][i] - value));
  const { u, v } = plus(guess, -1, truth);
  const misfit = Math.sqrt(departures.reduce((total, field) => total + meanProduct(field, field), 0) / TIMES);
  console.log(
    `round ${round}: misfit ${misfit.toFixed(2)} m, error of the first wind ${Math.sqrt(meanProduct(u, u) + meanProduct(v, v)).toFixed(3)} m/s`,
  );
  if (round === 3) break;
  guess = plus(guess, 1, bestChange(departures, 25));
}
