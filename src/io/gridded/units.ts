import { DAY } from "../../base/clock.js";
import { badInput } from "../../base/errors.js";

/** SI = scale × stored + offset */
export interface Conversion {
  readonly scale: number;
  readonly offset?: number;
}

export type Quantity =
  | "speed"
  | "rate"
  | "height"
  | "temperature"
  | "pressure"
  | "heating"
  | "lifting"
  | "humidity"
  | "fraction"
  | "flux"
  | "any";

/** Lower case, with no blanks, dots or signs of a power: "m s**-1" becomes "ms-1", and "m+2 s-2" "m2s-2". */
function bare(units: string): string {
  return units
    .toLowerCase()
    .normalize("NFKC")
    .replace(/[\s*^._()+·]/g, "")
    .replaceAll("−", "-")
    .replace(/met(er|re)s?/, "m")
    .replace(/sec(ond)?s?/, "s");
}

const GEOPOTENTIAL = /^(m2s-2|m2\/s2|m2s2|j\/kg|jkg-1)$/;

export function isGeopotential(units: string): boolean {
  return GEOPOTENTIAL.test(bare(units));
}

export function conversionOf(units: string, quantity: Quantity, gravity: number): Conversion | undefined {
  const table: Record<Quantity, [RegExp, Conversion][]> = {
    speed: [
      [/^m(s-1|\/s|pers)$/, { scale: 1 }],
      [/^(knots?|kts?)$/, { scale: 1852 / 3600 }],
      [/^cm(s-1|\/s)$/, { scale: 0.01 }],
      [/^km(h-1|\/h)$/, { scale: 1 / 3.6 }],
    ],
    rate: [[/^(s-1|1?\/s)$/, { scale: 1 }]],
    height: [
      [/^(m|gpm|geopotentialm|masl|mamsl)$/, { scale: 1 }],
      [/^(dam|gpdm)$/, { scale: 10 }],
      [/^km$/, { scale: 1000 }],
      [GEOPOTENTIAL, { scale: 1 / gravity }],
    ],
    temperature: [
      [/^(deg(rees?)?|°)?(k|kelvins?)$/, { scale: 1 }],
      [/^(deg(rees?)?|°)?(c|celsius)$/, { scale: 1, offset: 273.15 }],
    ],
    pressure: [
      [/^(pa|pascals?)$/, { scale: 1 }],
      [/^(hpa|hectopascals?|mb|mbar|millibars?)$/, { scale: 100 }],
      [/^(kpa|cb|cbar)$/, { scale: 1000 }],
      [/^bars?$/, { scale: 1e5 }],
    ],
    heating: [
      [/^(deg(rees?)?)?(k|kelvins?|c)(s-1|\/s|pers)$/, { scale: 1 }],
      [/^(deg(rees?)?)?(k|kelvins?|c)(d(ay)?-1|\/d(ay)?|perday)$/, { scale: 1 / DAY }],
    ],
    lifting: [
      [/^m(s-1|\/s|pers)$/, { scale: 1 }],
      [/^m(d(ay)?-1|\/d(ay)?|perday)$/, { scale: 1 / DAY }],
    ],
    humidity: [
      [/^(1|kg(kg-1|\/kg|perkg)|g(g-1|\/g)|none|fraction|dimensionless|)$/, { scale: 1 }],
      [/^(g(rams?)?(kg-1|\/kg|perkg)|1e-0?3|0001)$/, { scale: 1e-3 }],
    ],
    fraction: [
      [/^(1|0-1|none|fraction|proportion|dimensionless|~|-|)$/, { scale: 1 }],
      [/^(%|percent)$/, { scale: 0.01 }],
    ],
    flux: [[/^w(atts?)?(m-2|\/m2)$/, { scale: 1 }]],
    any: [[/^/, { scale: 1 }]],
  };
  return table[quantity].find(([pattern]) => pattern.test(bare(units)))?.[1];
}

const EXPECTED: Readonly<Record<Quantity, string>> = {
  speed: "m s-1",
  rate: "s-1",
  height: "m or m2 s-2",
  temperature: "K or degC",
  pressure: "Pa or hPa",
  heating: "K s-1 or K day-1",
  lifting: "m s-1 or m day-1",
  humidity: "kg kg-1 or g kg-1",
  fraction: "1 or %",
  flux: "W m-2",
  any: "",
};

/** `what` names the file and the variable, and `key` the setting that can supply its units. */
export function requireConversion(
  what: string,
  units: string | undefined,
  quantity: Quantity,
  gravity: number,
  key: string,
): Conversion {
  const found = units ? `the unknown units "${units}"` : "no units";
  return (
    conversionOf(units ?? "", quantity, gravity) ??
    badInput(`${what} has ${found}. Give them with ${key}, as ${EXPECTED[quantity]}.`)
  );
}
