import { describe, expect, test } from "vitest";
import { experimentPower, yearsNeeded } from "../../src/ecology/closures/power.ts";
import { regress } from "../../src/numerics/linear/regression.ts";
import { tTestPower } from "../../src/numerics/power.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range, total } from "../../src/numerics/summaries.ts";
import { closureEffects, closurePower, closureSection, readClosureResponses } from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

describe("power", () => {
  const design = { closureYears: 3, alpha: 0.05, power: 0.8, mostYears: 1000 };

  // R: q <- qt(0.975, df); 1 - pt(q, df, ncp) + pt(-q, df, ncp)
  test.each([
    [0, 5, 0.05],
    [1, 1, 0.07298889446989],
    [2.8, 4, 0.5635660448616],
    [2.8, 200, 0.7957597219497],
    [6, 2, 0.8357381198236],
    [12, 3, 0.9999997378241],
  ])("%d standard errors on %d degrees of freedom are detected with probability %d", (ncp, df, power) => {
    expectWithin(tTestPower(ncp, df, 0.05), power, 1e-9);
  });

  test.each([
    [true, 0.25],
    [false, 0.25],
    [true, 0.16],
  ])(
    "simulated experiments (year effects: %s, effect %d) reject as often as the formula says",
    (yearEffects, effect) => {
      const analysis = { effect, sd: 0.15, yearEffects };
      const years = yearsNeeded(analysis, design);
      expect(experimentPower(years - 1, analysis, design)).toBeLessThan(0.8);
      const random = randomStream("power", years);
      const rows = range(0, years - 1).flatMap((year) => {
        const fish = random.normal();
        return [0, 1].map((colony) => ({ year, fish, colony, closed: Number(Math.floor(year / 3) % 2 === colony) }));
      });
      const term = (name, of) => ({ name, values: rows.map((row) => Number(of(row))) });
      const terms = [
        term("closed", (row) => row.closed),
        term("colony", (row) => row.colony),
        ...(yearEffects
          ? range(0, years - 1).map((year) => term(`${year}`, (row) => row.year === year))
          : [term("mean", () => 1), term("fish", (row) => row.fish)]),
      ];
      const rejected = range(1, 2500).map(() => {
        const y = rows.map((row) => row.colony + row.fish + effect * row.closed + 0.15 * random.normal());
        return Number(regress(terms, y).coefficients[0].p < 0.05);
      });
      // Three standard errors of 2,500 trials.
      expectWithin(mean(rejected), experimentPower(years, analysis, design), 0.024);
      expect(experimentPower(years, analysis, design)).toBeGreaterThanOrEqual(0.8);
    },
  );

  test("the sd is on the residual degrees of freedom, with chi-square limits, and a hopeless experiment says so", async () => {
    const fits = [{ model: "A", estimable: true, rss: 0.5, n: 26, df: 2 }];
    const [likely, tiny] = (await runStage(closurePower, { glms: { fits } }, { effects: [1, 0.001] })).value;
    // On two degrees of freedom, χ² is −2·ln of its upper tail.
    for (const [i, by] of [-2 * Math.log(0.025), 2, -2 * Math.log(0.975)].entries())
      expectWithin(likely.sd[i], Math.sqrt(0.5 / by), 1e-9);
    expect(likely.years[0] < likely.years[1] && likely.years[1] < likely.years[2]).toBe(true);
    expect(tiny.years[1]).toBe(Infinity);
  });

  test("model A spends a degree of freedom on each year, so a short experiment needs longer under it", async () => {
    const fits = ["A", "B1"].map((model) => ({ model, estimable: true, rss: 0.1, n: 26, df: 10 }));
    const [a, b] = (await runStage(closurePower, { glms: { fits } }, { effects: [0.25] })).value;
    expect(a.years[1]).toBeGreaterThan(b.years[1]);
  });
});

