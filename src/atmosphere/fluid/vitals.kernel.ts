import type { Row } from "../../kernels/language.js";
import { atLatitudes, greatestAlong, greatestOfLatitudes } from "../../kernels/rows.kernel.js";
import type { Metric } from "../../transforms/band.js";

/** The greatest u² + v², from (u, v) cos φ. */
export function greatestSquaredWind(u: Row, v: Row, metric: Metric): number {
  return greatestOfLatitudes(greatestAlong(u, (i) => u[i] * u[i] + v[i] * v[i]) * atLatitudes(metric.secant2));
}
