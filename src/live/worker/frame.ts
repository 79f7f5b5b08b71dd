// What the page is given of a model's state.

import { sum } from "../../base/arrays.js";
import { readField } from "../../diagnostics/read-field.js";
import { measureSpectra } from "../../diagnostics/spectra.js";
import { DAY } from "../../grid/planet.js";
import type { Simulation } from "../../model/simulation.js";
import { snapshotOf } from "../../model/snapshot.js";
import type { Frame } from "../protocol.js";

export function frameOf(
  { fluid, leapfrog, whole, steps, warnings }: Simulation,
  variable: string,
  level: number,
): Frame {
  const { nlon, nlat, truncation } = fluid.core.sphere.grid;
  const [u, v] = ["u", "v"].map((name) => readField(fluid, name, leapfrog.time));
  const onLevel = (values: Float64Array, size = nlon * nlat): Float32Array => {
    const start = values.length > size ? level * size : 0;
    return new Float32Array(values.subarray(start, start + size));
  };
  const zonalWind = new Float32Array(u.length / nlon);
  for (let i = 0; i < u.length; i++) zonalWind[Math.floor(i / nlon)] += u[i] / nlon;
  const { ke_rotational: rotational, ke_divergent: divergent } = measureSpectra(fluid, whole);
  return {
    steps,
    day: leapfrog.time / DAY,
    variable,
    level,
    field: onLevel({ u, v }[variable] ?? readField(fluid, variable, leapfrog.time)),
    u: onLevel(u),
    v: onLevel(v),
    zonalWind,
    spectrum: onLevel(
      rotational.map((energy, i) => energy + divergent[i]),
      truncation + 1,
    ),
    warnings,
  };
}

export function hashedBytes(simulation: Simulation): Uint8Array<ArrayBuffer> {
  const slices = snapshotOf(simulation).slices.filter(({ isHashed }) => isHashed);
  const numbers = new Float64Array(sum(slices.map(({ values }) => values.length)));
  let at = 0;
  for (const { values } of slices) {
    numbers.set(values, at);
    at += values.length;
  }
  return new Uint8Array(numbers.buffer);
}