describe("closure effects", () => {
  const header = "response,year,colony,closed,value";
  const analyse = async (lines, settings) =>
    runStage(
      closureEffects,
      { responses: (await read(readClosureResponses, [header, ...lines].join("\n"))).value },
      settings,
    );

  test("with one colony and annual rows, the effect is the two-sample comparison", async () => {
    const rows = ["C,5", "true,7", "1,6", "O,1", "false,2", "0,3", "open,NA"].map(
      (row, i) => `Chick mass,${2001 + i},Dyer,${row}`,
    );
    const [effect] = tableOf(await analyse(rows, { growthFactors: { chick_mass: 0.1 } }), "effects.csv");
    expectWithin(effect.estimate, 4, 1e-12);
    expectWithin(effect.se, Math.sqrt(2 / 3), 1e-12);
    // R: t.test(c(5, 7, 6), 1:3, var.equal = TRUE)$conf.int
    expectWithin(effect.lower, 1.733042, 1e-6);
    expectWithin(effect.growth_change, 0.4, 1e-12);
  });

  // Two colonies that take turns, with five birds at each in each of eight years.
  const birds = (() => {
    const random = randomStream("birds");
    return range(2001, 2008).flatMap((year) => {
      const ofYear = random.normal();
      return ["Bird", "Dyer"].flatMap((colony, i) => {
        const closed = Number(year < 2004 === (i === 0));
        const level = 3 * i + ofYear + 0.5 * closed + 0.4 * random.normal();
        return range(1, 5).map(() => ({ year, colony, closed, value: level + 0.3 * random.normal() }));
      });
    });
  })();
  const linesOf = (rows) => rows.map((row) => `mass,${row.year},${row.colony},${row.closed},${row.value}`);

  test("the limits have the degrees of freedom of the years, however many birds were measured", async () => {
    const { value } = await analyse(linesOf(birds), { pooled: true });
    expect(value.map(({ colony }) => colony)).toEqual(["Bird", "Dyer", "All colonies"]);
    // R: qt(0.975, 8 - 2)
    for (const { effect } of value) expectWithin((effect.upper - effect.estimate) / effect.se, 2.446912, 1e-6);
  });

  test("the section names the effects whose limits exclude zero", async () => {
    const row = (colony, estimate) => ({
      response: "chick_mass",
      colony,
      fault: "",
      effect: { estimate, lower: estimate - 1, upper: estimate + 1 },
    });
    const said = async (...closures) => (await runStage(closureSection, { closures })).value.finding.text;
    expect(await said(row("Bird", -2), row("Dyer", 0.5), { ...row("All colonies", 2), pooled: true })).toBe(
      "In closed years, chick mass was lower at Bird and chick mass was higher with the colonies pooled. " +
        "The 95% limits of the other estimate include zero.",
    );
    expect(await said(row("Dyer", 0.5))).toMatch(/^No effect of closure is clear/);
  });

  test("the pooled effect of a balanced experiment is half the change in the difference between the colonies", async () => {
    // With a closed colony in every year, the years' effects drop out, and the differences are two samples.
    const meanOf = (wanted) => mean(birds.filter(wanted).map(({ value }) => value));
    const difference = (year) =>
      meanOf((it) => it.year === year && it.colony === "Bird") -
      meanOf((it) => it.year === year && it.colony === "Dyer");
    const samples = [range(2001, 2003).map(difference), range(2004, 2008).map(difference)];
    const squares = samples.flatMap((sample) => sample.map((value) => (value - mean(sample)) ** 2));
    const { effect, open } = (await analyse(linesOf(birds), { pooled: true })).value.at(-1);
    expectWithin(effect.estimate, (mean(samples[0]) - mean(samples[1])) / 2, 1e-9);
    expectWithin(effect.se, Math.sqrt(((mean(squares) * 8) / 6) * (1 / 3 + 1 / 5)) / 2, 1e-6);
    expect(open.map(({ colony }) => colony)).toEqual(["Bird", "Dyer"]);
    expectWithin(open[1].value, meanOf((it) => it.colony === "Dyer") - (5 / 8) * effect.estimate, 1e-9);
  });

  test("with months within years, a balanced experiment gives the variances of a nested analysis of variance", async () => {
    const random = randomStream("months");
    const squares = (values) => total(values.map((value) => (value - mean(values)) ** 2));
    // Six years of four months of three birds.
    const years = range(1, 6).map(() => {
      const ofYear = 3 * random.normal();
      return range(1, 4)
        .map(() => ofYear + random.normal())
        .map((level) => range(1, 3).map(() => level + 0.3 * random.normal()));
    });
    const lines = years.flatMap((months, y) =>
      months.flatMap((values, month) => values.map((value) => `mass,${2001 + y},Bird,${y % 2},${value},${month + 1}`)),
    );
    const responses = (await read(readClosureResponses, [`${header},month`, ...lines].join("\n"))).value;
    const sds = tableOf(await runStage(closureEffects, { responses }, { withinYear: "month" }), "variances.csv");
    const residual = total(years.flat().map(squares)) / (6 * 4 * 2);
    const betweenMonths = total(years.map((months) => squares(months.map(mean)))) / (6 * 3);
    expectWithin(only(sds, { component: "year:month" }).sd, Math.sqrt(betweenMonths - residual / 3), 1e-5);
  });

  test("a response that is worse when larger lowers growth, and its error stays positive", async () => {
    const [row] = tableOf(await analyse(linesOf(birds), { growthFactors: { mass: -2 } }), "effects.csv");
    expectWithin(row.growth_change, -2 * row.estimate, 1e-12);
    expectWithin(row.growth_change_se, 2 * row.se, 1e-12);
  });

  test("responses may come from several files, but one response may not", async () => {
    const tableFrom = async (lines) => (await read(readClosureResponses, [header, ...lines].join("\n"))).value;
    const responses = await tableFrom(linesOf(birds));
    const trips = await tableFrom(linesOf(birds).map((line) => line.replace("mass", "trips")));
    expect((await runStage(closureEffects, { responses, more: { trips } })).summary).toBe("4 effects on mass, trips");
    await expect(runStage(closureEffects, { responses, more: { responses } })).rejects.toThrow(/both hold .* mass/);
  });

  test("a colony that was never closed, and a response with too few years, are named; the rest stand", async () => {
    const random = randomStream("closures");
    const rows = range(2001, 2008).flatMap((year) => [
      `trips,${year},Bird,O,${random.normal()}`,
      `trips,${year},St Croix,${year % 2},${random.normal()}`,
    ]);
    const result = await analyse([...rows, "mass,2001,Bird,C,1", "mass,2002,Bird,O,2"]);
    expect(result.warnings).toEqual([
      "The effect on mass at Bird is not known: it has fewer than three years.",
      "The effect on trips at Bird is not known: the colony was never closed.",
    ]);
    expect(only(tableOf(result, "effects.csv"), { colony: "St Croix", converged: true }).se).not.toBe("");
  });

  test("a month is one month however its number is written", async () => {
    const rows = ["4", "04", "4.0"].map((month) => `mass,2001,Bird,C,1,${month}`);
    const { value } = await read(readClosureResponses, [`${header},month`, ...rows].join("\n"));
    expect(value.map(({ month }) => month)).toEqual(["4", "4", "4"]);
  });

  test("bad codes and missing months are refused, and without a file there is nothing to do", async () => {
    await expect(analyse(["mass,2001,Bird,shut,1"])).rejects.toThrow(/line 2, column 4 \(closed\)/);
    await expect(analyse(["mass,2001,Bird,C,-9999"])).rejects.toThrow(/line 2, column 5/);
    await expect(analyse(["mass,2001,Bird,C,1", "mass,2001,Bird,C,2"], { withinYear: "month" })).rejects.toThrow(
      /no month/,
    );
    const responses = (await runStage(readClosureResponses, {})).value;
    expect((await runStage(closureEffects, { responses })).summary).toMatch(/nothing to do/);
  });
});
