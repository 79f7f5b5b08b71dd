// The starts of particles, from a user's table.

import { badInput } from "../../base/errors.js";
import { clipped, short } from "../../base/format.js";
import { type Medium, PLACE, type PlaceCoordinate } from "../../engine/medium.js";
import { shown } from "../../io/files.js";
import type { ParticleSettings } from "../../settings/particles.js";
import { type ColumnName, readTable } from "./table.js";

const SPELLINGS: Record<PlaceCoordinate["name"], RegExp> = {
  lon: /^(lon|long|longitude|lng)$/,
  lat: /^(lat|latitude)$/,
  x: /^x$/,
  y: /^y$/,
  pressure: /^(p|pres|pressure|plev)$/,
  depth: /^depth$/,
  layer: /^(layer|level)$/,
};

/** By a coordinate's own unit: what a heading may say after its name, and the factor of each. */
const UNITS: Record<string, [RegExp, number][]> = {
  degrees_east: [
    [/^(deg(rees?)? ?)?(e|east)?$/, 1],
    [/^(deg(rees?)? ?)?(w|west)$/, -1],
    [/^rad(ians?)?$/, 180 / Math.PI],
  ],
  degrees_north: [
    [/^(deg(rees?)? ?)?(n|north)?$/, 1],
    [/^(deg(rees?)? ?)?(s|south)$/, -1],
    [/^rad(ians?)?$/, 180 / Math.PI],
  ],
  m: [
    [/^(m|met(re|er)s?)?$/, 1],
    [/^km$/, 1000],
    [/^cm$/, 0.01],
    [/^mm$/, 0.001],
  ],
  hPa: [
    [/^(hpa|mb|mbar)?$/, 1],
    [/^pa$/, 0.01],
    [/^kpa$/, 10],
  ],
  1: [[/^(number)?$/, 1]],
};

/** What may follow an angle: a degree sign, which an old code page leaves unreadable, and its side of the globe. */
const SIDES: Partial<Record<string, RegExp>> = {
  lon: /^(.*?)\s*[°º\uFFFD]?\s*(?:e|(w))?$/i,
  lat: /^(.*?)\s*[°º\uFFFD]?\s*(?:n|(s))?$/i,
};

function factorOf({ units: own }: PlaceCoordinate, { units, typed }: ColumnName, path: string): number {
  const factor = UNITS[own].find(([spelling]) => spelling.test(units))?.[1];
  return (
    factor ??
    badInput(`${path}: the column "${clipped(typed)}" is in an unknown unit. Give it in ${own.replace("_", " ")}.`)
  );
}

/** `warn` gets what has no effect. */
export function startsFrom(
  file: string,
  medium: Medium,
  { levels }: ParticleSettings,
  warn: (warning: string) => void,
): Float64Array {
  const [{ coordinates }, path] = [medium, shown(file)];
  const [first, second, vertical] = coordinates;
  const table =
    readTable(file, (names) => [first, second].every(({ name }) => names.some((each) => SPELLINGS[name].test(each)))) ??
    badInput(
      `particles.file: ${path} has no header with the columns ${first.name} and ${second.name}, which this domain needs. Add one.`,
    );
  const columns = coordinates.map(({ name }) => {
    const [index, twice] = table.headings.flatMap((heading, n) => (SPELLINGS[name].test(heading.name) ? n : []));
    return twice === undefined ? index : badInput(`${path} has two columns for ${name}. Keep one.`);
  });
  const factors = coordinates.map((each, n) =>
    columns[n] === undefined ? 1 : factorOf(each, table.headings[columns[n]], path),
  );
  const unread = table.headings
    .filter(({ typed }, n) => typed && !columns.includes(n))
    .map(({ typed }) => `"${clipped(typed)}"`);
  if (unread.length > 0)
    warn(
      `the column ${unread.join(", ")} of ${path} has no effect: this model reads ${coordinates.map(({ name }) => name).join(", ")}.`,
    );
  const hasOwnLevels = columns[2] !== undefined;
  if (levels && hasOwnLevels)
    warn(`particles.levels has no effect: ${path} gives each its ${vertical.name}. Leave it out.`);
  if (levels?.length === 2 && vertical && !hasOwnLevels)
    badInput("particles.levels: the starts of a file take one level. Give one.");
  const level = levels?.[0] ?? vertical?.usual ?? 0;
  if (vertical && !hasOwnLevels && !levels)
    warn(
      `${path} has no column ${vertical.name}, so all start at ${vertical.name} ${short(level)}. Add one, or give particles.levels.`,
    );

  let count = 0;
  table.each(() => count++);
  if (count === 0) badInput(`particles.file: ${path} has no row under its header. Add the starts.`);
  const places = new Float64Array(PLACE * count);
  let at = 0;
  table.each((cells, row) => {
    const values = coordinates.map(({ name }, n) => {
      if (columns[n] === undefined) return level;
      const typed = (cells[columns[n]] ?? "").trim();
      const [, digits = typed, isNegated] = SIDES[name]?.exec(typed) ?? [];
      const value = table.numberIn(digits, () => `${path}, row ${row}`) * factors[n];
      if (!Number.isFinite(value) || (isNegated && value < 0))
        badInput(
          `${path}, row ${row}: its ${name} ${typed ? `"${clipped(typed)}" is not a number` : "is empty"}. Give one, or delete the row.`,
        );
      return isNegated ? -value : value;
    });
    const why = medium.locate(values, places, at);
    const named = ({ name, units }: PlaceCoordinate, n: number): string =>
      `${name} ${short(values[n], 7)}${/^(m|hPa)$/.test(units) ? ` ${units}` : ""}`;
    if (why)
      badInput(
        `${path}, row ${row}: the start at ${coordinates.map(named).join(", ")} is ${why}. Move it, name another unit in the header, or delete the row.`,
      );
    at += PLACE;
  });
  return places;
}
