import { defineConfig } from "vitest/config";
import { BaseSequencer } from "vitest/node";

// The limits only catch a hang: no test measures time.
const limits = { env: { DEMERSUS_OFFLINE: "1" }, testTimeout: 300_000, hookTimeout: 300_000 };

/** The fresh clone's installs are long and mostly wait for the disk, so the other files run beside them. */
class CloneFirst extends BaseSequencer {
  override async sort(files) {
    const isClone = ({ moduleId }) => Number(moduleId.endsWith("fresh-clone.test.ts"));
    return (await super.sort(files)).sort((a, b) => isClone(b) - isClone(a));
  }
}

export default defineConfig({
  test: {
    maxWorkers: 2,
    sequence: { sequencer: CloneFirst },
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
      // Further tests too, but only these wait for a run of the shipped study.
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
