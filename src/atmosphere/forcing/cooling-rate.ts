import { DAY } from "../../base/clock.js";
import { cos, pow } from "../../base/math.js";
import type { Field } from "../fluid/experiment.js";
import { boundaryLayer } from "./drag.js";

/** That of Held and Suarez, which is faster in the tropical boundary layer; 1/s. */
export function coolingRate(options: Record<"days" | "surface_days" | "sigma", number>): Field {
  const slow = 1 / (options.days * DAY);
  const fast = 1 / (options.surface_days * DAY);
  return ({ lat, sigma }) => slow + (fast - slow) * boundaryLayer(sigma, options.sigma) * pow(cos(lat), 4);
}
