// A mistyped option of a harvest rule would leave its default in force.
import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import * as stages from "../../stages/index.ts";
import { robbenInputs } from "../support/colony.ts";
import { sardine } from "../support/robben.ts";

const { indices } = await robbenInputs();
const stock = { western: sardine, wholeRegion: "total", draws: 500 };
const [westerly, easterly] = [
  { from: 1984, to: 1998 },
  { from: 1999, to: 2012 },
];
// Table 5.3 of Robinson (2013).
const targets = [
  { distribution: westerly, fished: 0.13, unfished: 0.06 },
  { distribution: easterly, fished: 0.52, unfished: 0.4 },
];
const runs = {
  sardineFutures: (rule) =>
    analyse(stages.sardineFutures, { indices }, { ...stock, distributions: [westerly], rules: [rule] }),
  sardineCalibration: (rule) =>
    analyse(stages.sardineCalibration, { indices }, { ...stock, lastYear: 2012, targets, rule }),
};

test.each(Object.keys(runs))("%s refuses an option that a user's rule never reads", async (stage) => {
  const tac = ({ survey }, { share = 0.1 }) => share * survey;
  await expect(runs[stage]({ name: "own", tac, options: { shar: 0.2 } })).rejects.toThrow(
    'Harvest rule "own": It has no option shar. Did you mean share?',
  );
});

test("a built-in rule that another rule calls refuses a mistyped option itself, and lists its own", () => {
  const situation = { survey: 500, westernSurvey: 100, westernMaximum: 1000, lastTac: 90 };
  expect(() => stages.westernThreshold(situation, { treshold: 0.3 })).toThrow(
    "The western threshold rule has no option treshold. Its options are: threshold, closeBelow, secondHalfShare.",
  );
  expect(() => stages.westernThreshold(situation, { secondHalfShare: 2 })).toThrow(/secondHalfShare is 2/);
});
