// What a setting says of itself beyond its type, with `.meta(...)`. A section's traits hold for all its keys.

import type { z } from "zod";
import type { Kinds } from "./kinds.js";

export type Traits = {
  /** How a value typed as text is read. */
  readonly typed?: "path" | "interval" | "days";
  /** An interval that counts from the start of the job, and so may be none. */
  readonly mayBeZero?: boolean;
  /** A pressure. A case gives it for a surface at 1000 hPa, and it is scaled to the planet's. */
  readonly scalesWithPressure?: boolean;
  readonly inState?: "fixed" | "origin" | "physics" | "added";
  readonly onResume?: "free" | "moved";
  /** Giving or changing it voids what earlier sources said of these keys. */
  readonly voids?: RegExp;
};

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

export const SCALES_WITH_PRESSURE: Traits = { scalesWithPressure: true };

export function voiding(keys: RegExp): Traits {
  return { voids: keys };
}

/** Settings by name. */
export type Shape = z.ZodRawShape;
export type Values<Declared extends Shape> = [keyof Declared] extends [never]
  ? unknown
  : z.output<z.ZodObject<Declared>>;
export type NoSettings = Record<never, never>;
/** The values of the settings that a function declares. */
export type ValuesOf<Declare extends (kinds: Kinds) => Shape> = Values<ReturnType<Declare>>;

/** Why something has no effect, and the fix; nothing if it has one. */
export type Reason = string | false | undefined;

/** Input that may have no effect: those of some keys that are not at their defaults, or something else in words. */
export type Idle = { readonly reason: Reason } & ({ readonly keys: RegExp } | { readonly subject: string });

/** Why settings cannot be used together. The message names the place where that key or section was given. */
export type Objection = { readonly key: string; readonly cause: Reason };
