// What a setting says of itself beyond its type, with `.meta(...)`. A section's traits hold for all its keys.

import type { z } from "zod";
import type { Wording } from "../base/message.js";
import type { Aliases } from "../base/near-names.js";

export type Traits = {
  /** How a value typed as text is read. */
  readonly typed?: "path" | "interval" | "days" | "metres";
  /** An interval that counts from the start of the job, and so may be none. */
  readonly mayBeZero?: boolean;
  /** A pressure. A case gives it for a surface at 1000 hPa, and it is scaled to the planet's. */
  readonly scalesWithPressure?: boolean;
  readonly inState?: "fixed" | "origin" | "physics" | "added";
  readonly onResume?: "free" | "moved";
  /** Giving or changing it voids what earlier sources said of these keys. */
  readonly voids?: RegExp;
  /** Only a change does, from an earlier value or the default. */
  readonly voidsOnChange?: boolean;
  /** Or only a change to or from this value. */
  readonly voidsAround?: string;
  /** A schedule may change it during a job. */
  readonly mayVary?: boolean;
  /** What else it may be called, as words with blanks between them. A section's are its own. */
  readonly aliases?: string;
  /** The same for its choices. */
  readonly choiceAliases?: Aliases;
  /** What may stand before its number, as the T of T42. */
  readonly prefix?: RegExp;
  /** Another spelling of that key, whose value is `convert` of its own. Entries have only the other key. */
  readonly standsFor?: { readonly key: string; readonly as: string; convert(value: unknown, where: string): unknown };
  /** Of a section with all the settings of a part of the model, and of those in it. Lists show only the section. */
  readonly part?: PartKeys;
  /** Of a section: the key that a value given to the section itself is for. */
  readonly main?: string;
  /** What the equations must have for it to have an effect. */
  readonly needs?: readonly string[];
  /** Why a value of it has no effect. That of its section is asked first. */
  readonly idle?: (situation: never) => Reason;
};

export interface PartKeys {
  /** As "sea." */
  readonly prefix: string;
  /** The sections that need no prefix, and are kept without it. */
  readonly unprefixed: readonly string[];
}

/** With another value a stored state's numbers would mean something else. */
export const FIXED_BY_STATE: Traits = { inState: "fixed" };
/** It may have shaped a stored state, but may also be changed on purpose for a new run from it. */
export const SHAPES_STATE: Traits = { inState: "origin" };
/** A new run from a stored state takes it as a default. */
export const PHYSICS: Traits = { inState: "physics" };
/** It is applied once, to any start, so a new run from a state of --ini does not take it. */
export const ADDED_TO_STATE: Traits = { inState: "added" };
/** No result depends on it, so a resumed job may change it. */
export const FREE_ON_RESUME: Traits = { onResume: "free" };
/** An input file, which may have moved when a job is resumed. */
export const MAY_MOVE: Traits = { onResume: "moved" };

export const MAY_VARY: Traits = { mayVary: true };

/** It also takes a length such as 30cm. */
export const IN_METRES: Traits = { typed: "metres" };

export const SCALES_WITH_PRESSURE: Traits = { scalesWithPressure: true };

export function voiding(keys: RegExp): Traits {
  return { voids: keys };
}

export function needing(...needs: string[]): Traits {
  return { needs };
}

export function alsoCalled(aliases: string): Traits {
  return { aliases };
}

/** A setting that is not at its default, among the others. An engine may add what it knows of the job. */
export interface Situation {
  readonly key: string;
  readonly isRequired: boolean;
  value(key: string): unknown;
  /** The value of a key in its own section. */
  beside(name: string): unknown;
}

/** The reason may not depend on how a value was given or on the job's length, so that a resumed job has the same. */
export function idleWhen<Known extends Situation = Situation>(idle: (situation: Known) => Reason): Traits {
  return { idle };
}

/** Settings by name. */
export type Shape = z.ZodRawShape;
export type Values<Declared extends Shape> = [keyof Declared] extends [never]
  ? unknown
  : z.output<z.ZodObject<Declared>>;
export type NoSettings = Record<never, never>;
/** The values of the settings that a function declares. */
export type ValuesOf<Declare extends (kinds: never) => Shape> = Values<ReturnType<Declare>>;

/** Why something has no effect, and the fix; nothing if it has one. */
export type Reason = Wording | false | undefined;

/** Input that may have no effect, in words. */
export type Idle = { readonly subject: Wording; readonly reason: Reason };

/** Why settings cannot be used together. The message names the place where that key or section was given. */
export type Objection = { readonly key: string; readonly cause: Reason };

/** All that is known of a key. */
export interface KeyInfo extends Traits {
  readonly kind: "number" | "boolean" | "text" | "path" | "interval" | "section";
  readonly list: boolean;
  readonly isWhole?: boolean;
  /** It takes one value or several, and its flag may be repeated. */
  readonly repeats?: boolean;
  readonly description: string;
  readonly fallback?: unknown;
  /** Its section cannot be given without it. */
  readonly required?: boolean;
  readonly choices?: readonly unknown[];
  /** The `idle` of its sections, and its own. */
  readonly reasons: readonly NonNullable<Traits["idle"]>[];
}
