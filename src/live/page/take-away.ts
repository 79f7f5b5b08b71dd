// The dialog that gives the settings as a link and as an experiment file.

import { short } from "../../base/format.js";
import type { LiveDescription, News, PackedExperiment } from "../protocol.js";
import { byId, create, download, setText } from "./dom.js";

const FILE = "experiment.toml";

function copying(id: string): void {
  const box = byId<HTMLInputElement>(id);
  byId(`copy-${id}`).onclick = (): void => {
    // Where there is no clipboard to write to, the text is at least selected.
    box.select();
    navigator.clipboard?.writeText(box.value).catch(() => {});
  };
}

export function openTakeAway({ files }: PackedExperiment, { experimentFile }: LiveDescription): void {
  byId<HTMLInputElement>("link").value = location.href;
  byId<HTMLTextAreaElement>("file").value = experimentFile;
  const texts = [[FILE, experimentFile], ...Object.entries(files).map(([name, { source }]) => [name, source])];
  byId("downloads").replaceChildren(
    ...texts.map(([name, text]) =>
      create("button", { type: "button", onclick: () => download(name, text) }, `Save ${name}`),
    ),
  );
  copying("link");
  copying("file");
  byId("same").hidden = true;
  byId("caveat").hidden = Object.keys(files).length === 0;
  byId<HTMLDialogElement>("take-away").showModal();
}

/** A page that is served without TLS from another machine has no SHA-256. */
export async function showFingerprint(
  { steps, bytes }: Extract<News, { kind: "state" }>,
  { stepsPerDay }: LiveDescription,
): Promise<void> {
  const digest = await crypto.subtle?.digest("SHA-256", bytes);
  if (!digest) return;
  setText("command", `bob ${FILE} --ndays ${short(steps / stepsPerDay, 12)}`);
  setText("hash", Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join(""));
  byId("same").hidden = false;
}
