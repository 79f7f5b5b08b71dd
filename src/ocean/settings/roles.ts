// What the ocean reads from files, and what the archives call it.

import { badInput } from "../../base/errors.js";
import { short } from "../../base/format.js";

interface Role {
  readonly noun: string;
  /** The likeliest first, with blanks between them. */
  readonly names: string;
  readonly standardName: RegExp;
  /** Of units without blanks and in small letters: the factor and the offset that give the model's. */
  readonly units: readonly (readonly [RegExp, number, number?])[];
  readonly unitsName: string;
}

const CELSIUS = {
  unitsName: "degC",
  units: [
    [/^(deg(rees?)?|°)?(c|celsius|)$/, 1],
    [/^(deg(rees?)?|°)?(k|kelvins?)$/, 1, -273.15],
  ],
} as const;
const SALINITY = {
  unitsName: "psu or 1e-3",
  units: [
    [/^(1|psu|pss(-?78)?|ppt|1e-0?3|0001|g(\/kg|kg-1)|)$/, 1],
    [/^kg(\/kg|kg-1)$/, 1000],
  ],
} as const;
const STRESS = {
  unitsName: "N m-2",
  units: [
    [/^(n(m-2|\/m2)|pa)$/, 1],
    [/^dy(n|nes?)(cm-2|\/cm2)$/, 0.1],
  ],
} as const;
const [TEMPERATURES, SALINITIES] = [
  "sea_temp thetao temp theta ptemp t_an temperature votemper",
  "salt so s_an salinity sal vosaline",
];

export const ROLES = {
  sea_temp: { ...CELSIUS, noun: "temperature", names: TEMPERATURES, standardName: /^sea_water_\w*temperature$/ },
  salt: { ...SALINITY, noun: "salinity", names: SALINITIES, standardName: /^sea_water_\w*salinity$/ },
  sst: {
    ...CELSIUS,
    noun: "surface temperature",
    names: `sst tos ${TEMPERATURES}`,
    standardName: /^sea_(surface|water)_\w*temperature$/,
  },
  sss: {
    ...SALINITY,
    noun: "surface salinity",
    names: `sss sos ${SALINITIES}`,
    standardName: /^sea_(surface|water)_\w*salinity$/,
  },
  stressU: {
    ...STRESS,
    noun: "eastward stress",
    names: "taux tauu tauuo stressU ewss metss avg_iews",
    standardName: /^surface_downward_(eastward|x)_stress$/,
  },
  stressV: {
    ...STRESS,
    noun: "northward stress",
    names: "tauy tauv tauvo stressV nsss mntss avg_inss",
    standardName: /^surface_downward_(northward|y)_stress$/,
  },
  heatFlux: {
    noun: "heat flux",
    names: "heatFlux hfds qnet heat_flux",
    standardName: /^surface_(down|up)ward_heat_flux/,
    units: [[/^w(m-2|\/m2)$/, 1]],
    unitsName: "W m-2",
  },
  freshwater: {
    noun: "flux of fresh water",
    names: "freshwater wfo pme",
    standardName: /^water_flux_into_sea_water/,
    units: [
      [/^kg(m-2s-1|\/m2\/s)$/, 1],
      [/^m(s-1|\/s)$/, 1000],
      [/^mm(\/d(ay)?|d(ay)?-1)$/, 1 / 86400],
    ],
    unitsName: "kg m-2 s-1",
  },
} as const satisfies Record<string, Role>;

export type RoleName = keyof typeof ROLES;

/** °C */
const BOILING = 100;

export function refuseKelvins(what: string, warmest: number): void {
  if (warmest > BOILING)
    badInput(
      `${what} reaches ${short(warmest)}, and an ocean's temperatures are in °C. If it is in kelvins, subtract 273.15.`,
    );
}
