// Water vapour, as Frierson, Held and Zurita-Gotor (2006, J. Atmos. Sci. 63, 2548) have it: no ice and no cloud.

import { exp } from "../../../kernels/functions.kernel.js";
import type { Lanes } from "../../../kernels/language.js";

/** In SI units. */
export interface Gas {
  readonly gravity: number;
  readonly gasConstant: number;
  readonly kappa: number;
  readonly heatCapacity: number;
  readonly vapourConstant: number;
  readonly latentHeat: number;
  /** R over the vapour's. */
  readonly epsilon: number;
}

/** Pa, by Clausius and Clapeyron with a constant latent heat. */
export function saturationPressure(temp: Lanes, gas: Gas): Lanes {
  return 610.78 * exp((gas.latentHeat / gas.vapourConstant) * (1 / 273.16 - 1 / temp));
}
