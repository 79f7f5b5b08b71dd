// How much memory a job needs, and on how many ranks it is best run.

import { availableParallelism } from "node:os";
import { BobError, badInput, ExitStatus } from "../base/errors.js";
import { size } from "../base/format.js";
import { addressesLeft, addressLimit, GUARDED_BYTES, hasGuards, memoryLimit, NO_GUARDS } from "../base/limits.js";
import type { Settings } from "../config/settings.js";
import { MAX_RANKS } from "../decomp/communicator.js";
import { coefficientCount, longitudeCount } from "../grid/grid.js";
import { ARENA_LIMIT, DOUBLE } from "../kernels/arena.js";
import type { BackEndName } from "../kernels/back-ends.js";
import { currentBackEnd } from "../kernels/load.js";
import type { Widths } from "../model/probe.js";
import { totalSteps } from "../settings/derived.js";

/** Node's own needs, for each thread. */
const THREAD_BYTES = 40e6;
const START_SECONDS = 0.2;
/** The addresses that Node reserves for a rank's thread, and for the thread that loads a module. */
const ADDRESSES = { thread: 0.3e9, loader: 0.85e9 };
/** Of a complex number, and of the recurrence and ε for each coefficient. */
const COMPLEX = 2 * DOUBLE;
const TABLE_BYTES = 4 * DOUBLE;

/** The memory of rank 0, which needs the most. */
export function rankBytes({ res, plev }: Pick<Settings, "res" | "plev">, widths: Widths, ranks: number): number {
  const nlon = longitudeCount(res);
  const { width } = currentBackEnd();
  const rings = nlon / 4;
  const bands = Math.ceil((2 * rings) / width);
  const ownBands = Math.ceil(bands / ranks);
  const ownWavenumbers = 2 * Math.ceil((res / 2 + 1) / ranks);
  const coefficients = ownWavenumbers * (res / 2 + 2 + width / 2);
  const slots = (ownBands + 1) * (res + 1 + ownWavenumbers * (Math.min(ranks, bands) - 1));
  const slices = widths.step + widths.extras;
  const spectral =
    coefficients * (TABLE_BYTES + COMPLEX * (2 * widths.state + 2)) +
    Math.min(ranks, 2) * COMPLEX * coefficientCount(res);
  const legendre = rings * (COMPLEX * ownWavenumbers + (DOUBLE * res) / 2);
  const work = (3 * slices + 40) * nlon * width * DOUBLE + (res + 1) * plev * plev * DOUBLE;
  const output = ownBands * width * nlon * widths.pointBytes + (ranks > 1 ? 2 * rings * nlon * DOUBLE : 0);
  return spectral + legendre + slots * slices * width * COMPLEX + work + output;
}

/** What ulimit -v leaves for the memory of each of the ranks in this process. */
export function rankSpace({ module }: Pick<Settings, "module">, threads: number): number {
  const workers = threads > 1 ? threads : 0;
  const loaders = module ? workers + 1 : 0;
  const space = addressesLeft(workers * ADDRESSES.thread + loaders * ADDRESSES.loader) / threads;
  return hasGuards() && space < GUARDED_BYTES ? 0 : space;
}

const SLOWNESS: Readonly<Record<BackEndName, number>> = { avx512: 1, avx2: 1.6, wasm: 3 };

/** A rough time of one step on one core, in seconds. */
function stepSeconds(res: number, widths: Widths): number {
  return widths.step * (3e-11 * res + 7e-9) * res ** 2 * SLOWNESS[currentBackEnd().name];
}

export function costOf(settings: Settings, widths: Widths, ranks: number): Record<"bytes" | "work", number> {
  return {
    bytes: ranks * (rankBytes(settings, widths, ranks) + THREAD_BYTES),
    work: START_SECONDS + totalSteps(settings) * stepSeconds(settings.res, widths),
  };
}

/** More ranks pay only while each has work to outweigh its waits, and the run is long enough to repay their start. */
function fastestRanks(settings: Settings, widths: Widths): number {
  const step = stepSeconds(settings.res, widths);
  if (step * (totalSteps(settings) + 10) < 2.5) return 1;
  return Math.max(
    1,
    Math.min(availableParallelism(), Math.floor(step / 1.5e-4), Math.floor(longitudeCount(settings.res) / 16)),
  );
}

/** The rank count, once the job is known to fit. Under MPI only this process is judged: the others may be anywhere. */
export function chooseRanks(
  settings: Settings,
  widths: Widths,
  requested: number | undefined,
  oneMachine: boolean,
): number {
  const memory = memoryLimit();
  /** Why so many ranks do not fit. */
  const shortage = (ranks: number): string | undefined => {
    const [each, here] = [rankBytes(settings, widths, ranks), oneMachine ? ranks : 1];
    const total = here * (each + THREAD_BYTES);
    if (total > memory.bytes) return `${size(total)} of memory${oneMachine ? "" : " for each"}, and ${memory.text}`;
    if (Math.min(each, ARENA_LIMIT) <= rankSpace(settings, here)) return undefined;
    return `more address space${hasGuards() ? ` (far less with NODE_OPTIONS=${NO_GUARDS})` : ""}, and ${addressLimit().text}`;
  };
  const job = `T${settings.res} with ${settings.plev} level${settings.plev > 1 ? "s" : ""}`;
  let fewest = 1;
  while (fewest < MAX_RANKS && rankBytes(settings, widths, fewest) > 0.97 * ARENA_LIMIT) fewest++;
  let ranks = requested ?? Math.max(fewest, fastestRanks(settings, widths));
  while (!requested && ranks > fewest && shortage(ranks)) ranks--;

  if (oneMachine && shortage(fewest)) {
    const cure = `Lower --res or --plev, write fewer variables, ask for more memory, or use several machines with --mpi and at least ${Math.max(2, fewest)} ranks.`;
    throw new BobError(`${job} needs ${shortage(fewest)}. ${cure}`, ExitStatus.machine);
  }
  if (ranks < fewest) {
    badInput(
      `${job} needs ${size(rankBytes(settings, widths, ranks))} on each rank at --ranks ${ranks}, and a rank holds 4 GiB at most. Use --ranks ${fewest} or more.`,
    );
  }
  if (shortage(ranks)) {
    const cure = oneMachine ? `Use --ranks ${fewest}` : "More processes would each need less";
    badInput(`${job} on ${ranks} rank${ranks > 1 ? "s" : ""} needs ${shortage(ranks)}. ${cure}.`);
  }
  return ranks;
}
