/** The way from the water to each wall: east, north and down. */
export const WALLS = {
  west: [-1, 0, 0],
  east: [1, 0, 0],
  south: [0, -1, 0],
  north: [0, 1, 0],
  floor: [0, 0, 1],
  lid: [0, 0, -1],
} as const;

export type WallName = keyof typeof WALLS;

interface WithWalls {
  readonly plev?: number;
  readonly forcing: { readonly wall_temperature?: { enabled: boolean } & Partial<Record<WallName, number>> };
}

/** Those that hold a temperature, with it. */
export function heldWalls({ forcing: { wall_temperature: held }, plev }: WithWalls): [WallName, number][] {
  const names = plev && held?.enabled ? (Object.keys(WALLS) as WallName[]) : [];
  return names.flatMap((wall): [WallName, number][] => (held?.[wall] === undefined ? [] : [[wall, held[wall]]]));
}
