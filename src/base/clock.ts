/** The model's day in seconds, on every planet: a unit of time, not a rotation period. */
export const DAY = 86400;
/** The year of a time that is typed in years, and of monthly means unless a planet has its own. */
export const YEAR_DAYS = 360;

/** The model time is origin + steps × stepLength, in seconds. */
export interface Clock {
  readonly origin: number;
  readonly steps: number;
  /** 0 in an initial state. */
  readonly stepLength: number;
}

export function timeOf({ origin, steps: now, stepLength }: Clock, steps = now): number {
  return origin + steps * stepLength;
}

export function dayOf(clock: Clock): number {
  return timeOf(clock) / DAY;
}
