import { type Coordinate, layerAxis, pressureAxis } from "../../io/cf.js";
import type { SettingsContext } from "./component.js";

/** The model's levels, by their pressure at the usual surface pressure. One layer has no axis. */
export function nominalLevelAxis(
  { equations, levels }: SettingsContext,
  chosen: readonly number[] = levels.map((k) => k),
): Coordinate | undefined {
  if (equations.has.pressure) return pressureAxis(levels, chosen);
  return levels.count > 1 ? layerAxis(chosen) : undefined;
}

export function levelDimension({ plev }: SettingsContext["settings"]): string[] {
  return plev > 1 ? ["lev"] : [];
}
