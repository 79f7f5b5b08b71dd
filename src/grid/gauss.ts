import { cos, sin, tan } from "../base/math.js";

/** The northern half of a Gauss-Legendre rule, from the pole to the equator. Its weights sum to 1. */
export interface GaussRule {
  readonly colatitudes: Float64Array;
  readonly weights: Float64Array;
}

/** P_n(cos θ) and dP_n/dθ. The recurrence runs on 1 − cos θ, which keeps its digits near the pole. */
function legendre(degree: number, colatitude: number): { value: number; slope: number } {
  const versine = 2 * sin(colatitude / 2) ** 2;
  let value = 1;
  let rise = 0;
  for (let n = 0; n < degree; n++) {
    rise = (n * rise - (2 * n + 1) * versine * value) / (n + 1);
    value += rise;
  }
  return { value, slope: (degree * (rise - versine * value)) / sin(colatitude) };
}

/** The rule with an even number of nodes, by Newton's method from Tricomi's estimate. */
export function gaussRule(nodes: number): GaussRule {
  const colatitudes = new Float64Array(nodes / 2);
  const weights = new Float64Array(nodes / 2);
  for (let j = 0; j < nodes / 2; j++) {
    const estimate = (Math.PI * (j + 0.75)) / (nodes + 0.5);
    let colatitude = estimate + 1 / (8 * nodes * nodes * tan(estimate));
    let correction: number;
    do {
      const { value, slope } = legendre(nodes, colatitude);
      correction = value / slope;
      colatitude -= correction;
    } while (Math.abs(correction) > 1e-10 * colatitude);
    colatitudes[j] = colatitude;
    weights[j] = 2 / legendre(nodes, colatitude).slope ** 2;
  }
  return { colatitudes, weights };
}

const PANEL_RULE = gaussRule(16);

/** The integral of a smooth function, by 16-point rules on equal panels. */
export function integrate(integrand: (x: number) => number, from: number, to: number, panels = 16): number {
  const halfWidth = (to - from) / (2 * panels);
  let total = 0;
  PANEL_RULE.colatitudes.forEach((colatitude, j) => {
    const offset = halfWidth * cos(colatitude);
    for (let panel = 0; panel < panels; panel++) {
      const centre = from + (2 * panel + 1) * halfWidth;
      total += PANEL_RULE.weights[j] * (integrand(centre - offset) + integrand(centre + offset));
    }
  });
  return total * halfWidth;
}
