// Results from outside this program. "Independent" is a separate NumPy implementation of the same scheme, which
// itself matches the Fortran BOB to 1e-12 for shallow water.

export type Statistic = "rms" | "min" | "max" | "l2 error";

export interface ReferenceValue {
  readonly day: number;
  /** On the lowest level; rms is weighted by area. */
  readonly variable: string;
  readonly statistic: Statistic;
  readonly expected: number;
  /** The largest allowed difference. */
  readonly tolerance: number;
}

export interface Reference {
  readonly name: string;
  readonly source: string;
  readonly settings: Readonly<Record<string, unknown>>;
  /** Part of bob check. */
  readonly quick?: boolean;
  readonly values: readonly ReferenceValue[];
}

export function relative(
  day: number,
  variable: string,
  statistic: Statistic,
  expected: number,
  fraction: number,
): ReferenceValue {
  return { day, variable, statistic, expected, tolerance: fraction * Math.abs(expected) };
}

/** rms, minimum and maximum, to six digits. */
function sixDigits(day: number, variable: string, ...values: number[]): ReferenceValue[] {
  return (["rms", "min", "max"] as const).map((statistic, i) => relative(day, variable, statistic, values[i], 5e-7));
}

function independent(
  name: string,
  settings: Reference["settings"],
  values: ReferenceValue[],
  quick = false,
): Reference {
  return { name, source: "independent", settings, values, quick };
}

const LAUTER_ERRORS = { 0: [6.53404e-5, 1.5798e-5, 3.90396e-6], 0.05: [3.81955e-4, 1.92332e-4, 9.67709e-5] };

const SHALLOW_WATER: readonly Reference[] = [
  independent(
    "bti T42",
    { icn: "bti" },
    [
      ...sixDigits(6, "vor", 2.0175729e-5, -8.2185642e-5, 9.0551629e-5),
      ...sixDigits(6, "div", 1.0878804e-7, -8.7788706e-7, 8.7839874e-7),
      ...sixDigits(6, "h", 10006.478, 8932.9005, 10207.72),
    ],
    true,
  ),
  independent("bti T85", { icn: "bti", res: 85 }, sixDigits(6, "vor", 2.012398e-5, -7.3427438e-5, 9.302534e-5), true),
  independent("bti T170", { icn: "bti", res: 170 }, sixDigits(6, "vor", 2.012588e-5, -7.331791e-5, 9.3017897e-5)),
  independent(
    "bti T85, short steps",
    { icn: "bti", res: 85, tstd: 2880, robert: 0.001 },
    sixDigits(1 / 6, "div", 2.0286281e-7, -2.0075908e-6, 3.6454822e-6),
    true,
  ),
  ...[0, 0.05, Math.PI / 2 - 0.05, Math.PI / 2].map((alpha) => ({
    name: `w2, tilt ${alpha.toFixed(2)}`,
    source: "exact",
    settings: { icn: "w2", case: { alpha } },
    quick: true,
    values: [{ day: 5, variable: "h", statistic: "l2 error" as const, expected: 0, tolerance: 1e-11 }],
  })),
  independent("w5", { icn: "w5" }, sixDigits(15, "h", 5643.2933, 5032.213, 5942.8414), true),
  {
    name: "w5",
    source: "NCAR, T213",
    settings: { icn: "w5" },
    values: (["min", "max"] as const).map((statistic, i) => ({
      day: 15,
      variable: "h",
      statistic,
      expected: [5033.2, 5952.9][i],
      tolerance: 15,
    })),
  },
  independent("w6", { icn: "w6" }, sixDigits(14, "h", 9551.1088, 8185.1522, 10526.566), true),
  ...Object.entries(LAUTER_ERRORS).flatMap(([robert, errors]) =>
    errors.map((error, i) => {
      const settings = { icn: "lauter", res: 21, tstd: 72 * 2 ** i, robert: Number(robert) };
      return independent(
        `lauter, ${settings.tstd} steps, filter ${robert}`,
        settings,
        [relative(1, "h", "l2 error", error, 5e-6)],
        true,
      );
    }),
  ),
];

const PRIMITIVE: readonly Reference[] = [
  independent("ps T21", { icn: "ps", res: 21 }, sixDigits(12, "vor", 7.6117576e-6, -5.1902795e-5, 6.3949739e-5), true),
  independent("ps T42", { icn: "ps" }, sixDigits(12, "vor", 7.3504991e-6, -4.5521544e-5, 6.9423878e-5)),
  independent(
    "ps T42, order 4",
    { icn: "ps", delorder: 4 },
    sixDigits(10, "vor", 1.7863233e-5, -1.0223198e-4, 1.4845667e-4),
  ),
  {
    name: "ps T42, hybrid",
    source: "Polvani et al.",
    settings: { icn: "ps", equations: "hybrid" },
    values: [relative(12, "vor", "rms", 7.8e-6, 0.02)],
  },
  {
    name: "jw T42",
    source: "Isca",
    settings: { icn: "jw", robert: 0.04 },
    values: [99709, 99439, 98842, 97591, 95305].map((expected, i) => ({
      day: 5 + i,
      variable: "ps",
      statistic: "min",
      expected,
      tolerance: 150,
    })),
  },
];

export const REFERENCES: readonly Reference[] = [...SHALLOW_WATER, ...PRIMITIVE];
