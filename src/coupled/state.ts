// One state of two parts. The air's arrays keep their names, and the sea's have a prefix, as have its dimensions and its clock.

import { ofPart } from "../engine/output.js";
import type { Slice, Snapshot, StoredState } from "../io/state.js";

const FORMAT = 4;
const PREFIX = ofPart("");
/** The water that the ocean has been given, for a square metre of the globe; kg. */
const WATER = "water_given";

function prefixed<Value>(table: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(Object.entries(table).map(([name, value]) => [ofPart(name), value]));
}

function unprefixed<Value>(table: Readonly<Record<string, Value>>): Record<string, Value> {
  return Object.fromEntries(
    Object.entries(table).flatMap(([name, value]) =>
      name.startsWith(PREFIX) ? [[name.slice(PREFIX.length), value]] : [],
    ),
  );
}

export function joined(
  air: Snapshot<Iterable<Slice>>,
  sea: Snapshot<Iterable<Slice>>,
  water: number,
): Snapshot<Iterable<Slice>> {
  const { origin, steps, stepLength, constants, dimensions, grid } = sea.header;
  function* slices(): Generator<Slice> {
    yield* air.slices;
    for (const slice of sea.slices) yield { ...slice, name: ofPart(slice.name) };
  }
  const ofSea = Object.entries(sea.arrays).map(([name, along]) => [ofPart(name), along.map(ofPart)]);
  return {
    header: {
      ...air.header,
      format: FORMAT,
      dimensions: { ...air.header.dimensions, ...prefixed(dimensions) },
      grid: { ...air.header.grid, ...prefixed(grid) },
      constants: {
        ...air.header.constants,
        ...prefixed({ ...constants, clock: [origin, steps, stepLength], [WATER]: [water] }),
      },
    },
    arrays: { ...air.arrays, ...Object.fromEntries(ofSea) },
    slices: slices(),
  };
}

export function isCoupled({ constants }: Pick<StoredState, "constants">): boolean {
  return ofPart("clock") in constants;
}

export function waterGiven({ constants }: StoredState): number {
  return constants[ofPart(WATER)]?.[0] ?? 0;
}

export function airIn(state: StoredState): StoredState {
  return {
    ...state,
    constants: Object.fromEntries(Object.entries(state.constants).filter(([name]) => !name.startsWith(PREFIX))),
  };
}

/** The state of an ocean alone stays as it is. */
export function seaIn(state: StoredState): StoredState {
  if (!isCoupled(state)) return state;
  const constants = unprefixed(state.constants);
  const [origin, steps, stepLength] = constants.clock;
  return {
    ...state,
    ...{ origin, steps, stepLength, constants, warnings: [] },
    dimensions: unprefixed(state.dimensions),
    grid: unprefixed(state.grid),
    shapeOf: (name) => state.shapeOf(ofPart(name)),
    read: (name, ...place) => state.read(ofPart(name), ...place),
  };
}
