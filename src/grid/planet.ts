export interface Planet {
  /** m */
  readonly radius: number;
  /** rad/s */
  readonly rotation: number;
  /** m/s² */
  readonly gravity: number;
  /** R, J/(kg K) */
  readonly gasConstant: number;
  /** R/c_p */
  readonly kappa: number;
  /** Surface pressure at rest and the reference of potential temperature, Pa. */
  readonly pressure: number;
}

export const PLANETS = {
  earth: { radius: 6.37122e6, rotation: 7.292e-5, gravity: 9.80616, gasConstant: 287, kappa: 2 / 7, pressure: 1e5 },
  mars: { radius: 3.3895e6, rotation: 7.088e-5, gravity: 3.71, gasConstant: 189, kappa: 0.257, pressure: 610 },
  jupiter: { radius: 6.9911e7, rotation: 1.7585e-4, gravity: 24.79, gasConstant: 3745, kappa: 2 / 7, pressure: 1e5 },
} as const satisfies Record<string, Planet>;

/** Degrees and days. The perihelion is a solar longitude. The Earth's year is rounded, so that its months are alike. */
export const ORBITS = {
  earth: { obliquity: 23.44, eccentricity: 0.0167, perihelion: 283, yearDays: 360 },
  mars: { obliquity: 25.19, eccentricity: 0.0934, perihelion: 251, yearDays: 687 },
  jupiter: { obliquity: 3.13, eccentricity: 0.0489, perihelion: 57, yearDays: 4333 },
} as const satisfies Record<keyof typeof PLANETS, object>;
