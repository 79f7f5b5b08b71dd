// The library's tangent and adjoint, of a model on one rank.

import { badInput } from "../../base/errors.js";
import type { FieldValues, LinearModel } from "../../engine/run.js";
import { checkArrays, checkState, prognosticNames } from "../model/replace-fields.js";
import type { Simulation } from "../model/simulation.js";
import { type Observable, variable, withLinearisation } from "./linearisation.js";
import { requireCoverage } from "./taped-fluid.js";

export function derivativesOf(simulation: Simulation): LinearModel {
  const { fluid } = simulation;
  const { areas, nlon, nlat } = fluid.core.sphere.grid;
  const observing = (names: readonly string[]): Record<string, Observable> =>
    Object.fromEntries(names.map((name) => [name, variable(simulation, name)]));
  /** Of the point of that index, in the global mean. */
  const shareOf = (index: number): number => areas[Math.floor(index / nlon) % nlat] / nlon;
  const requireState = (): void => {
    requireCoverage(simulation);
    if (!simulation.leapfrog.finite) badInput("this model has overflowed, and has no derivatives. Create a new one.");
  };

  /** Only a state that `set` would take is enumerable: as vorticity or potential temperature, if that was given. */
  const asState = (fields: Record<string, Float64Array>, given: FieldValues): Record<string, Float64Array> => {
    const { mass } = fluid.equations;
    const twins = [
      ...("vor" in given || "div" in given ? ["u", "v"] : ["vor", "div"]),
      ...(mass && mass.variable.name !== mass.field.name
        ? [mass.variable.name in given ? mass.field.name : mass.variable.name]
        : []),
    ];
    for (const name of twins.filter((twin) => twin in fields))
      Object.defineProperty(fields, name, { enumerable: false });
    return fields;
  };

  return {
    tangent(disturbance, steps, names) {
      requireState();
      checkState(fluid, disturbance, "tangent");
      const request = {
        steps,
        controls: Object.keys(disturbance),
        observed: observing(names ?? prognosticNames(fluid)),
        isAfterSet: true,
      };
      const fields = withLinearisation(simulation, request, (linear) => {
        linear.tangent(() => {
          for (const [name, values] of Object.entries(disturbance))
            linear.controls.fields[name].take(Float64Array.from(values)).moveTo("shadow", linear.shadows);
        });
        return linear.gatherDisturbance();
      });
      return names ? fields : asState(fields, disturbance);
    },

    adjoint(weights, steps) {
      requireState();
      const request = {
        steps,
        controls: prognosticNames(fluid),
        observed: observing(Object.keys(weights)),
        isAfterSet: true,
      };
      checkArrays(fluid, weights, "adjoint");
      let gradients: Record<string, Float64Array> = {};
      withLinearisation(simulation, request, (linear) =>
        linear.adjoint(
          () => {
            for (const [name, values] of Object.entries(weights))
              linear.observed[name]
                .take(Float64Array.from(values, (weight, i) => weight / shareOf(i)))
                .moveTo("shadow", linear.shadows);
          },
          () => {
            gradients = linear.controls.gatherGradients(linear.shadows);
          },
        ),
      );
      for (const values of Object.values(gradients)) for (let i = 0; i < values.length; i++) values[i] *= shareOf(i);
      return asState(gradients, weights);
    },
  };
}
