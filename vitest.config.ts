import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test measures time.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    globalSetup: "test/support/scratch-setup.ts",
    projects: [
      {
        test: {
          ...limits,
          name: "parts",
          include: ["test/**/*.test.ts"],
          exclude: ["test/further/**", "test/study/**"],
        },
      },
      // Only these wait for a run of the shipped study.
      {
        test: {
          ...limits,
          name: "study",
          include: ["test/study/**/*.test.ts"],
          globalSetup: "test/support/global-setup.ts",
        },
      },
      { test: { ...limits, name: "further", include: ["test/further/*.test.ts"] } },
    ],
  },
});
