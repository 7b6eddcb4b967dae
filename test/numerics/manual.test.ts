// The example of docs/your-own-models.md, run as it is printed. The fit's expected values are those of lme4 1.1-31's glmer.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { logDensity, math } from "../../src/numerics/public.ts";
import { demersus, Study } from "../support/study.ts";
import { expectWithin, only, repository } from "../support/tables.ts";

const page = readFileSync(join(repository, "docs/your-own-models.md"), "utf8");
const printed = (header) =>
  page
    .slice(page.indexOf(header))
    .split("\n")
    .slice(2, 5)
    .map((line) => line.split("|").slice(1, -1))
    .map(([name, ...numbers]) => [name.trim(), ...numbers.map(Number)]);

test("the worked example passes the type checker, agrees with glmer, prints true tables and keeps its chains", () => {
  const study = new Study();
  demersus(["init", study.root, "--template", "colony"]);
  for (const [, name, text] of page.matchAll(/```ts\n\/\/ (\S+)\n([\s\S]*?)```/g)) study.write(name, text);
  study.write("raw-data/chicks.csv", /```csv\n([\s\S]*?)```/.exec(page)[1]);
  const resources = [{ name: "chicks", path: "chicks.csv", origin: "simulated" }];
  study.write("raw-data/datapackage.json", JSON.stringify({ name: "chicks", resources }));
  const tsc = join(repository, "node_modules/typescript/bin/tsc");
  expect(spawnSync(process.execPath, [tsc], { cwd: study.root, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "",
  });
  study.run();

  const good = { converged: true, origin: "simulated" };
  const fitted = (parameter) => only(study.table("fit-chicks/parameters.csv"), { parameter, ...good });
  for (const [name, estimate, se] of [
    ["level", -0.502732109, 0.176755004],
    ["slope", 0.041403414, 0.042038086],
  ]) {
    expectWithin(fitted(name).estimate, estimate, 1e-6);
    expectWithin(fitted(name).se, se, 1e-6);
  }
  expectWithin(fitted("sd").estimate, 0.24773082, 1e-6);
  expectWithin(only(study.table("fit-chicks/components.csv"), { component: "total" }).value, 60.157169, 1e-6);
  for (const [name, estimate, se] of printed("| parameter | estimate | se |")) {
    expectWithin(fitted(name).estimate, estimate, 5e-4);
    expectWithin(fitted(name).se, se, 5e-4);
  }
  for (const [parameter, mean, sd] of printed("| parameter | mean | sd |")) {
    const row = only(study.table("sample-chicks/summary.csv"), { parameter, ...good });
    expectWithin(row.mean, mean, 0.005 + 4 * row.mcse_mean);
    expectWithin(row.sd, sd, 0.005 + 0.1 * sd);
  }

  const steps = () => study.table("sample-chicks/chains.csv").map((chain) => chain.step_size);
  const before = steps();
  study.replace("pipeline.config.ts", "thin: 3", "chains: 5, thin: 3");
  expect(study.run().stage("sample-chicks").branches).toMatchObject({ ran: 1 });
  expect(steps().slice(0, 4)).toEqual(before);
});

test("every function of math and logDensity is on the page", () => {
  const names = [...Object.keys(math), ...Object.keys(logDensity)];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(page))).toEqual([]);
});
