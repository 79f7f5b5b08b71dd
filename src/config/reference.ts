// The reference state of the semi-implicit step. Gravity waves beyond the reference's are explicit, and grow where the
// fluid is twice as deep or as warm as it (Simmons, Hoskins and Burridge 1978, Mon. Wea. Rev. 106, 405).

import { short } from "../base/format.js";
import { EQUATION_SETS } from "../equations/catalog.js";
import type { Settings } from "./settings.js";

type Reference = Pick<Settings, "equations" | "reference_temperature" | "reference_depth">;

/** The greatest ratios that are safe. Mountains and inversions bring the limit for temperature well under 2. */
const SAFE_RATIO = { temp: 4 / 3, h: 1.9 };

/** Up to two digits, so that a job's settings do not hang on round-off. */
function roundedUp(value: number): number {
  return Number((1.05 * value).toPrecision(2));
}

/** What replaces the default for a fluid that gets as warm or deep as `peak`. The default depth is `meanDepth`. */
export function raisedReference(settings: Reference, peak: number, meanDepth = Number.NaN): Partial<Reference> {
  const { massField } = EQUATION_SETS[settings.equations];
  const reference = massField === "temp" ? settings.reference_temperature : (settings.reference_depth ?? meanDepth);
  if (!massField || !(peak > SAFE_RATIO[massField] * reference)) return {};
  return { [massField === "temp" ? "reference_temperature" : "reference_depth"]: roundedUp(peak) };
}

/** The cause and the cure, if the reference is too low for that fluid. */
export function referenceAdvice(settings: Reference, peak: number, meanDepth?: number): string | undefined {
  const [key, value] = Object.entries(raisedReference(settings, peak, meanDepth))[0] ?? [];
  const reaches = key === "reference_depth" ? `depth reaches ${short(peak)} m` : `temperature reaches ${short(peak)} K`;
  return key && `The ${reaches}, too far above the semi-implicit step's reference to be stable. Try --${key}=${value}`;
}
