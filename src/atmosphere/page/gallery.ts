// What the page offers besides a user's own experiment. Some are coarser than their files, to keep up in a browser.

import type { GalleryItem, SliderLimits } from "../../engine/page.js";

/** In times the Earth's rotation. With more, the balanced start has no depth or warmth left, or the step is too long. */
const rotatingUpTo = (times: number): SliderLimits => ({ "planet.rotation": [0, times * 7.3e-5] });

const SHALLOW: Record<string, GalleryItem> = {
  bti: {
    title: "A jet rolls up",
    watch: "A small bump grows on a sharp jet, which after five days rolls up into a chain of vortices.",
    file: "galewsky.toml",
    view: { variable: "vor", centre: [-20, 50], pace: 0.8 },
  },
  "polar-vortex": {
    title: "A polar vortex sheds filaments",
    watch: "Rossby waves from a mountain push the vortex off the pole, and strip filaments from its edge.",
    file: "polar-vortex.toml",
    view: { variable: "pv", centre: [180, 70], pace: 1.5 },
    limits: { ...rotatingUpTo(2), "case.depth": [4000, 64000], "orography.height": [0, 6000] },
  },
  w5: {
    title: "Waves behind a mountain",
    watch: "Westerlies meet a mountain, and a train of Rossby waves spreads downstream and across the equator.",
    settings: { icn: "w5" },
    view: { variable: "vor", centre: [-60, 25], pace: 1.5 },
    limits: rotatingUpTo(4),
  },
  w6: {
    title: "Four waves travel east",
    watch: "Four waves travel east almost unchanged, until after some weeks the pattern breaks down.",
    settings: { icn: "w6" },
    view: { variable: "h", centre: [0, 35], pace: 2 },
  },
  rest: {
    title: "Your vortex sheds waves",
    watch: "Click to drop a vortex. Gravity waves ring out, and what stays drifts west and sheds Rossby waves.",
    settings: { icn: "rest", res: 63, delorder: 8, tstd: 144, case: { depth: 2000 } },
    view: { variable: "div", centre: [0, 25], pace: 0.5 },
  },
};

const WEATHER: Record<string, GalleryItem> = {
  ps: {
    title: "Cyclones and fronts grow",
    watch: "From day 6 a warm spot under the jet becomes a family of cyclones, with fronts that wrap around them.",
    file: "life-cycle.toml",
    settings: { plev: 10 },
    view: { variable: "temp", centre: [150, 55], pace: 1.5 },
  },
  jw: {
    title: "Lows deepen downstream",
    watch: "Lows deepen one after another, each downstream of the last, and break on about day 9.",
    file: "baroclinic-wave.toml",
    settings: { plev: 10 },
    view: { variable: "ps", centre: [180, 55], pace: 1.5 },
    limits: rotatingUpTo(3),
  },
  "storm-track": {
    title: "A jet breeds storms",
    watch: "Two layers build up a jet. After some 40 days waves grow on it, and stir the air on both its sides.",
    file: "storm-track.toml",
    view: { variable: "pv", level: 1, centre: [0, 50], pace: 6 },
  },
  hs: {
    title: "Trade winds and jets form",
    watch: "Heating and friction alone make trade winds, two jets and, within two months, endless storms.",
    file: "held-suarez.toml",
    settings: { res: 31, plev: 10, noise: { size: 3 } },
    view: { variable: "vor", level: 850, centre: [0, 35], pace: 6 },
  },
  aquaplanet: {
    title: "Rain gathers on the equator",
    watch: "The sea moistens the air. Within a month rain gathers on the equator, and storms draw vapour poleward.",
    file: "fast-aquaplanet.toml",
    settings: { res: 21, tstd: 48 },
    view: { variable: "humidity", level: 850, centre: [0, 20], pace: 8 },
    limits: rotatingUpTo(3),
  },
  "slab-planet": {
    title: "Ice caps grow",
    watch:
      "The poles cool under a fixed sun, and after some months the sea there freezes. Lower the CO₂ to see the ice spread.",
    settings: { icn: "slab-planet", arithmetic: 32, forcing: { slab: { depth: 2 } } },
    view: { variable: "surface_temperature", centre: [0, 45], pace: 12 },
  },
  earth: {
    title: "The Earth's seasons",
    watch: "The continents warm and cool long before the sea does. Choose the rain to see it follow the sun.",
    settings: { icn: "earth", res: 21, tstd: 48, arithmetic: 32 },
    view: { variable: "surface_temperature", centre: [40, 20], pace: 12 },
    limits: rotatingUpTo(3),
  },
  climate: {
    title: "Clouds over the Earth",
    watch: "Clouds form as the air moistens, first in the tropics and then along the storm tracks.",
    settings: { icn: "climate", arithmetic: 32 },
    view: { variable: "cloud_cover", centre: [40, 20], pace: 12 },
  },
  monsoon: {
    title: "A continent draws a monsoon",
    watch: "From day 120 the square continent is warmer than the sea, and draws the rain belt onto its southeast.",
    file: "monsoon.toml",
    view: { variable: "humidity", level: 850, centre: [180, 20], pace: 12 },
    limits: rotatingUpTo(3),
  },
  "moist-held-suarez": {
    title: "The tropics fill with vapour",
    watch: "A warm sea evaporates and the air rains it out. The physics is a user's module of one page.",
    file: "moist-held-suarez.toml",
    settings: { plev: 8 },
    view: { variable: "humidity", level: 850, centre: [0, 20], pace: 8 },
  },
  pk: {
    title: "A polar night jet spins up",
    watch: "The winter pole cools, and over some months a jet of 70 m/s spins up around it, high in the stratosphere.",
    file: "perpetual-winter.toml",
    settings: { res: 21 },
    view: { variable: "temp", level: 10, centre: [0, 55], pace: 8 },
  },
  "sudden-warmings": {
    title: "Waves break the polar vortex",
    watch: "Two mountains send waves upward, which stretch the growing vortex and, after months, can break it.",
    file: "sudden-warmings.toml",
    settings: { res: 21 },
    view: { variable: "pv", level: 10, centre: [0, 70], pace: 8 },
  },
};

