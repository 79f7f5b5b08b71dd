import { spawnSync } from "node:child_process";
import { chromium } from "playwright-core";

/** The system's own. */
export function launchChromium() {
  const executablePath = spawnSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).stdout.trim();
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--disable-component-update"] });
}
