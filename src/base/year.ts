// The months and seasons of a year of any length. Each month is a twelfth of it, and model time 0 is 1 January.

export interface Division {
  readonly names: readonly string[];
  /** How many months before January its first period begins. */
  readonly lead: number;
  /** The kind of the files that hold its means. */
  readonly file: "monthly" | "seasonal";
}

const MONTHS = "January February March April May June July August September October November December".split(" ");

export const DIVISIONS = {
  month: { names: MONTHS, lead: 0, file: "monthly" },
  season: { names: ["DJF", "MAM", "JJA", "SON"], lead: 1, file: "seasonal" },
} as const satisfies Record<string, Division>;

export type Period = keyof typeof DIVISIONS;

export function monthsIn({ names }: Division): number {
  return MONTHS.length / names.length;
}

/** A time as a count of periods. It is rounded, or round-off in a step's length would reach into the next period. */
export function periodsAt(division: Division, years: number): number {
  return Math.round((1e9 * (MONTHS.length * years + division.lead)) / monthsIn(division)) / 1e9;
}

/** The share of a span, in years, that lies in each period of the year. */
export function sharesOf(division: Division, span: readonly number[]): number[] {
  const [from, to] = span.map((years) => periodsAt(division, years));
  const count = division.names.length;
  const spentBy = (time: number, period: number): number => {
    const years = Math.floor(time / count);
    return years + Math.max(0, Math.min(1, time - count * years - period));
  };
  return division.names.map((_, period) => (spentBy(to, period) - spentBy(from, period)) / (to - from));
}
