// The Fortran program's initial and restart files: see docs/fortran.md for the layout.

import { coefficientCount, longitudeCount, MAX_TRUNCATION, MIN_TRUNCATION } from "../../grid/grid.js";
import { type BinaryFile, inspectFile, openWith } from "../files.js";
import { type ByteOrder, decode } from "../netcdf/types.js";
import { type RecordPlace, record, recordAt, recordOrder } from "./records.js";

const INI_FIELDS = ["absolute vorticity", "divergence", "geopotential or theta"] as const;
const HEADER_BYTES = 24;

export interface IniFile {
  readonly path: string;
  readonly order: ByteOrder;
  readonly truncation: number;
  readonly levels: number;
  /** Of the current time level, s. */
  readonly time: number;
  /** Δt of a restart; 0 for an initial file. */
  readonly stepLength: number;
  /** Time level 0 is the current one; `field` indexes INI_FIELDS. */
  coefficients(timeLevel: number, field: number, level: number): Float64Array;
  close(): void;
}

function headerOrder(file: BinaryFile): ByteOrder | undefined {
  const order = recordOrder(file);
  return order && recordAt(file, 0, order)?.length === HEADER_BYTES ? order : undefined;
}

export function isIniFile(path: string): boolean {
  return inspectFile(path, headerOrder) !== undefined;
}

export function openIniFile(path: string): IniFile {
  return openWith(path, (file) => {
    const order =
      headerOrder(file) ??
      file.refuse("this is neither a state file of this model nor an .ini file of the Fortran BOB");
    let position = 0;
    const next = (what: string, length: number): RecordPlace => {
      const place =
        recordAt(file, position, order) ?? file.refuse(`it is truncated or damaged at byte ${position}, in ${what}`);
      if (place.length !== length)
        file.refuse(`${what} has the wrong size: ${place.length} bytes, where ${length} are needed`);
      position += length + 8;
      return place;
    };
    const values = (place: RecordPlace): Float64Array =>
      decode(file.read(place.position, place.length), "double", order);

    const [nlon, levels, time] = values(next("the header", HEADER_BYTES));
    const stepLength = recordAt(file, position, order)?.length === 8 ? values(next("the step", 8))[0] : 0;
    const truncation = Math.floor((nlon - 1) / 3);
    const sized = Number.isInteger(nlon) && truncation >= MIN_TRUNCATION && truncation <= MAX_TRUNCATION;
    if (!sized || !Number.isInteger(levels) || levels < 1 || !Number.isFinite(time + stepLength) || stepLength < 0) {
      file.refuse(
        `its header makes no sense: ${nlon} longitudes, ${levels} levels, time ${time} s, step ${stepLength} s`,
      );
    }
    const places: RecordPlace[] = [];
    const name = (index: number): string =>
      `${INI_FIELDS[Math.floor(index / levels) % 3]} on level ${(index % levels) + 1} (${index < 3 * levels ? "current" : "previous"} time)`;
    for (let index = 0; index < 6 * levels; index++) {
      const [level, field] = values(next(`the label of ${name(index)}`, 16));
      if (level !== (index % levels) + 1 || field !== (Math.floor(index / levels) % 3) + 1) {
        file.refuse(`it has level ${level} of field ${field} where ${name(index)} belongs`);
      }
      places.push(next(`${name(index)} at T${truncation}`, 16 * coefficientCount(truncation)));
    }
    return {
      path,
      order,
      truncation,
      levels,
      stepLength,
      // A restart's current level is one step later than its header says.
      time: time + stepLength,
      coefficients(timeLevel, field, level) {
        const index = (3 * timeLevel + field) * levels + level;
        const coefficients = values(places[index]);
        if (!coefficients.every(Number.isFinite)) file.refuse(`${name(index)} has a NaN or an infinity`);
        return coefficients;
      },
      close: () => file.close(),
    };
  });
}

/** The header holds only the number of longitudes, so a file has the largest truncation that they allow. */
export function iniTruncation(truncation: number): number {
  return Math.floor((longitudeCount(truncation) - 1) / 3);
}

/** The records of an initial file, whose two time levels are equal. The spectra have `iniTruncation`. */
export function* iniRecords(
  nlon: number,
  levels: number,
  coefficients: (field: number, level: number) => Float64Array,
): Generator<Buffer> {
  yield record([nlon, levels, 0], "double");
  for (let block = 0; block < 6; block++) {
    for (let level = 0; level < levels; level++) {
      yield record([level + 1, (block % 3) + 1], "double");
      yield record(coefficients(block % 3, level), "double");
    }
  }
}
