// What needs no cluster. The rest is in test/further/slurm.test.ts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { batchSize, inGroups } from "../../src/engine/slurm/batching.ts";
import { scratchFolder } from "../support/study.ts";
import { stageModule, toy } from "../support/toy.ts";

test("without Slurm, the flag gives a clear error", () => {
  const { stderr } = toy("", {}).run(["--executor", "slurm"], { status: 2, env: { PATH: scratchFolder() } });
  expect(stderr).toMatch(/needs Slurm, and there is no sbatch on the PATH/);
});

test("resources are checked when the config is loaded", () => {
  const study = toy('one({}, {}, { resources: { memoryMB: 5, partition: "a b" } })', {
    "one.ts": stageModule("one", "1"),
  });
  const { stderr } = study.run([], { status: 2 });
  expect(stderr).toMatch(/pipeline.config.ts:\d+:\d+: Stage one: setting resources.partition/);
  expect(stderr).toContain('Did you mean "memoryMb"?');
});

test("batches hold each branch once, in order, are as few as their size allows and differ by one at most", () => {
  const property = fc.property(
    fc.array(fc.nat(), { minLength: 1, maxLength: 300, size: "max" }),
    fc.integer({ min: 1, max: 50 }),
    (items, size) => {
      const groups = inGroups(items, size);
      const sizes = groups.map(({ length }) => length);
      expect([groups.flat(), groups.length]).toEqual([items, Math.ceil(items.length / size)]);
      expect(Math.max(...sizes)).toBeLessThanOrEqual(Math.min(size, Math.min(...sizes) + 1));
    },
  );
  fc.assert(property, { seed: 4 });
});

test("a job holds half a minute of branches, or a quarter of its time limit, and a long branch goes alone", () => {
  expect([batchSize(0.5, {}), batchSize(0.5, { minutes: 1 }), batchSize(3600, {})]).toEqual([60, 30, 1]);
});
