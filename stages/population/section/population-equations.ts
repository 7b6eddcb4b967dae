// The population model written out, with a fit's own constants and only the series that it has.
import { type ColonyYear, hasPrey } from "../../../src/ecology/population/lead/data.ts";
import type { ColonyProblem } from "../../../src/ecology/population/lead/parameters.ts";
import { type Blocks, equation, list, paragraph } from "../../../src/report/blocks.ts";
import { withSymbols } from "../../report/wording.ts";

const tex = String.raw;
const say = (text: string): Blocks => paragraph(withSymbols(text));

function mortalityBlocks({ data, assumptions: { leastMortality, mortalityCurve } }: ColonyProblem): Blocks {
  if (!hasPrey(data)) {
    return [
      say(tex`With no prey index, the mortality $M_y$ varies at random about one level:`),
      equation(tex`M_y = ${leastMortality} + \alpha \, e^{\sigma_m x_y}`),
    ];
  }
  const curve =
    mortalityCurve === "logistic"
      ? tex`\alpha + \frac{\beta - \alpha}{1 + \exp((B - \gamma)/\delta)}`
      : tex`\alpha \, (\beta / \alpha)^{-\log_{10} B}`;
  return [
    say(tex`The mortality $M_y$ depends on $B_y$, which is that year's prey index:`),
    equation(tex`M_y = ${leastMortality} + f(B_y) \, e^{\sigma_m x_y} \qquad f(B) = ${curve}`),
    say(
      tex`Here $\alpha$ is the mortality when prey are plentiful, and $\beta$ when they are scarce.` +
        (mortalityCurve === "logistic" ? tex` It turns from one to the other at $\gamma$, over a width $\delta$.` : ""),
    ),
  ];
}

function observedIn({ data, assumptions }: ColonyProblem): string[] {
  const { moultersSeen, moultMonth, layingMonth, firstBreedingAge, juvenilesSeen } = assumptions;
  const series: [keyof ColonyYear, string][] = [
    [
      "moult",
      tex`Half of a season's moulting adults is lognormal about $${moultersSeen} \, S_y^{${moultMonth}/12} \sum_{a \ge 2} N_{y,a}$.`,
    ],
    [
      "juvenileProportion",
      tex`The juvenile proportion is lognormal about $${juvenilesSeen === 1 ? "" : juvenilesSeen} N_{y,1} / \sum_a N_{y,a}$.`,
    ],
    [
      "pairs",
      tex`A count of pairs is lognormal about $s \, e^{d_y - ${layingMonth} M_y / 12} \sum_{a \ge ${firstBreedingAge}} N_{y,a}$, where $s$ is the usual share that breeds and $d_y$ lets it drift.`,
    ],
    ["survival", "A published estimate of survival is normal about $S_y$ on the logit scale."],
  ];
  return [
    ...series.flatMap(([field, text]) => (data.years.some((it) => it[field] !== null) ? text : [])),
    ...(data.tags.length > 0
      ? ["Tagged birds survive at the rate $S_y$, and each year has its own chance of a sighting."]
      : []),
  ];
}

/** The two series in which a year keeps a share of the last year's departure from the usual. */
function persistenceBlocks({ data }: ColonyProblem): Blocks {
  return [
    data.years.some(({ pairs }) => pairs !== null) && [
      say(tex`The drift $d_y$ keeps a share $\rho_s$ of its value in the year before, and has the spread $\sigma_s$:`),
      equation(tex`d_y \sim \mathrm{Normal}\left( \rho_s \, d_{y-1},\; \sigma_s^2 (1 - \rho_s^2) \right)`),
    ],
    hasPrey(data) && [
      say(tex`The prey index wanders about its usual level $b$, which lets the model estimate a year with no survey:`),
      equation(
        tex`\ln (B_y / b) \sim \mathrm{Normal}\left( \rho_p \ln (B_{y-1} / b),\; \sigma_p^2 (1 - \rho_p^2) \right)`,
      ),
    ],
  ];
}

export function populationEquations(problem: ColonyProblem): Blocks {
  const { plusGroup, firstBreedingAge, immigrationAge, layingMonth, mostReproduction, immigrationYears } =
    problem.assumptions;
  return [
    say(
      tex`The model follows $N_{y,a}$, the females of age $a$ on 1 January of year $y$. Age ${plusGroup} holds all older birds too. ` +
        tex`A share $S_y = e^{-M_y}$ survives the year, less any that oil kills. Birds breed from age ${firstBreedingAge} and raise $H_y$ chicks a pair, of which half are female.` +
        (immigrationYears.length > 0
          ? ` In the years of immigration, more females join at age ${immigrationAge}.`
          : ""),
    ),
    equation(
      tex`N_{y+1,a+1} = S_y N_{y,a} \qquad N_{y+1,1} = \tfrac12 H_y \, e^{-${layingMonth} M_y / 12} \sum_{a \ge ${firstBreedingAge}} N_{y,a}`,
    ),
    mortalityBlocks(problem),
    say(
      tex`Breeding success varies about a share $\eta$ of the most possible. Each year's $x_y$ and $z_y$ are standard normal, so $\sigma_m$ and $\sigma_h$ set how much mortality and breeding success vary between years.`,
    ),
    equation(tex`H_y = ${mostReproduction} \, \mathrm{logistic}(\mathrm{logit}\,\eta + \sigma_h z_y)`),
    paragraph("The data enter as follows."),
    list(observedIn(problem).map(withSymbols)),
    persistenceBlocks(problem),
  ];
}
