// The entry of the web worker. It runs one model, and the page ends it to start another.

import { explain } from "../../base/errors.js";
import { offersIn } from "../../base/message.js";
import type { News, Order } from "../protocol.js";
import { describe } from "./describe.js";
import { pageHost } from "./host.js";
import { launch } from "./launch.js";
import { Runner } from "./runner.js";

const tell = (news: News): void => postMessage(news);
let runner: Runner | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
/** A timer would wait 4 ms at the least, where a message to oneself comes at once. */
const { port1: wake, port2: woken } = new MessageChannel();
let isWaking = false;

function fail(error: unknown): void {
  const { message, wording } = explain(error);
  tell({ kind: "failure", message, offers: offersIn(wording), hasRun: runner !== undefined });
  runner = undefined;
}

function work(order?: Exclude<Order, { kind: "start" }>): void {
  try {
    if (order) runner?.obey(order);
    // A burst of orders must not each wait for a slice of steps.
    if (isWaking) return;
    const wait = runner?.work() ?? Number.POSITIVE_INFINITY;
    clearTimeout(timer);
    isWaking = wait <= 0;
    if (isWaking) wake.postMessage(0);
    else if (Number.isFinite(wait)) timer = setTimeout(work, wait);
  } catch (error) {
    fail(error);
  }
}

async function start({ experiment, changes, kernels }: Extract<Order, { kind: "start" }>): Promise<void> {
  const host = await pageHost(experiment, kernels);
  const launched = await launch(host, experiment, changes);
  tell({ kind: "ready", description: await describe(launched, experiment) });
  runner = new Runner(launched.model, tell);
}

woken.onmessage = (): void => {
  isWaking = false;
  work();
};

addEventListener("message", ({ data: order }: MessageEvent<Order>) => {
  if (order.kind === "start") start(order).catch(fail);
  else work(order);
});
