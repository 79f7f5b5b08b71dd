// Particles at random places, evenly by mass.

import { badInput } from "../base/errors.js";
import { short } from "../base/format.js";
import { asin, sin } from "../base/math.js";
import { hashedUniform } from "../base/random.js";
import { type Medium, PLACE, type PlaceCoordinate } from "../engine/medium.js";
import { DEGREE } from "../grid/grid.js";
import type { ParticleSettings } from "../settings/particles.js";

/** So many tries in a row that all miss the fluid mean that there is none. */
const MOST_MISSES = 20_000;

/** From a number between 0 and 1 to a coordinate. Areas are even in the sine of the latitude. */
function spreadOver(
  { name, range }: PlaceCoordinate,
  [from, to = from]: readonly number[],
  key: string,
): (share: number) => number {
  const [first, last] = name === "lon" ? [from, to < from ? to + 360 : to] : [Math.min(from, to), Math.max(from, to)];
  const [low, high] =
    name === "lon" ? [first, Math.min(last, first + 360)] : [Math.max(first, range[0]), Math.min(last, range[1])];
  if (low > high)
    badInput(
      `${key}: ${name} runs from ${short(range[0])} to ${short(range[1])} in this domain. Give values within that.`,
    );
  if (name === "layer") return (share) => Math.ceil(low) + Math.floor(share * (Math.floor(high) + 1 - Math.ceil(low)));
  if (name !== "lat") return (share) => low + share * (high - low);
  const [south, north] = [low, high].map((degrees) => sin(degrees * DEGREE));
  return (share) => asin(south + share * (north - south)) / DEGREE;
}

export function scattered(medium: Medium, { count = 0, seed, region, levels }: ParticleSettings): Float64Array {
  const asked = [region?.slice(0, 2), region?.slice(2), levels];
  const spreads = medium.coordinates.map((each, n) =>
    spreadOver(each, asked[n] ?? each.range, n < 2 ? "particles.region" : "particles.levels"),
  );
  const places = new Float64Array(PLACE * count);
  for (let at = 0, tries = 0, misses = 0; at < places.length; tries++) {
    const random = (n: number): number => hashedUniform(seed, tries, n, 0);
    const why = medium.locate(
      spreads.map((spread, n) => spread(random(n))),
      places,
      at,
    );
    if (!why && random(PLACE) <= (medium.massAt?.(places, at) ?? 1)) [at, misses] = [at + PLACE, 0];
    else if (++misses > MOST_MISSES)
      badInput(`particles.region and particles.levels: that part of the domain is ${why ?? "empty"}. Give another.`);
  }
  return places;
}
