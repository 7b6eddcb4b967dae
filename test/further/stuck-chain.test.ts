import { test } from "vitest";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { expectWithin, fixturePath, only, readBytes, reference } from "../support/tables.ts";

// With these tags and the study's seed, the second chain sticks on its first try. Expected values: Stan.
test("the thesis's posterior recovers from a chain that sticks, and is then Stan's", () => {
  const study = new Study(scratchFolder());
  demersus(["init", study.root]);
  study.write("raw-data/tag-records.csv", readBytes(fixturePath("robben-simulated/tag-records.csv.gz")));
  study.run(["fit-posterior"]);
  const summary = study.table("fit-posterior/summary.csv");
  for (const { parameter, mean, mcse_mean } of reference("posterior.csv")) {
    const ours = only(summary, { parameter, converged: true });
    expectWithin(ours.mean, mean, 5 * Math.hypot(ours.mcse_mean, mcse_mean), parameter);
  }
});
