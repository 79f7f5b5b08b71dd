// The settings of a coupled job: the air's own, the ocean's [domain] and [ocean], the rest of the ocean's in [sea], and [coupling].

import type * as z from "zod";
import type { Blueprint } from "../engine/design.js";
import type { Engine } from "../engine/engine.js";
import type { JobSettings } from "../settings/job.js";
import type { Kinds } from "../settings/kinds.js";
import { schemaOf } from "../settings/schema.js";
import { FIXED_BY_STATE, SHAPES_STATE, type Shape } from "../settings/traits.js";
import { couplingSection } from "./coupling-section.js";

export const CASE = "coupled";

export type Parts = Readonly<Record<"air" | "sea", Engine>>;

/** The ocean's keys that keep their names, and those that go into [sea]. */
const UNPREFIXED = /^(domain|ocean)\b/;
const PREFIXED = "equations plev nu ini ini_day from data module parameters tracers forcing every output mean".split(
  " ",
);

export interface Settings extends JobSettings {
  readonly coupling: z.output<ReturnType<typeof couplingSection>>;
}

export interface CoupledBlueprint extends Blueprint<Settings> {
  readonly parts: Readonly<Record<keyof Parts, Blueprint>>;
  /** The air starts from a state of its own, whose sums no ocean is owed. */
  readonly isNewlyCoupled: boolean;
}

function choicesOf(setting: Shape[string]): string[] {
  return (setting as z.ZodOptional<z.ZodEnum>).unwrap().options.map(String);
}

export function settingsOf({ air, sea }: Parts, airCases: readonly string[]): (kinds: Kinds) => Shape {
  return (kinds) => {
    const [ofAir, ofSea] = [air, sea].map(({ settings }) => schemaOf(settings).shape);
    const prefixed = Object.fromEntries(PREFIXED.map((name) => [name, ofSea[name]]));
    return {
      ...ofAir,
      icn: kinds.oneOf([CASE]).optional().meta(SHAPES_STATE),
      // The ocean's are let in, to be refused with their cure.
      equations: kinds
        .oneOf([...choicesOf(ofAir.equations), ...choicesOf(ofSea.equations)] as [string])
        .optional()
        .meta(FIXED_BY_STATE),
      domain: ofSea.domain,
      ocean: ofSea.ocean,
      sea: kinds
        .section({ ...prefixed, step: kinds.interval.optional() })
        .prefault({})
        .describe(`in a coupled job, the ocean's ${["step", ...PREFIXED].join(", ")}`)
        .meta({ listsNoKeys: true }),
      coupling: couplingSection(kinds, airCases),
    };
  };
}

/** A key of a coupled job as the ocean has it; nothing for one that is not the ocean's. */
export function keyInSea(key: string): string | undefined {
  return UNPREFIXED.test(key) ? key : /^sea\.(.+)/.exec(key)?.[1];
}

/** And back; nothing for one that follows from the air's. */
export function keyOfSea(key: string): string | undefined {
  if (/^output\.(series|restart)_every$/.test(key)) return undefined;
  return UNPREFIXED.test(key) ? key : PREFIXED.includes(key.split(".")[0]) ? `sea.${key}` : undefined;
}

/** What the ocean takes the place of. */
export const OF_SLAB = /^forcing\.((slab|sst|q_flux)\b|land\.(enabled|mask|file|variable|units)$)/;

export function isOfAir(key: string): boolean {
  return !/^(icn|coupling|sea|domain|ocean)\b/.test(key) && !OF_SLAB.test(key);
}
