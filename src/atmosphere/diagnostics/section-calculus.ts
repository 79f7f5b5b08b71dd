// Derivatives on a section, by the parabola through each point and its neighbours.

import { cos } from "../../base/math.js";
import type { CrossSection } from "./zonal.js";

/** At an end it is the slope to the neighbour. */
function slopes(x: readonly number[], y: readonly number[]): number[] {
  const slope = (i: number): number => (y[i + 1] - y[i]) / (x[i + 1] - x[i]);
  return y.map((_, i) => {
    if (i === 0 || i === y.length - 1) return slope(Math.max(0, i - 1));
    return (slope(i - 1) * (x[i + 1] - x[i]) + slope(i) * (x[i] - x[i - 1])) / (x[i + 1] - x[i - 1]);
  });
}

export function alongPressure(section: CrossSection, pressures: readonly number[]): CrossSection {
  const columns = section[0].map((_, j) =>
    slopes(
      pressures,
      section.map((line) => line[j]),
    ),
  );
  return section.map((line, k) => line.map((_, j) => columns[j][k]));
}

/** ∂(x cos φ)/∂φ / (a cos φ), where x cos φ is zero at the poles. */
export function meridionalDivergence(
  section: CrossSection,
  latitudes: readonly number[],
  radius: number,
): CrossSection {
  const [cosines, withPoles] = [latitudes.map(cos), [Math.PI / 2, ...latitudes, -Math.PI / 2]];
  return section.map((line) =>
    slopes(withPoles, [0, ...line.map((x, j) => x * cosines[j]), 0])
      .slice(1, -1)
      .map((slope, j) => slope / (radius * cosines[j])),
  );
}
