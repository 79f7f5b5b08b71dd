// The reference state of the semi-implicit step. Gravity waves beyond the reference's are explicit, and grow where the
// fluid is twice as deep or as warm as it (Simmons, Hoskins and Burridge 1978, Mon. Wea. Rev. 106, 405).

import { short } from "../../base/format.js";
import { type Message, offer, say } from "../../base/message.js";
import type { EquationSet } from "../fluid/equation-set.js";
import type { MassField } from "../fluid/prognostics.js";

/** Up to two digits, so that a job's settings do not hang on round-off. */
function roundedUp(value: number): number {
  return Number((1.05 * value).toPrecision(2));
}

/** The setting and its value, if a fluid that gets as warm or deep as `peak` needs more than `reference`. */
export function raisedReference(mass: MassField | undefined, peak: number, reference = Number.NaN): [string, number][] {
  return mass && peak > mass.safeRatio * reference ? [[`reference_${mass.noun}`, roundedUp(peak)]] : [];
}

/** The cause and the cure, if the reference is too low for that fluid. It wants a "the" before it. */
export function referenceAdvice({ mass }: EquationSet, peak: number): Message | undefined {
  const [raised] = raisedReference(mass?.field, peak, mass?.pressureForce?.reference());
  const reaches = `${mass?.field.noun} reaches ${short(peak)} ${mass?.field.units}`;
  return (
    raised &&
    say`${reaches}, too far above the semi-implicit step's reference to be stable. Try ${offer(...raised, "=")}`
  );
}
