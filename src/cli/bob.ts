#!/usr/bin/env node
import { createCommand, main } from "./command.js";
import { addRun } from "./run.js";

await main("bob", () => {
  const bob = createCommand(
    "bob",
    "BOB: a spectral model of the shallow-water and dry primitive equations on the sphere.",
  );
  bob.enablePositionalOptions();
  addRun(bob);
  return bob;
});
