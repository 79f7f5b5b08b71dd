// Catches values that their units cannot be right for.

import { short } from "../../base/format.js";
import { log } from "../../base/math.js";
import type { Planet } from "../../grid/planet.js";
import type { Conversion, Quantity } from "../../io/gridded/units.js";

export interface Seen {
  /** As u or orography. */
  readonly field: string;
  readonly quantity: Quantity;
  readonly conversion: Conversion;
  /** In SI units. */
  readonly least: number;
  readonly most: number;
  /** The pressure of its top level, if it has one. */
  readonly top?: number;
}

export interface Misfit {
  /** Else it is only unlikely. */
  readonly isImpossible: boolean;
  readonly likelyUnits?: string;
}

/** `isEarthly` is whether the file must be of the Earth as it is, and not of some model's planet. */
export function misfitOf(
  { field, quantity, conversion, least, most, top }: Seen,
  planet: Pick<Planet, "pressure">,
  isEarthly: boolean,
): Misfit | undefined {
  const impossible = (likelyUnits?: string): Misfit => ({ isImpossible: true, likelyUnits });
  const isInMetres = conversion.scale === 1;
  if (quantity === "temperature") {
    if (conversion.offset && least > conversion.offset + 100 && isEarthly) return impossible("K");
    if (least <= 0 || (isEarthly && most < 70)) return impossible(conversion.offset ? undefined : "degC");
    return isEarthly && most > 400 && !(top && top < 1) ? { isImpossible: false } : undefined;
  }
  if (quantity === "pressure") {
    if (most < planet.pressure / 20) return impossible(conversion.scale === 1 ? "hPa" : undefined);
    return least > 20 * planet.pressure
      ? impossible(conversion.scale === 1 ? undefined : "Pa")
      : least <= 0
        ? impossible()
        : undefined;
  }
  if (quantity === "humidity") {
    // Saturated air at 40 °C holds 0.05. A spectral model's ripples reach −0.001.
    if (most > (isEarthly ? 0.1 : 1)) return impossible(conversion.scale === 1 ? "g/kg" : undefined);
    if (least < -0.01) return impossible();
    return conversion.scale < 1 && most > 0 && most < 1e-4 ? { isImpossible: false, likelyUnits: "kg/kg" } : undefined;
  }
  if (quantity === "fraction")
    return least < -1e-3 || most > 1.001
      ? impossible(least >= 0 && most > 50 && most <= 100 ? "%" : undefined)
      : undefined;
  if (!isEarthly) return undefined;
  if (field === "orography" && most > 15_000) return impossible(isInMetres ? "m2 s-2" : "m");
  if (field === "h" && top && top < 0.9 * planet.pressure) {
    // With a scale height of 7.5 km.
    const ratio = most / (7500 * log(planet.pressure / top));
    if (ratio > 5) return impossible(isInMetres ? "m2 s-2" : "m");
    if (ratio < 0.2) return { isImpossible: false, likelyUnits: isInMetres ? "dam" : "m" };
  }
  if (quantity === "speed" && Math.max(most, -least) > 400)
    return { isImpossible: Math.max(most, -least) > 1500, likelyUnits: "cm/s" };
  return undefined;
}

const SI_UNITS: Readonly<Record<Quantity, string>> = {
  speed: "m/s",
  rate: "1/s",
  height: "m",
  temperature: "K",
  pressure: "Pa",
  heating: "K/s",
  lifting: "m/s",
  humidity: "kg/kg",
  fraction: "",
  flux: "W/m²",
  any: "",
};

export function rangeText({ least, most, quantity }: Pick<Seen, "least" | "most" | "quantity">): string {
  const shown = (value: number): string => short(Math.abs(value) < 1e-9 * (most - least) ? 0 : value, 4);
  return `${shown(least)} to ${shown(most)} ${SI_UNITS[quantity]}`.trim();
}
