// What the page offers. Some are coarser than their cases, to keep up in a browser.

import { DAY } from "../../base/clock.js";
import type { GalleryItem } from "../../engine/page.js";

const OCEANS: Record<string, GalleryItem> = {
  gyre: {
    title: "A gyre spins up",
    watch:
      "Rossby waves carry the wind's work west, where it piles up in a narrow current. Choose to draw land, and put an island in its way.",
    settings: { icn: "gyre" },
    view: { variable: "transport", level: 1, pace: 8 },
  },
  "double-gyre": {
    title: "A boundary current sheds rings",
    watch: "Two boundary currents meet and leave the coast as a jet, which after some years meanders and sheds rings.",
    settings: { icn: "double-gyre", domain: { cells: [128, 128] }, nu: 150 },
    view: { variable: "vor", level: 1, pace: 60 },
  },
  splash: {
    title: "Kelvin waves from a bump",
    watch:
      "A part of the bump stays as an eddy. The rest runs round the basin with the coast on its right. Click to drop another.",
    settings: { icn: "splash" },
    view: { variable: "eta", level: 1, pace: 0.25 },
  },
  turbulence: {
    title: "A sea fills with eddies",
    watch: "Waves grow on the shear between two layers, break, and fill the sea with eddies.",
    settings: { icn: "turbulence", qg: { mean_flow: [0.04, 0] } },
    view: { variable: "pv", level: 1, pace: 40 },
  },
  "baroclinic-gyre": {
    title: "Gyres with a thermocline",
    watch:
      "The wind pumps warm water down in the south and cold water up in the north. The section shows the thermocline bend.",
    settings: { icn: "baroclinic-gyre", domain: { cells: [40, 40] }, nu: 15000 },
    view: { variable: "sea_temp", level: 180, pace: 15 },
    limits: { "planet.rotation": [0, 1e-4], nu: [0, 6e4] },
  },
  channel: {
    title: "Eddies in the Southern Ocean",
    watch: "The wind tilts the isotherms, and within a year the current breaks into eddies behind the ridge.",
    settings: { icn: "channel", domain: { cells: [32, 64] }, arithmetic: 32 },
    view: { variable: "sea_temp", level: 130, pace: 15 },
    limits: { "domain.f0": [-1.9e-4, 0] },
  },
  thermocline: {
    title: "Warm water fills a bowl",
    watch: "Over decades the wind fills a bowl of warm water, and the cold that sinks in the north spreads under it.",
    settings: { icn: "thermocline" },
    view: { variable: "sea_temp", level: 250, pace: 720 },
  },
};

/** A pace of that many seconds in a second. */
const timesReal = (factor: number): number => factor / DAY;

const LABORATORY: Record<string, GalleryItem> = {
  "lock-exchange": {
    title: "Cold water runs under warm",
    watch:
      "A gate is lifted in a tank. Two fronts run apart, and billows roll up between them. Choose to draw land, and put a hill in their way.",
    settings: { icn: "lock-exchange" },
    view: { variable: "sea_temp", pace: timesReal(1) },
  },
  "kelvin-helmholtz": {
    title: "Billows on a shear layer",
    watch: "Warm water slides over cold. The boundary between them rolls up into two billows, which then merge.",
    settings: { icn: "kelvin-helmholtz" },
    view: { variable: "sea_temp", pace: timesReal(2) },
  },
  convection: {
    title: "Plumes between two plates",
    watch: "Water is heated from below and cooled from above. Plumes leave both plates, and gather into rolls.",
    settings: { icn: "convection", domain: { cells: [160, 1] }, plev: 40 },
    view: { variable: "sea_temp", pace: timesReal(4) },
  },
};

const FRONTS: Record<string, GalleryItem> = {
  front: {
    title: "A front forms and dissolves",
    watch:
      "A strain pushes the walls together, and after a day the front collapses at the floor and the lid. Then the strain reverses, and undoes it all.",
    settings: { icn: "front", step: "20m", forcing: { strain: { days: 9 } } },
    view: { variable: "v", pace: 0.2 },
    limits: { "domain.f0": [7e-5, 8e-4] },
  },
};

export const GALLERY = { Oceans: OCEANS, Fronts: FRONTS, "The laboratory": LABORATORY };
