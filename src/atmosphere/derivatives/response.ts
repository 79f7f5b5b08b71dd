// A linear response: the start is held as the basic state, and the job's sources drive a disturbance from rest.
// It is the tangent-linear model, so the job's drag, relaxation and diffusion act on the disturbance.

import { once } from "../../base/arrays.js";
import { BobError, badInput, ExitStatus } from "../../base/errors.js";
import { GlobalMaximum } from "../../decomp/collectives.js";
import type { Tape } from "../../derivatives/tape.js";
import { type Recording, type Run, warn } from "../../engine/run.js";
import type { Slice, Snapshot } from "../../io/state.js";
import type { Channel } from "../../transforms/channel.js";
import type { SpectralField } from "../../transforms/spectral-field.js";
import type * as Kernels from "../fluid/arithmetic.kernel.js";
import type { Term } from "../fluid/equation-set.js";
import { when } from "../model/health.js";
import type { Simulation } from "../model/simulation.js";
import { disturbanceName } from "../model/stored-state.js";
import { DisturbanceView } from "./disturbance-view.js";
import { ShadowedField } from "./shadowed-field.js";
import { requireCoverage, TapedFluid } from "./taped-fluid.js";

/** No coefficient of a disturbance may pass this, so that its fields and their squares fit any file. */
const LARGEST = 1e15;
/** Steps. */
const EXAMINED_EVERY = 16;

export class LinearResponse implements Run {
  private taped?: TapedFluid;
  private readonly views: DisturbanceView[] = [];
  private readonly agreed: GlobalMaximum;
  /** The fields of the state, each with the kept field that holds its disturbance while there is no tape. */
  private readonly parts: { readonly field: SpectralField; readonly kept: SpectralField }[];

  constructor(private readonly simulation: Simulation) {
    const { fluid, leapfrog, setup, restored } = simulation;
    const { core, terms } = fluid;
    requireCoverage(simulation);
    if (core.groundMoves)
      badInput("response: a basic state cannot be held over moving ground. Take forcing.orography out of the module.");
    const driving = terms.flatMap((term) => (term.sourceOf ? this.driving(term, term.sourceOf) : []));
    if (driving.length === 0)
      badInput(
        "response: this job has no source to drive one. Give forcing.heating.file, or a module whose forcing has a source, forceU or forceV. A relaxation only damps.",
      );
    if (Object.keys(setup.exact).length > 0)
      warn(this, "the module's exact has no effect on a response. Leave it out.");
    terms.splice(0, terms.length, ...terms.filter(({ sourceOf }) => !sourceOf), ...driving);
    this.agreed = new GlobalMaximum(core.sphere.communicator, 1);
    const { variables } = core.state;
    const isLeaping = leapfrog.clock.leaping && restored.includes(disturbanceName(variables[0], "old"));
    if (!isLeaping) simulation.startAfresh();
    this.parts = variables.flatMap((variable) =>
      (["now", "old"] as const).map((level) => ({
        field: variable[level],
        kept: core.kept[disturbanceName(variable, level)],
      })),
    );
    for (const wave of isLeaping ? [] : core.sphere.wavenumbers)
      for (let i = 0; i < this.parts.length; i += 2)
        core.sphere.operators.copy(wave, this.parts[i + 1].kept, this.parts[i].kept);
  }

  get warnings(): string[] {
    return this.simulation.warnings;
  }

  get meanSums(): Float64Array | undefined {
    return this.simulation.meanSums;
  }

  get coordinates(): Run["coordinates"] {
    return this.simulation.coordinates;
  }

  get steps(): number {
    return this.simulation.steps;
  }

  get origin(): number {
    return this.simulation.origin;
  }

  get stepLength(): number {
    return this.simulation.stepLength;
  }

  step(wishToStop = false): boolean {
    this.tape.differentiate("held tangent", () => this.simulation.leapfrog.step());
    if (this.steps % EXAMINED_EVERY === 0) this.examine();
    return this.isTrueOfAny(wishToStop);
  }

