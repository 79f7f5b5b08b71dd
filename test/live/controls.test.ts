// What the page offers for each entry of the gallery: its controls, its variables, and the ways out of a failure.

import { expect, test } from "vitest";
import { extremes } from "../../src/base/arrays.js";
import { offersIn } from "../../src/base/message.js";
import { withChange } from "../../src/live/protocol.js";
import { describe } from "../../src/live/worker/describe.js";
import { prettyUnits } from "../../src/plot/labels.js";
import { oneIn } from "../support.js";
import { contents, experimentOf, launched, playable } from "./gallery.js";

const described = async (id, changes) => describe(await launched(id, changes), experimentOf(id));
const ids = contents.experiments.map(({ id }) => id);

/** Nothing if it takes those steps. */
async function failureOf(id, changes, steps) {
  try {
    const { run } = await playable(id, changes);
    for (let n = 0; n < steps; n++) run.step();
  } catch (error) {
    return error;
  }
}

/** The climates share most of their forcings, whose sliders are run in the first that has them. */
const tried = new Set();

/** A slider's two ends and a menu's choices. Higher truncations are costly, and the orders between two add nothing. */
function valuesToRun({ key, value, choices, stops = [] }) {
  const others = (choices ?? stops).map(String).filter((each) => each !== value);
  if (key === "res") return others.slice(0, 1);
  return key === "equations" ? others : others.filter((_, n) => n === 0 || n === others.length - 1);
}

test.each([...new Set([...oneIn(14, ids), "gyre"])])(
  "in %s every control's values are accepted, and run",
  async (id) => {
    const start = await launched(id);
    const { controls, flat } = await describe(start, experimentOf(id));
    const faults = [];
    for (const control of controls) {
      const { key, group, value, choices, stops = [] } = control;
      for (const each of [value || [], choices ?? stops].flat())
        start.model.resolve(start.entriesWith(key, String(each)));
      if (group && !flat && tried.has(key)) continue;
      tried.add(key);
      for (const each of valuesToRun(control)) {
        // A step that is too long for the rotation takes longer to tell.
        const failure = await failureOf(id, { [key]: each }, /rotation|f0/.test(key) ? 12 : 2);
        if (failure) faults.push(`${key} = ${each}: ${failure.message}`);
      }
    }
    expect(faults).toEqual([]);
  },
);

test("a slider of a count has whole numbers, one of a share ends at its bound, and a menu has only the equations that start", async () => {
  const control = async (id, key) => (await described(id)).controls.find((each) => each.key === key);
  expect((await control("gyre", "forcing.wind.gyres")).stops).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
  expect((await control("hs", "forcing.held_suarez.sigma")).stops.at(-1)).toBe(0.956);
  expect((await control("w5", "equations")).choices).toEqual(["shallow-water", "balance", "qg"]);
  expect((await control("convection", "step")).value).toBe("0.01s");
});

test.each([
  ["gyre", { tstd: "1" }, "step"],
  ["baroclinic-gyre", { tstd: "2" }, "step"],
  ["bti", { res: "15", step: "1d" }, "tstd"],
])("after %s blows up with %j, the step that is offered runs", async (id, changes, key) => {
  const [offer] = offersIn((await failureOf(id, changes, 100)).wording);
  const cured = withChange(changes, ...offer);
  expect([offer[0], await failureOf(id, cured, 20)]).toEqual([key, undefined]);
  expect(Object.keys((await launched(id, cured)).changes).filter((each) => each !== "res")).toEqual([key]);
});

test("of two changes that say one thing the later holds, and all others stay", async () => {
  const changes = { nu: "0", "planet.rotation": "1e-4", planet: "earth", res: "10", "diffusion.days": "1" };
  const { nu: _, ...kept } = changes;
  expect((await launched("bti", changes)).changes).toEqual(kept);
});

test.each(
  oneIn(
    3,
    ids.filter((id) => /ocean|front|laboratory/i.test(experimentOf(id).group)),
  ),
)("no variable in the menu of %s is zero or round-off", async (id) => {
  const { scene, run, stir, frame } = await playable(id);
  stir(0.4, 0.6, 1);
  for (let n = 0; n < 3; n++) run.step();
  const isBlank = (name) =>
    extremes(frame(name, Math.min(1, scene.levels.length - 1)).field.filter(Number.isFinite)).every(
      (end) => Math.abs(end) < 1e-16,
    );
  expect(scene.menu.flatMap(({ names }) => names).filter(isBlank)).toEqual([]);
});

test("the Earth's menu begins with the rain, files all that it has, and leaves the schemes' workings to a link", async () => {
  const { menu, variables } = (await playable("climate")).scene;
  expect([menu[0].names[0], menu.at(-1).title]).toEqual(["precipitation", "At the surface"]);
  expect(menu.flatMap(({ names }) => names)).not.toContain("heat_exchange");
  expect(variables.map(({ name }) => name)).toContain("heat_exchange");
});

test("salinity is in grams a kilogram, and a unit that is a power of ten reads as one", async () => {
  const { variables } = (await playable("convection")).scene;
  expect([variables.find(({ name }) => name === "salt").units, "1e-3"].map(prettyUnits)).toEqual(["g kg⁻¹", "10⁻³"]);
});
