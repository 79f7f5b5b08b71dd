import { defineConfig } from "vitest/config";

export default defineConfig({
  // Some tests change the working directory, which threads cannot.
  test: { include: ["test/*.test.ts"], pool: "forks", testTimeout: 120_000, hookTimeout: 120_000, maxWorkers: 2 },
});
