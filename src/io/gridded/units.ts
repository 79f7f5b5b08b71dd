import { type DataVariable, textAttribute } from "../../base/dataset.js";
import { badInput } from "../../base/errors.js";
import { DAY } from "../../grid/planet.js";

/** SI = scale × stored + offset */
export interface Conversion {
  readonly scale: number;
  readonly offset?: number;
}

export type Quantity = "speed" | "rate" | "height" | "temperature" | "pressure" | "heating" | "lifting" | "any";

/** Lower case, with no blanks, dots or signs of a power: "m s**-1" becomes "ms-1". */
function bare(units: string): string {
  return units
    .toLowerCase()
    .replace(/[\s*^._()]/g, "")
    .replace(/met(er|re)s?/, "m")
    .replace(/sec(ond)?s?/, "s");
}

function conversionOf(units: string, quantity: Quantity, gravity: number): Conversion | undefined {
  const table: Record<Quantity, [RegExp, Conversion][]> = {
    speed: [
      [/^m(s-1|\/s|pers)$/, { scale: 1 }],
      [/^(knots?|kts?)$/, { scale: 1852 / 3600 }],
    ],
    rate: [[/^(s-1|1?\/s)$/, { scale: 1 }]],
    height: [
      [/^(m|gpm|geopotentialm)$/, { scale: 1 }],
      [/^(dam|gpdm)$/, { scale: 10 }],
      [/^km$/, { scale: 1000 }],
      [/^(m2s-2|m2\/s2|j\/kg|jkg-1)$/, { scale: 1 / gravity }],
    ],
    temperature: [
      [/^(deg(rees?)?)?(k|kelvins?)$/, { scale: 1 }],
      [/^(deg(rees?)?|°)?(c|celsius)$/, { scale: 1, offset: 273.15 }],
    ],
    pressure: [
      [/^(pa|pascals?)$/, { scale: 1 }],
      [/^(hpa|hectopascals?|mb|mbar|millibars?)$/, { scale: 100 }],
    ],
    heating: [
      [/^(deg(rees?)?)?(k|kelvins?|c)(s-1|\/s|pers)$/, { scale: 1 }],
      [/^(deg(rees?)?)?(k|kelvins?|c)(d(ay)?-1|\/d(ay)?|perday)$/, { scale: 1 / DAY }],
    ],
    lifting: [
      [/^m(s-1|\/s|pers)$/, { scale: 1 }],
      [/^m(d(ay)?-1|\/d(ay)?|perday)$/, { scale: 1 / DAY }],
    ],
    any: [[/^/, { scale: 1 }]],
  };
  return table[quantity].find(([pattern]) => pattern.test(bare(units)))?.[1];
}

const EXPECTED: Readonly<Record<Quantity, string>> = {
  speed: "m s-1",
  rate: "s-1",
  height: "m or m2 s-2",
  temperature: "K or degC",
  pressure: "Pa or hPa if it is a pressure; levels of any other kind must be interpolated to pressures first",
  heating: "K s-1 or K day-1",
  lifting: "m s-1 or m day-1",
  any: "",
};

export function requireConversion(
  path: string,
  variable: DataVariable,
  quantity: Quantity,
  gravity: number,
): Conversion {
  const units = textAttribute(variable, "units");
  const found = units === undefined ? "no units" : `the unknown units "${units}"`;
  return (
    conversionOf(units ?? "", quantity, gravity) ??
    badInput(`${path}: ${variable.name} has ${found}. Give it ${EXPECTED[quantity]}.`)
  );
}