  examine(): void {
    const { fluid, leapfrog } = this.simulation;
    if (
      !this.isTrueOfAny(!this.tape.shadows.of(fluid.core.state.now.values).every((value) => Math.abs(value) < LARGEST))
    )
      return;
    const cure =
      "Either the basic state is unstable, and needs more drag, relaxation or diffusion, or the step is too long: raise --tstd.";
    throw new BobError(
      `the response blew up by ${when({ step: this.steps, time: leapfrog.time })}. ${cure}`,
      ExitStatus.blowUp,
    );
  }

  record(): Recording {
    return this.simulation.record(this.newView());
  }

  state(kind: "initial" | "restart"): Snapshot<Iterable<Slice>> {
    this.copyDisturbance("kept");
    return this.simulation.state(kind);
  }

  field(name: string): Float64Array {
    const { view, fields } = this.everyField();
    view.recipe(name);
    const { rows, whole } = fields[name];
    view.forEachBand(this.simulation.leapfrog.time, (band) => {
      for (const k of whole.levels.keys()) whole.rowOf(band, k).set(rows()[k]);
    });
    return whole.gather();
  }

  set(): never {
    return badInput(
      "set: a response starts from rest, and its fields cannot be replaced. For that, use tangent on a model without response.",
    );
  }

  close(): void {
    this.simulation.close();
  }

  /** A tape must know all that is allocated, so a new view needs a new one. */
  private get tape(): Tape {
    if (this.taped) return this.taped.tape;
    const { fluid } = this.simulation;
    const taped = new TapedFluid(
      fluid,
      this.views.map(({ basic }) => basic.extras),
    );
    this.taped = taped;
    this.copyDisturbance("shadows");
    taped.tape.differentiate("held tangent", () => {
      fluid.refresh();
      taped.fixMass();
    });
    return taped.tape;
  }

  /** Takes a source as the basic state has it, and adds it to the disturbance. It comes after all other terms. */
  private driving(source: Term, product: Channel): Term {
    const kernels = this.simulation.fluid.core.sphere.arena.kernels<typeof Kernels>();
    return {
      beginBand: (band, times) => this.tape.unrecorded(() => source.beginBand?.(band, times)),
      multiply: (band, k, times) =>
        this.tape.unrecorded(() => {
          const [row, shadow] = [product.rows[k], this.tape.shadows.of(product.rows[k])];
          // A held state has no use for its own products.
          kernels.fillRow(row, 0);
          source.multiply?.(band, k, times);
          kernels.addRows(shadow, shadow, row);
        }),
    };
  }

  private newView(): DisturbanceView {
    const { fluid, settings } = this.simulation;
    this.copyDisturbance("kept");
    this.taped?.close();
    this.taped = undefined;
    const hasGaps = !!settings.output.isentropes || settings.output.underground === "missing";
    const view = new DisturbanceView(fluid, () => this.tape, hasGaps);
    this.views.push(view);
    return view;
  }

  private readonly everyField = once(() => {
    const view = this.newView();
    const { sphere, levels } = this.simulation.fluid.core;
    const [onSurface, onLevels] = [1, levels.count].map((count) => new ShadowedField(sphere, count));
    const fields = Object.entries(view.recipes).flatMap(([name, { internal, surface }]) =>
      internal ? [] : [[name, { rows: view.field(name), whole: surface ? onSurface : onLevels }] as const],
    );
    view.allocate();
    return { view, fields: Object.fromEntries(fields) };
  });

  private copyDisturbance(target: "kept" | "shadows"): void {
    const { operators, wavenumbers } = this.simulation.fluid.core.sphere;
    const shadows = this.taped?.tape.shadows;
    for (const { field, kept } of this.parts) {
      const shadow = shadows?.ofField(field);
      for (const wave of wavenumbers)
        if (shadow) operators.copy(wave, target === "kept" ? kept : shadow, target === "kept" ? shadow : kept);
    }
  }

  private isTrueOfAny(isTrue: boolean): boolean {
    this.agreed.values[0] = Number(isTrue);
    this.agreed.agree();
    return this.agreed.values[0] > 0;
  }
}
