// Hands each command to server.js, and gathers its output. A command that ends that process gets its status, and the
// next command a new process.

import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { workerData } from "node:worker_threads";

const { port, answered } = workerData;
/** Follows a command's output, on each stream. */
const END = randomUUID();
let server;

function outputOf(stream) {
  return new Promise((resolve) => {
    let text = "";
    const finish = () => {
      stream.off("data", add).off("close", finish);
      resolve(text.replace(END, ""));
    };
    const add = (chunk) => {
      text += chunk;
      if (text.endsWith(END)) finish();
    };
    stream.setEncoding("utf8").on("data", add).on("close", finish);
  });
}

port.on("message", async ({ timeout, ...command }) => {
  if (!server?.connected)
    server = fork(new URL("server.js", import.meta.url), [END], { stdio: ["ignore", "pipe", "pipe", "ipc"] });
  const done = new AbortController();
  const timer = setTimeout(() => server.kill("SIGKILL"), timeout);
  server.send(command);
  const [[status, signal], stdout, stderr] = await Promise.all([
    Promise.race(["message", "exit"].map((event) => once(server, event, { signal: done.signal }))),
    outputOf(server.stdout),
    outputOf(server.stderr),
  ]);
  clearTimeout(timer);
  done.abort();
  port.postMessage({ status, signal: signal ?? null, stdout, stderr });
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
});
