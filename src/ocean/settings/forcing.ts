import { forcingSection } from "../../engine/shared-settings.js";
import type { Kinds } from "../../settings/kinds.js";
import { alsoCalled, PHYSICS } from "../../settings/traits.js";

export const forcingSections = (kinds: Kinds) => {
  const { number, whole, days, section } = kinds;
  const sections = {
    wind: forcingSection(
      kinds,
      "wind",
      {
        stress: number
          .default(0.1)
          .describe("τ₀ of an ocean's eastward stress −τ₀ cos(gyres × π y/L), N/m²")
          .meta(alsoCalled("tau tau0")),
        gyres: whole
          .min(0)
          .max(1000)
          .default(1)
          .describe("the gyres that it drives; 0 gives a uniform eastward stress τ₀"),
      },
      "stress windstress",
    ),
    drag: forcingSection(kinds, "drag", { days: days.default(10) }, "friction rayleigh"),
    bottom_drag: forcingSection(
      kinds,
      "bottom_drag",
      {
        days: days.default(100).describe("e-folding time of linear drag on an ocean's lowest layer, days"),
      },
      "ekman rek",
    ),
    relaxation: forcingSection(kinds, "relaxation", {
      days: days.default(10).describe("the top of each layer returns to where it started"),
    }),
  };
  return section(sections).prefault({}).meta(PHYSICS);
};
