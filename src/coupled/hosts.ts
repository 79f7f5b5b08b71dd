// What each part is told of the other, and its view of a stored state.

import { DAY } from "../base/clock.js";
import { BobError } from "../base/errors.js";
import type { SeaSurface } from "../engine/boundary.js";
import type { Host } from "../engine/host.js";
import { exactSteps } from "../settings/interval.js";
import { Remap } from "./remap.js";
import type { Settings } from "./settings.js";
import { airIn, seaIn } from "./state.js";

/** The time that the ocean steps on the fluxes of one interval, s. */
export function secondsAtSea({ every, acceleration }: Settings["coupling"], tstd: number): number {
  return (acceleration * exactSteps(every, tstd) * DAY) / tstd;
}

export function hostOfSea(host: Host): Host {
  return { ...host, isUnderAir: true, openState: (path) => seaIn(host.openState(path)) };
}

export function hostOfAir(host: Host, { cells, heatCapacity }: SeaSurface, seconds: number): Host {
  return {
    ...host,
    seaBelow: { landShares: (grid) => new Remap(grid, cells).landShares(), response: seconds / heatCapacity },
    openState: (path) => airIn(host.openState(path)),
  };
}

/** An ocean's message, with the names that its settings have here. */
export function inSeaTerms(message: string): string {
  return message
    .replace(/--(step|ini|from|equations|module)\b/g, "--sea.$1")
    .replace(/(?<![\w.])(forcing\.|nu =)/g, "sea.$1");
}

export function blameSea(error: unknown): never {
  throw error instanceof BobError ? new BobError(`in the ocean, ${inSeaTerms(error.message)}`, error.status) : error;
}
