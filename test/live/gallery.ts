// The gallery's experiments, started in Node as the page's worker starts them.

import { livePage } from "../../src/cli/live-page.js";
import { pageHost } from "../../src/live/worker/host.js";
import { launch } from "../../src/live/worker/launch.js";

export const GALLERY_PAGE = await livePage(undefined);
export const contents = JSON.parse(/type="application\/json">(.*?)<\/script>/s.exec(GALLERY_PAGE)[1]);

export const experimentOf = (id) => contents.experiments.find((each) => each.id === id);

/** A host compiles the kernels, so the last is kept. */
let last = {};

export async function launched(id, changes = {}) {
  if (last.id !== id) last = { id, host: await pageHost(experimentOf(id), contents.kernels) };
  return launch(last.host, experimentOf(id), changes);
}

export const playable = async (id, changes) => (await launched(id, changes)).model;
