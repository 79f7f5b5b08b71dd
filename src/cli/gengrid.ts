#!/usr/bin/env node
import { checkEntries } from "../config/choose-engine.js";
import { flagEntries } from "../config/sources.js";
import { createGrid } from "../grid/grid.js";
import { replaceText } from "../io/files.js";
import { formatGrid, gridPath } from "../io/grid-file.js";
import { createCommand, main } from "./command.js";

await main("gengrid", () =>
  createCommand(
    "gengrid",
    "Writes the Gaussian latitudes and weights of a truncation, in the layout of the Fortran BOB.",
  )
    .option("--res <n>", "triangular truncation from 5 to 2730, as 42 or T42", "42")
    .option("--out <path>", "the file to write (default: grids/GRID.Tres)")
    .action((options: { res: string; out?: string }) => {
      const given = flagEntries([["res", options.res]]);
      checkEntries(given);
      const grid = createGrid(Number(given.get("res")?.value));
      const path = options.out ?? gridPath(grid.truncation);
      replaceText(path, formatGrid(grid));
      process.stderr.write(`Wrote ${path}: ${grid.nlon} longitudes, ${grid.nlat} latitudes.\n`);
    }),
);
