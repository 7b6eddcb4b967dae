import { expect, test } from "vitest";
import { priorShifts } from "../../src/ecology/advice/prior-shifts.ts";
import { priorsFor } from "../../src/ecology/population/lead/priors.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { expectWithin } from "../support/tables.ts";

// Where a posterior is normal with variance v, moving the mean of a prior of sd s by m moves it by m·v/s².
test("reweighting moves a normal posterior as far as theory says, and leaves other results alone", () => {
  const random = randomStream("prior shifts");
  const drawn = (sd) => new Float64Array(20_000).map(() => Math.exp(sd * random.normal()));
  const spans = [2001, 2002].map((year) => ({ from: year, to: year }));
  const draws = {
    ...{ n_start: drawn(0.1), lambda: drawn(0.1), alpha: drawn(0.1), sigma_m: drawn(0.3), sigma_h: drawn(0.1) },
    ...{ eta: drawn(0.1).map((it) => it / (1 + it)), immigration_2001: drawn(0.6), immigration_2002: drawn(0.6) },
  };
  const none = { moult: null, pairs: null, survival: null, prey: null };
  const data = { years: spans.map(({ from }) => ({ year: from, ...none })), tags: [] };
  const fit = { data, assumptions: { immigrationYears: spans }, priors: priorsFor(1000, {}), draws };
  const start = new Float64Array(20_000).fill(2);
  const shifts = priorShifts(fit, [{ fished: [start, draws.sigma_m], unfished: [start, draws.immigration_2001] }]);
  const moved = (prior, direction) => shifts.find((it) => it.prior === prior && it.direction === direction);

  expectWithin(Math.log(2 * moved("sigma_m", "higher").changeFished), 0.09 / 0.5, 0.015);
  expectWithin(Math.log(moved("sigma_m", "lower").fishingRatio), -0.09 / 0.5, 0.025);
  expectWithin(moved("sigma_m", "lower").median, 0.3 * Math.exp(-0.5), 1e-12);
  expectWithin(moved("sigma_m", "lower").effectiveDraws / 20_000, Math.exp(-0.36), 0.02);
  expectWithin(Math.log(moved("immigration", "higher").fishingRatio), -0.36 / 1.5 / Math.SQRT2, 0.025);
  expectWithin(moved("lambda", "higher").fishingRatio, 1, 0.025);
  expect(shifts).toHaveLength(14);
});
