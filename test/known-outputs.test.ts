import { describe, expect, test } from "vitest";
import { runJob } from "../src/index.js";
import { COLUMNS, eddy, expectClose, GRID, KNOWN_STATE, NLAT, setUp, total, zonalMean } from "./known-setups.js";
import { known, PLANET } from "./known-state.js";
import { inScratchFolder, largest, read, write } from "./support.js";

inScratchFolder();

const { radius: a, rotation, gravity, gas_constant: R, kappa } = PLANET;

const kinetic = (at) => (known.u(at) ** 2 + known.v(at) ** 2) / 2;
const angularMomentum = (at) => a * Math.cos(at.lat) * (known.u(at) + rotation * a * Math.cos(at.lat));
const times = (x, y) => x.map((value, i) => value * y[i]);

async function expectSeries(expected, tolerance) {
  for (const [name, value] of Object.entries(expected))
    expectClose(await read("job/series.csv", name), [value], tolerance, name);
}

test("the series of shallow water over a mountain", async () => {
  const { settings, points } = setUp("shallow-water");
  await runJob({ ...settings, ndays: 0, out: "job" });
  const depth = (at) => known.h(at) - known.orography(at);
  const integral = (formula) => total(points.map((at) => at.area * depth(at) * formula(at)));
  await expectSeries(
    {
      mass: integral(() => 1),
      energy: integral((at) => kinetic(at) + (gravity * (known.h(at) + known.orography(at))) / 2),
      potential_enstrophy: integral((at) => ((known.vor(at) + 2 * rotation * Math.sin(at.lat)) / depth(at)) ** 2 / 2),
      angular_momentum: integral(angularMomentum),
      mass_dye: integral(known.dye),
    },
    1e-12,
  );
});

describe.each(COLUMNS)("on %s levels", (kind) => {
  const { settings, points } = setUp(kind);
  const masses = points.map((at) => (at.bottom - at.top) / gravity);
  const [u, v, temp] = [known.u, known.v, known.temp].map((formula) => eddy(points.map(formula)));
  const eddyEnergy = u.map((east, i) => (east ** 2 + v[i] ** 2) / 2);

  test("the series", async () => {
    await runJob({ ...settings, ndays: 0, out: "job" });
    const integral = (formula) => total(points.map((at, i) => at.area * masses[i] * formula(at, i)));
    const ground = (at) => (kind === "pressure" ? 0 : gravity * known.orography(at));
    await expectSeries(
      {
        mass: integral(() => 1),
        energy: integral((at) => kinetic(at) + (R / kappa) * known.temp(at) + ground(at)),
        eddy_energy: integral((_, i) => eddyEnergy[i]),
        angular_momentum: integral(angularMomentum),
        mean_theta: integral(known.theta) / integral(() => 1),
        mass_dye: integral(known.dye),
      },
      1e-10,
    );
  });

  test("the zonal means and the eddy statistics", async () => {
    // In one second the state hardly moves.
    await runJob({ ...settings, tstd: 86400, ndays: 1 / 86400, mean: { every: "1s" }, precision: 64, out: "job" });
    for (const name of ["u", "v", "theta", "temp", "dye"]) {
      const exact = zonalMean(points.map(known[name]));
      expectClose(await read("job/zonal.nc", name, 0), exact, 1e-12, name);
      expectClose(await read("job/mean.nc", name), exact, 2e-3, name);
    }
    const flux = zonalMean(times(points.map(known.v), masses));
    const statistics = {
      eddy_momentum_flux: zonalMean(times(u, v)),
      eddy_heat_flux: zonalMean(times(v, temp)),
      temp_variance: zonalMean(times(temp, temp)),
      eddy_kinetic_energy: zonalMean(eddyEnergy),
      overturning: flux.map((own, row) => {
        const above = total(flux.filter((_, other) => other < row && other % NLAT === row % NLAT));
        return 2 * Math.PI * a * Math.cos(GRID.latitudes[row % NLAT]) * (above + own / 2);
      }),
    };
    for (const [name, exact] of Object.entries(statistics))
      expectClose(await read("job/mean.nc", name), exact, 2e-3, name);
  });
});

test("the time of mean.nc is the middle of its window", async () => {
  await runJob({ icn: "rest", res: 5, ndays: 3, mean: { start: "12h", end: "2d", every: "6h" }, out: "job" });
  expect([...(await read("job/mean.nc", "time"))]).toEqual([1.25 * 86400]);
  expect([...(await read("job/mean.nc", "time_bnds"))]).toEqual([0.5 * 86400, 2 * 86400]);
});

test("the errors in the summary are Williamson's three norms", async () => {
  const { settings, points } = setUp("shallow-water");
  const module = write(
    "off.js",
    `import { known } from ${JSON.stringify(KNOWN_STATE)}; export { initial } from ${JSON.stringify(KNOWN_STATE)};
    export const exact = { v: (at) => known.v(at) + Math.sin(at.lat) ** 3 + 0.2 };`,
  );
  const { summary } = await runJob({ ...settings, module, ndays: 0, out: "job" });
  const error = points.map(({ lat }) => Math.sin(lat) ** 3 + 0.2);
  const truth = points.map((at, i) => known.v(at) + error[i]);
  const moment = (values, power) => total(values.map((value, i) => points[i].area * Math.abs(value) ** power));
  expect(summary.errors.v.l1).toBeCloseTo(moment(error, 1) / moment(truth, 1), 12);
  expect(summary.errors.v.l2).toBeCloseTo(Math.sqrt(moment(error, 2) / moment(truth, 2)), 12);
  expect(summary.errors.v.max).toBeCloseTo(largest(error) / largest(truth), 12);
});
