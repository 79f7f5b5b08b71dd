import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { badInput, warningLine } from "../../base/errors.js";
import { size } from "../../base/format.js";
import { replaceText } from "../../io/files.js";
import { planOnThisThread } from "../../launch/this-thread.js";
import type { Entries } from "../../settings/entries.js";
import { idleFlags } from "../command.js";
import { livePage, packExperiment, refuseLarge } from "../live-page.js";
import { numbers } from "../plot-options.js";

export interface LiveOptions {
  readonly out?: string;
  readonly port?: string;
}

const LOOPBACK = "127.0.0.1";
/** A page runs on and writes nothing. These only go into the experiment file that it gives. */
const IDLE = /^(ndays|every|ranks|precision|format|label|name|output|mean|particles\.(file|variables))\b/;

async function serve(page: string, port: number): Promise<void> {
  const server = createServer(({ url = "", headers: { host = "" } }, response) => {
    // Another site could point a name of its own at this address, and read the user's module.
    const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(host);
    if (!isLocal || !/^\/(index\.html)?(\?|$)/.test(url)) response.writeHead(isLocal ? 404 : 403).end();
    else response.writeHead(200, { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" }).end(page);
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((error) =>
    badInput(`--port: ${port} cannot be used (${error.code}). Choose another, or leave it out.`),
  );
  console.log(`http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`);
  console.error("Open that link in a browser. Ctrl-C ends the server.");
}

export async function live(given: Entries, { out, port }: LiveOptions): Promise<void> {
  if (out !== undefined && !/\.html?$/i.test(out)) badInput(`--out: the name ${out} must end in .html.`);
  const isPort = ([value]: number[]): boolean => Number.isInteger(value) && value >= 0 && value < 2 ** 16;
  const [chosenPort] = numbers("port", port, 1, isPort, "a whole number up to 65535") ?? [0];
  const plan = given.size > 0 ? await planOnThisThread(given) : undefined;
  const page = await livePage(plan && (await packExperiment(given, plan)));
  if (out) refuseLarge(page, plan);
  for (const warning of [
    ...(plan?.warnings ?? []),
    ...idleFlags(given, IDLE, "in a page, which runs on and writes no files."),
    ...(out && port ? ["--port has no effect with --out. Leave one out."] : []),
  ])
    console.error(warningLine(warning));
  if (!out) return serve(page, chosenPort);
  replaceText(out, page);
  console.error(`Wrote ${out} (${size(Buffer.byteLength(page))}).`);
}