const PLANETS: Record<string, GalleryItem> = {
  "giant-planet": {
    title: "Eddies line up in Jupiter's jets",
    watch: "Small random eddies merge, and over a few hundred days line up into jets, east and west by turns.",
    file: "giant-planet.toml",
    view: { variable: "u", centre: [0, 10], pace: 30 },
  },
  "mars-annulus": {
    title: "Mars's polar ring breaks up",
    watch:
      "A ring of potential vorticity around the winter pole is unstable, and breaks into vortices within ten days.",
    file: "mars-annulus.toml",
    view: { variable: "vor", centre: [0, 80], pace: 1.2 },
  },
  "moist-tidally-locked": {
    title: "A night side freezes over",
    watch: "The night side of an ocean planet freezes over, and leaves an open sea under the star.",
    file: "moist-tidally-locked.toml",
    view: { variable: "surface_temperature", centre: [150, 10], pace: 8 },
  },
  snowball: {
    title: "Ice covers the Earth",
    watch:
      "Under a faint sun the ice spreads and reflects ever more light, until in a few years it meets at the equator.",
    file: "snowball.toml",
    settings: { forcing: { radiation: { solar_constant: 1000 } } },
    view: { variable: "ice_thickness", centre: [0, 20], pace: 60 },
  },
  "tidally-locked": {
    title: "A hot Jupiter's hot spot bends",
    watch: "Under a fixed star the hot spot bends into a chevron, whose waves drive the air on the equator eastward.",
    file: "tidally-locked.toml",
    view: { variable: "h", centre: [10, 10], pace: 0.8 },
  },
};

const TESTS: Record<string, GalleryItem> = {
  w1: {
    title: "A tracer crosses the poles",
    watch: "A tracer goes round in twelve days, and should come back as it left. The poles are no obstacle.",
    settings: { icn: "w1", case: { alpha: 1.5707963267948966 } },
    view: { variable: "q", centre: [-90, 50], pace: 1 },
    limits: rotatingUpTo(1.5),
  },
  w2: {
    title: "A tilted flow stays steady",
    watch: "Nothing should change: the wind and the slope of the surface balance to round-off, at any tilt.",
    settings: { icn: "w2", case: { alpha: 0.8 } },
    view: { variable: "h", centre: [120, 30], pace: 1 },
    limits: rotatingUpTo(1.5),
  },
  w3: {
    title: "A tilted jet stays steady",
    watch: "A narrow tilted jet should stay as it is. Drop a vortex on it to start waves.",
    settings: { icn: "w3", case: { alpha: 1.0471975511965976 } },
    view: { variable: "vor", centre: [130, 35], pace: 1 },
    limits: rotatingUpTo(2.5),
  },
  rh: {
    title: "A Rossby wave keeps its shape",
    watch: "Without divergence the wave keeps its shape exactly, and moves 12.2° east in a day.",
    settings: { icn: "rh" },
    view: { variable: "vor", centre: [0, 25], pace: 2 },
  },
  lauter: {
    title: "The planet turns under a flow",
    watch: "The flow stands still among the stars while the planet turns under it, so it goes west once a day.",
    settings: { icn: "lauter", tstd: 288 },
    view: { variable: "h", centre: [0, 25], pace: 0.2 },
    limits: rotatingUpTo(1),
  },
  "jw-steady": {
    title: "Two jets wait for a click",
    watch: "The jets are unstable, but nothing disturbs them. One click starts the storms.",
    settings: { icn: "jw-steady", plev: 10 },
    view: { variable: "u", level: 250, centre: [0, 25], pace: 1.5 },
    limits: rotatingUpTo(3),
  },
};

export const GALLERY: Readonly<Record<string, Readonly<Record<string, GalleryItem>>>> = {
  "One layer": SHALLOW,
  "Weather and climate": WEATHER,
  "Other planets": PLANETS,
  "Exact solutions": TESTS,
};
