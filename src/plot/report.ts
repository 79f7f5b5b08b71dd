// One self-contained HTML page about a job.

import { scriptJson } from "../base/format.js";
import { animationOf } from "./animation.js";
import { htmlPage, type Section } from "./page.js";
import { KINDS } from "./pictures.js";
import { play } from "./player.js";
import type { Results } from "./results.js";
import { escapeText } from "./svg.js";
import { drawableAlong, namesAlong } from "./variable.js";

const PLAYER_STYLE = `
#controls { display: flex; flex-wrap: wrap; gap: 0.8em; align-items: center }
#time { flex: 1 }
#day { min-width: 6em }
#frame { position: relative }
#latitudes { position: absolute; inset: 0 auto 0 4px; display: flex; flex-direction: column; justify-content: space-between; font-size: 12px }
#longitudes { display: flex; justify-content: space-between; font-size: 12px }
#bar { display: flex; margin: 0.8em 2em 0; height: 34px; font-size: 12px }
#bar span { border-top: 14px solid; position: relative; box-shadow: 0 -1px #888 }
#bar span::after { content: attr(data-edge); position: absolute; transform: translateX(-50%) }
#units { text-align: center }`;

const PLAYER = `<style>${PLAYER_STYLE}</style>
<div id="controls">
<label>Variable <select id="variable"></select></label><label>Level <select id="level"></select></label>
<button id="play">Play</button><input id="time" type="range" min="0" aria-label="Time"><output id="day"></output>
</div>
<div id="frame"><div id="latitudes"><span>90°N</span><span>45°N</span><span>0°</span><span>45°S</span><span>90°S</span></div>
<canvas id="map" width="896" height="448" role="img" aria-label="Map, from 90°N at the top to 90°S"></canvas></div>
<div id="longitudes"><span>180°</span><span>90°W</span><span>0°</span><span>90°E</span><span>180°</span></div>
<div id="bar"></div><div id="units"></div>`;

function mapSection({ history, picture }: Results): string[] {
  if (!history?.dimensions.get("time") || drawableAlong(history, "lon").length === 0) return [];
  const { animation, thinned } = animationOf(history, picture?.kind ? undefined : picture?.variable);
  const note = thinned
    ? "<p>To keep this page small it holds only some of the history's times or levels; bob plot draws any.</p>"
    : "";
  return [`${PLAYER}${note}<script>(${play})(${scriptJson(animation)})</script>`];
}

function zonalPictures(results: Results): string[] {
  const datasets = [results.zonal, results.history].filter((dataset) => dataset !== undefined);
  const has = (name: string): boolean => datasets.some((dataset) => namesAlong(dataset, "lat").includes(name));
  const names = ["u", "temp", "h"].filter(has);
  const evolves = has("u") && datasets.every((dataset) => (dataset.dimensions.get("time") ?? 0) > 1);
  return [
    ...(names.length > 0 ? names : datasets.flatMap((dataset) => drawableAlong(dataset, "lat")).slice(0, 1)).map(
      (variable) => KINDS.zonal.draw(results, { variable }),
    ),
    ...(evolves ? [KINDS["latitude-time"].draw(results, { variable: "u" })] : []),
  ];
}

function meanPictures(results: Results): string[] {
  const { mean, mean_maps: maps } = results;
  const wanted = ["u", "theta", "eddy_momentum_flux", "eddy_heat_flux", "eddy_kinetic_energy", "overturning", "psitem"];
  const has = (name: string): boolean => !!mean?.variables.has(name);
  const hasFlux = ["epfy", "epfz", "utendepfd"].every(has);
  return [
    ...wanted.filter(has).map((variable) => KINDS.mean.draw(results, { variable })),
    ...(hasFlux ? [KINDS.mean.draw(results, { variable: "utendepfd", arrows: true })] : []),
    ...(maps ? namesAlong(maps, "lon").slice(0, 4) : []).map((variable) =>
      KINDS["mean-map"].draw(results, { variable }),
    ),
  ];
}

/** `texts` are shown as they are, under their headings. */
export function reportPage(results: Results, texts: Readonly<Record<string, string>>): string {
  const spectra = results.spectra
    ? [
        undefined,
        ...["enstrophy", "energy_flux", "enstrophy_flux"].filter((name) => results.spectra?.variables.has(name)),
      ].map((variable) => KINDS.spectra.draw(results, { variable }))
    : [];
  const map: Section = ["Map", mapSection(results)];
  const series: Section = [
    results.isForced ? "Global quantities" : "Conservation",
    results.series ? [KINDS.series.draw(results, {})] : [],
  ];
  const zonal: Section = ["Zonal means", zonalPictures(results)];
  const means: Section = ["Time means", meanPictures(results)];
  // A forced run is about its climate, and a free one about how its flow evolves.
  const isClimate = results.picture ? results.picture.kind === "mean" : results.isForced;
  const scales: Section = ["Spectra", spectra];
  const sections: Section[] = [
    ...(isClimate && results.mean ? [means, zonal, map, series, scales] : [map, series, scales, zonal, means]),
    ...Object.entries(texts).map(([heading, text]): [string, string[]] => [
      heading,
      [`<pre>${escapeText(text)}</pre>`],
    ]),
  ];
  return htmlPage(results.title, results.about, sections);
}
