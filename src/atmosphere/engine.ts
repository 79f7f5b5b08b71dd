// The spectral atmosphere, as the host sees it.

import type { Engine } from "../engine/engine.js";
import type { LinearModel } from "../engine/run.js";
import { CASES } from "./cases/catalog.js";
import { describeJob } from "./config/describe.js";
import { ALL_FIELDS } from "./config/fields.js";
import { OVER_OCEAN } from "./config/over-ocean.js";
import { allSettings } from "./config/schema.js";
import type { Settings } from "./config/settings.js";
import { BY_TRUNCATION } from "./diagnostics/refinement.js";

export const atmosphere: Engine<Settings> = {
  name: "atmosphere",
  cases: CASES,
  settings: allSettings,
  design: async (...request) => (await import("./disk/design.js")).design(...request),
  async start({ settings, start }, host, communicator) {
    const { Simulation } = await import("./model/simulation.js");
    const simulation = (await Simulation.create(host, settings, communicator, start)).examineStart();
    if (settings.response) return new (await import("./derivatives/response.js")).LinearResponse(simulation);
    const derivatives = async (): Promise<LinearModel> =>
      (await import("./derivatives/of-fields.js")).derivativesOf(simulation);
    if (!host.seaBelow) return Object.assign(simulation, { derivatives });
    const { airOf } = await import("./forcing/surface/over-ocean.js");
    return Object.assign(simulation, { air: airOf(simulation.fluid, settings) });
  },
  async study(question, { settings, start }, host, communicator, desk) {
    const { Simulation } = await import("./model/simulation.js");
    const simulation = (await Simulation.create(host, settings, communicator, start)).examineStart();
    return question.kind === "sensitivity"
      ? (await import("./derivatives/sensitivity.js")).sensitivity(question, simulation, desk)
      : (await import("./derivatives/singular-vectors.js")).singularVectors(question, simulation, desk);
  },
  fields: ALL_FIELDS,
  describe: describeJob,
  laterColumns: (arrays) => arrays.flatMap((name) => /^surface_(.+)/.exec(name)?.[1] ?? []),
  fortranStem(recorded) {
    const [name, label, icn, res, plev] = ["name", "label", "icn", "res", "plev"].map(
      (key) => recorded.get(key)?.value,
    );
    return String(name ?? `${label}.${icn}.T${res}L${plev}`);
  },
  asPart: OVER_OCEAN,
  refinement: BY_TRUNCATION,
  page: async () => (await import("./page/support.js")).PAGE_SUPPORT,
};
