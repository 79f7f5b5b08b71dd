import { Barotropic } from "./barotropic.js";
import type { Core, EquationSet } from "./equation-set.js";
import { Hybrid } from "./hybrid.js";
import { Primitive } from "./primitive.js";
import { ShallowWater } from "./shallow-water.js";

interface Entry {
  readonly create: new (core: Core) => EquationSet;
  /** What the levels are. */
  readonly vertical: "layers" | "pressure" | "hybrid";
  /** The field that an initial state and a relaxation speak of. */
  readonly massField?: "h" | "temp";
  readonly orography: boolean;
}

const ENTRIES = {
  "shallow-water": { create: ShallowWater, vertical: "layers", massField: "h", orography: true },
  barotropic: { create: Barotropic, vertical: "layers", orography: false },
  primitive: { create: Primitive, vertical: "pressure", massField: "temp", orography: false },
  hybrid: { create: Hybrid, vertical: "hybrid", massField: "temp", orography: true },
} as const satisfies Record<string, Entry>;

export type EquationsName = keyof typeof ENTRIES;
export const EQUATION_SETS: Readonly<Record<EquationsName, Entry>> = ENTRIES;
