import type { Core, EquationSet } from "../fluid/equation-set.js";
import { Hybrid } from "./hybrid/hybrid.js";
import { Barotropic } from "./layers/barotropic.js";
import { ShallowWater } from "./layers/shallow-water.js";
import { Primitive } from "./primitive/primitive.js";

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
