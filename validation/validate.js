// npm run validate [-- NAME...]: the long cases, each value beside its reference. Exit status 1 on a miss that is not a known one.
// With names, only the checks whose names contain one of them. docs/validation.md holds the table.

import { fileURLToPath } from "node:url";
import { REFERENCES, relative } from "../src/atmosphere/cases/references.js";
import { duration } from "../src/base/format.js";
import { passes, verdictReport, verify } from "../src/cli/atmosphere/verify.js";
import { createTransform } from "../src/index.js";
import {
  aquaplanet,
  aquaplanetYear,
  fastStratosphere,
  heldSuarez,
  otherSun,
  waveInSingles,
  winterStratosphere,
} from "./atmosphere-climates.js";
import { errorsAgainstShallowWater, LAYERED_RUNS, layeredRun } from "./atmosphere-layers.js";
import { climate, column } from "./climate.js";
import { coupledPlanet } from "./coupled-climate.js";
import { earth } from "./earth.js";
import { withKnownMiss } from "./known-misses.js";
import { JETS, jetModes } from "./normal-modes.js";
import { FRONT_CHECKS } from "./ocean-fronts.js";
import { INTERMEDIATE_CHECKS } from "./ocean-intermediate.js";
import { LAYER_CHECKS } from "./ocean-layers.js";
import { LEVEL_CHECKS } from "./ocean-levels.js";
import { TANK_CHECKS } from "./ocean-tanks.js";
import { PARTICLE_CHECKS } from "./particles.js";

const LIKE_ISCA = {
  name: "ps T42, hybrid, Isca's start",
  source: "Isca",
  settings: {
    icn: "ps",
    equations: "hybrid",
    tstd: 144,
    robert: 0.04,
    module: fileURLToPath(new URL("modules/trapezoid-start.js", import.meta.url)),
  },
  values: Object.entries({ rms: 7.7367e-6, min: -4.7657e-5, max: 7.3226e-5 }).map(([statistic, value]) =>
    relative(12, "vor", statistic, value, 0.01),
  ),
};

/** Coefficients of size 1 at every degree. A polynomial lost to underflow would lose its coefficient whole. */
function roundTrip(name, truncation, tolerance) {
  const transform = createTransform(truncation);
  const zonalEnd = transform.index(1, 1);
  const spectrum = Float64Array.from({ length: transform.index(truncation, truncation) + 2 }, (_, i) =>
    i < zonalEnd && i % 2 ? 0 : Math.sin(i * i),
  );
  const measured = transform
    .toSpectral(transform.toGrid(spectrum))
    .reduce((worst, value, i) => Math.max(worst, Math.abs(value - spectrum[i])), 0);
  return [{ name, quantity: "largest error", source: "exact", measured, expected: 0, tolerance }];
}

const checks = [
  ["round trip T1365", (name) => roundTrip(name, 1365, 1e-11)],
  ["round trip T2730", (name) => roundTrip(name, 2730, 1e-10)],
  ...[...REFERENCES, LIKE_ISCA].map((reference) => [reference.name, () => verify(reference)]),
  ...Object.keys(LAYERED_RUNS).map((name) => [name, layeredRun]),
  ...["w5", "w6"].map((icn) => [
    `${icn}, errors against shallow water`,
    (name) => errorsAgainstShallowWater(name, icn),
  ]),
  ...Object.keys(JETS).map((name) => [name, jetModes]),
  ["hs T42", (name) => heldSuarez(name, {})],
  ["hs T42, hybrid", (name) => heldSuarez(name, { equations: "hybrid" })],
  ["jw T42 in 32 bits", waveInSingles],
  ["hs T42 in 32 bits", (name) => heldSuarez(name, { arithmetic: 32, tracers: { dye: { shape: "blob" } } })],
  ["pk T42", winterStratosphere],
  ["aquaplanet T21", aquaplanet],
  ["aquaplanet T21 in 32 bits", (name) => aquaplanet(name, { arithmetic: 32 })],
  [
    "aquaplanet T21, held radiation",
    (name) => aquaplanet(name, { arithmetic: 32, tstd: 36, forcing: { radiation: { every: "2h" } } }),
  ],
  ["aquaplanet T42, a year", aquaplanetYear],
  ["earth T21", earth],
  ["column", column],
  ["climate T21", climate],
  ["coupled T21", coupledPlanet],
  ...Object.entries({
    ...LAYER_CHECKS,
    ...INTERMEDIATE_CHECKS,
    ...FRONT_CHECKS,
    ...LEVEL_CHECKS,
    ...TANK_CHECKS,
    ...PARTICLE_CHECKS,
  }),
  ...Object.entries({
    "hs T42": heldSuarez,
    "pk T42": winterStratosphere,
    "aquaplanet T21": (name, more) => aquaplanet(name, { ...more, tstd: undefined }),
    "aquaplanet T42, a year": aquaplanetYear,
    "earth T21": earth,
    "climate T21": climate,
    "coupled T21": coupledPlanet,
    ...LEVEL_CHECKS,
  }).map(([name, run]) => [`fast ${name}`, (whole) => run(whole, { fast: true })]),
  ["fast warm T21", (name) => otherSun(name, 1680)],
  ["fast cold T21", (name) => otherSun(name, 1100)],
  ["fast stratosphere T21", fastStratosphere],
];

const filters = process.argv.slice(2);
const verdicts = [];
for (const [name, run] of checks.filter(
  ([name]) => filters.length === 0 || filters.some((filter) => name.includes(filter)),
)) {
  const start = performance.now();
  verdicts.push(...(await run(name)).map(withKnownMiss));
  console.error(`${name}: ${duration((performance.now() - start) / 1000)}`);
}
console.log(verdictReport(verdicts));
process.exitCode = verdicts.length > 0 && verdicts.every(passes) ? 0 : 1;
