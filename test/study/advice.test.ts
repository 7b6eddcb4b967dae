import { expect, test } from "vitest";
import { Study } from "../support/study.ts";

test("a harvest rule of the user's is tracked by itself: editing it reruns only its own branches", () => {
  const study = Study.robben();
  study.write("rules.ts", "export const flat = () => 50;\nexport const tenth = ({ survey }) => survey / 10;");
  study.replace(
    "pipeline.config.ts",
    "rules: [",
    'rules: [{ name: "flat", tac: flat }, { name: "tenth", tac: tenth }, ',
  );
  study.append("pipeline.config.ts", ['import { flat, tenth } from "./rules.ts";']);
  expect(study.run(["sardine-futures"]).stage("sardine-futures").branches).toEqual({ total: 8, ran: 4, cached: 4 });
  study.replace("rules.ts", "50", "60");
  expect(study.run(["sardine-futures"]).stage("sardine-futures")).toMatchObject({
    branches: { ran: 2 },
    reasons: ["the code in rules.ts changed (setting rules[0].tac)"],
  });
});
