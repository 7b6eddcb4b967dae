import { expect, test } from "vitest";
import { timeLeft } from "../../src/cli/time-left.ts";

// Each is worked by hand, for two threads.
test.each([
  ["work is shared between threads", [{ last: 50 }, { last: 30 }], "about 40 s left"],
  ["a running stage cannot be", [{ last: 70, elapsed: 10 }], "about 60 s left"],
  [
    "branches go by their rate",
    [{ last: 1, worked: 20, branches: { total: 200, ran: 10, cached: 10 } }],
    "about 3 min left",
  ],
  ["cached branches cost nothing", [{ last: 100, branches: { total: 10, ran: 0, cached: 8 } }], "about 10 s left"],
  ["a stage never timed leaves a lower bound", [{ last: 20 }, {}], "at least 10 s left"],
  ["nothing is said without evidence", [{ elapsed: 5 }], undefined],
])("time left: %s", (_, stages, expected) => {
  expect(timeLeft(stages, 2)).toBe(expected);
});
