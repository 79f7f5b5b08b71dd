// Runs a command of dist/ in a process that lasts, which spares it Node's start and gives it optimised code.
// The tests wait for it without `await`, so a thread of its own (relay.js) talks to that process (server.js).

import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";

const answered = new Int32Array(new SharedArrayBuffer(4));
const { port1: ours, port2: port } = new MessageChannel();
let relay: Worker | undefined;

/** Gives what `spawnSync` would, in this folder, with `env` added to this environment, and with no input. */
export function runWarm([, script, ...words], env, timeout) {
  relay ??= new Worker(new URL("relay.js", import.meta.url), {
    workerData: { port, answered },
    transferList: [port],
    execArgv: [],
  });
  relay.unref();
  Atomics.store(answered, 0, 0);
  ours.postMessage({ script, words, cwd: process.cwd(), env: { ...process.env, ...env }, timeout });
  if (Atomics.wait(answered, 0, 0, 2 * timeout) === "timed-out") throw new Error("relay.js gave no answer");
  return receiveMessageOnPort(ours).message;
}
