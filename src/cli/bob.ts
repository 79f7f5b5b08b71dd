#!/usr/bin/env node
import { addSettingFlags, createCommand, main } from "./command.js";
import { addRun } from "./run.js";

await main("bob", () => {
  const bob = createCommand(
    "bob",
    "BOB: a spectral model of the shallow-water and dry primitive equations on the sphere.",
  );
  bob.enablePositionalOptions();
  addRun(bob);
  const timing = bob.command("bench");
  const settings = addSettingFlags(timing, ["icn", "res", "plev", "equations", "ranks"]);
  timing
    .option("--seconds <n>", "time", "2")
    .action(async (o) =>
      (await import("./commands/bench.js")).bench(settings(), o, (await import("../run/threads.js")).onThreads),
    );
  return bob;
});
