import type { Kinds } from "../../settings/kinds.js";
import type { Reason } from "../../settings/traits.js";
import type { Trial } from "./trial.js";
import { idleInTrial } from "./trial.js";

/** Why the start does not depend on an option. */
function unread({ key, value, moduleReads, caseReads, hasOrigin, ofCase, ofModule, equations }: Trial): Reason {
  if (moduleReads(key)) return false;
  if (key === "case.depth" && equations.hasLayers) return "layers.depths takes its place. Leave out one of them.";
  if (caseReads(key))
    return (
      key === "case.seed" && value("case.perturbation") === 0 && "case.perturbation = 0 removes the noise. Raise that."
    );
  if (hasOrigin || value("from"))
    return `the state comes from the file of --${hasOrigin ? "ini" : "from"}. Leave out one of them.`;
  const shaped = [...ofCase].find(([, { reads }]) => reads.has(key))?.[0];
  if (!shaped)
    return `the case ${value("icn")} does not read it${value("module") ? ", nor does the module" : ""}. Leave it out.`;
  const fate = value("balance") ? "balance replaces" : `the ${value("equations")} equations do not have`;
  return `it shapes the case's ${shaped}, which ${ofModule.has(shaped) ? "the module replaces" : fate}. Leave it out.`;
}

export const caseSection = ({ section, number, seed, positive }: Kinds) =>
  section({
    alpha: number.default(0).describe("tilt of the flow in w1, w2, w3 and lauter, radians"),
    perturbation: number.default(1).describe("size of the perturbation in bti, ps, hs and jw; 0 removes it"),
    seed: seed.default(1).describe("seed of the initial noise in hs"),
    depth: positive
      .default(10000)
      .describe("mean depth of bti, of a fluid at rest, of qg, and of a Fortran .ini file, m"),
    temperature: positive.default(300).describe("temperature of an atmosphere at rest, and of the start of hs, K"),
  }).meta(idleInTrial(unread));
