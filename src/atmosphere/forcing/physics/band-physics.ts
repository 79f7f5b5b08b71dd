// Physics that takes all the columns of a band at once, in kernels. It sees and adds to what a user's physics does.

import type { Planet } from "../../../grid/planet.js";
import type { PerLatitude, Row } from "../../../kernels/language.js";
import type { Sphere } from "../../../transforms/sphere.js";
import type { Physics } from "../../fluid/experiment.js";

type LevelRows = readonly Row[];
type ByName<Value> = Readonly<Record<string, Value>>;

/** A `Column` and a `Rate` for every point of the band in hand, as rows. */
export interface BandContext {
  readonly sphere: Sphere;
  readonly planet: Planet;
  /** Δt, s */
  readonly step: number;
  readonly state: ByName<LevelRows> & Record<"u" | "v" | "temp" | "pHalf", LevelRows>;
  readonly tracers: ByName<LevelRows>;
  readonly surface: ByName<Row>;
  readonly rate: Record<"u" | "v" | "temp", LevelRows> &
    Record<"tracers" | "profiles", ByName<LevelRows>> &
    Record<"surface" | "outputs", ByName<Row>>;
  /** What several kinds of physics share. Its `compute` runs once on each band, before any of them. */
  shared<Shared extends object>(create: (context: BandContext) => Shared): Shared;
}

/** It gets the sines of the latitudes, and the span in seconds. */
export type BandAction = (moment: { sine: PerLatitude; span: number }) => void;

/** A user's physics acts between the early and the late schemes, so that the implicit mixing sees all that has come before. */
export const ORDER = { early: 0, user: 1, late: 2, last: 3 } as const;

export interface BandPhysics extends Omit<Physics, "tendencies"> {
  readonly order: (typeof ORDER)[keyof typeof ORDER];
  bind(context: BandContext): BandAction;
}

export type AnyPhysics = Physics | BandPhysics;

/** Each once, in the order in which they act. */
export function inOrder(physics: readonly AnyPhysics[]): AnyPhysics[] {
  const orderOf = (each: AnyPhysics): number => ("bind" in each ? each.order : ORDER.user);
  return [...new Set(physics)].sort((a, b) => orderOf(a) - orderOf(b));
}

/** Several may declare one variable, if they give the same description of it. */
export function declaredBy<Part extends "surface" | "outputs" | "profiles">(
  physics: readonly AnyPhysics[],
  part: Part,
): [string, NonNullable<Physics[Part]>[string]][] {
  const all = physics.flatMap((each) =>
    Object.entries<NonNullable<Physics[Part]>[string]>((each[part] ?? {}) as never),
  );
  return all.filter(
    ([name, about], index) => index === all.findIndex((other) => other[0] === name && other[1] === about),
  );
}
