import { defineConfig } from "vitest/config";

// The limits only catch a hang: no test measures time.
const limits = { testTimeout: 300_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      {
        test: {
          ...limits,
          name: "product",
          include: ["test/**/*.test.ts"],
          exclude: ["test/further/**"],
          globalSetup: "test/support/global-setup.ts",
        },
      },
      { test: { ...limits, name: "further", include: ["test/further/*.test.ts"] } },
    ],
  },
});
