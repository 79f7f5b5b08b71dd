// The spectral atmosphere, as the host sees it.

import type { Communicator } from "../decomp/communicator.js";
import type { Blueprint } from "../engine/design/blueprint.js";
import type { Engine } from "../engine/engine.js";
import type { Host } from "../engine/host.js";
import type { LinearModel } from "../engine/run.js";
import { CASES } from "./cases/catalog.js";
import { describeJob } from "./config/describe.js";
import { ALL_FIELDS } from "./config/fields.js";
import { OVER_OCEAN } from "./config/over-ocean.js";
import { allSettings } from "./config/schema.js";
import type { Settings } from "./config/settings.js";
import { BY_TRUNCATION } from "./diagnostics/refinement.js";
import type { Simulation } from "./model/simulation.js";

async function examinedSimulation(
  { settings, start }: Blueprint<Settings>,
  host: Host,
  communicator: Communicator,
): Promise<Simulation> {
  const { Simulation } = await import("./model/simulation.js");
  return (await Simulation.create(host, settings, communicator, start)).examineStart();
}

export const atmosphere: Engine<Settings> = {
  name: "atmosphere",
  cases: CASES,
  settings: allSettings,
  design: async (...request) => (await import("./disk/design.js")).design(...request),
  async start(plan, host, communicator) {
    const simulation = await examinedSimulation(plan, host, communicator);
    if (plan.settings.response) return new (await import("./derivatives/response.js")).LinearResponse(simulation);
    const derivatives = async (): Promise<LinearModel> =>
      (await import("./derivatives/of-fields.js")).derivativesOf(simulation);
    if (!host.seaBelow) return Object.assign(simulation, { derivatives });
    const { airOf } = await import("./forcing/surface/over-ocean.js");
    return Object.assign(simulation, { air: airOf(simulation.fluid, plan.settings) });
  },
  async study(question, plan, host, communicator, desk) {
    const simulation = await examinedSimulation(plan, host, communicator);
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
