// How the error falls with the resolution or the step.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { DAY, dayOf } from "../base/clock.js";
import { short } from "../base/format.js";
import { log, pow } from "../base/math.js";
import { engineFor } from "../config/choose-engine.js";
import type { Refinement } from "../engine/engine.js";
import type { StoredState } from "../io/state.js";
import { openStateFile } from "../io/state-file.js";
import { JOB_FILES } from "../job/job-files.js";
import { readJobSettings } from "../job/job-settings.js";
import { differingKeys, type Family, familiesAlong, isDone, type Studied } from "./study.js";

/** Either gives the time step. */
const STEPS = ["tstd", "step"];
/** An order between errors under this would be that of round-off. */
const ROUND_OFF = 1e-12;

export interface Convergence {
  readonly key: string;
  /** Of its axis. */
  readonly title: string;
  /** What its members share. */
  readonly label: string;
  readonly variable: string;
  readonly reference: string;
  /** From the coarsest. The order is that between a point and the one before. */
  readonly points: readonly { readonly value: number; readonly error: number; readonly order?: number }[];
}

interface Ranked extends Studied {
  readonly value: number;
  readonly state: StoredState;
}

/**
 * The p for which errors go as x⁻ᵖ − finest⁻ᵖ. The finest member has an error of its own, which would otherwise
 * make a first-order scheme look like one of order 1.6.
 */
function observedOrder([coarse, fine]: readonly number[], ratio: number, finest: number): number | undefined {
  if (finest === Number.POSITIVE_INFINITY) return log(ratio) / log(fine / coarse);
  const ratioAt = (p: number): number => (pow(finest / coarse, p) - 1) / (pow(finest / fine, p) - 1);
  let [low, high] = [1e-3, 30];
  if (!(ratioAt(low) < ratio && ratio < ratioAt(high))) return undefined;
  while (high - low > 1e-6) {
    const middle = (low + high) / 2;
    if (ratioAt(middle) < ratio) low = middle;
    else high = middle;
  }
  return low;
}

function pointsOf(members: readonly Ranked[], errors: readonly number[], finest: number): Convergence["points"] {
  return errors.map((error, i) => {
    const hasOrder = i > 0 && Math.min(error, errors[i - 1]) > ROUND_OFF;
    const [before, value] = [members[i - 1]?.value, members[i].value];
    return {
      value,
      error,
      order: hasOrder ? observedOrder([before, value], errors[i - 1] / error, finest) : undefined,
    };
  });
}

function converge(key: string, label: string, members: readonly Ranked[], refinement: Refinement): Convergence[] {
  const shared = { key, label, title: STEPS.includes(key) ? "Steps a day" : refinement.title };
  const finest = members[members.length - 1];
  const exact = Object.keys(finest.summary?.errors ?? {}).filter((name) =>
    members.every(({ summary }) => summary?.errors?.[name]),
  );
  if (exact.length > 0) {
    return exact.map((variable) => {
      const errors = members.map(({ summary }) => summary?.errors?.[variable].l2 ?? 0);
      const points = pointsOf(members, errors, Number.POSITIVE_INFINITY);
      return { ...shared, variable, reference: "the exact solution", points };
    });
  }
  const errors = members.slice(0, -1).map(({ state }) => refinement.error(state, finest.state));
  // What a coarse truncation lacks is orthogonal to what the finest lacks, so there the plain slope is fair.
  const points = pointsOf(members, errors, STEPS.includes(key) ? finest.value : Number.POSITIVE_INFINITY);
  return [{ ...shared, variable: refinement.variable, reference: `${key}=${finest.values[key]}`, points }];
}

function ofFamily(key: string, { label, members }: Family, refinement: Refinement): Convergence[] {
  const restartOf = ({ directory }: Studied): string => join(directory, JOB_FILES.restart);
  const ranked: Ranked[] = [];
  try {
    for (const member of members.filter((each) => isDone(each) && existsSync(restartOf(each)))) {
      const state = openStateFile(restartOf(member));
      ranked.push({
        ...member,
        state,
        value: STEPS.includes(key) ? Number((DAY / state.stepLength).toPrecision(12)) : refinement.resolutionOf(state),
      });
    }
    ranked.sort((a, b) => a.value - b.value);
    const isComparable = ranked.every(
      ({ state, value }, i) => Math.abs(dayOf(state) - dayOf(ranked[0].state)) < 1e-9 && value !== ranked[i - 1]?.value,
    );
    return ranked.length > 1 && isComparable ? converge(key, label, ranked, refinement) : [];
  } finally {
    for (const { state } of ranked) state.close();
  }
}

/** Along each of the two keys that varies, or along both together where lines of flags pair them. */
export function convergenceOf(members: readonly Studied[]): Convergence[] {
  const done = members.find(isDone);
  const refinement = done && engineFor(readJobSettings(done.directory)).refinement;
  if (!refinement) return [];
  const keys = [refinement.key, ...STEPS].filter((key) => differingKeys(members).includes(key));
  const apart = keys.flatMap((key) =>
    familiesAlong(members, [key]).flatMap((family) => ofFamily(key, family, refinement)),
  );
  if (apart.length > 0 || keys.length < 2) return apart;
  return familiesAlong(members, keys).flatMap((family) => ofFamily(keys[0], family, refinement));
}

export function convergenceTable({ key, label, variable, reference, points }: Convergence): {
  caption: string;
  rows: string[][];
} {
  const rows = points.map(({ value, error, order }) => [String(value), short(error), order?.toFixed(2) ?? ""]);
  return {
    caption: `Convergence of ${variable} against ${reference}${label && `, for ${label}`}`,
    rows: [[STEPS.includes(key) ? STEPS[0] : key, "l2 error", "order"], ...rows],
  };
}
