// The model of Robinson (2013), chapter 4, written out with a fit's own constants.
import type { MortalityForm } from "../../../src/ecology/population/mortality.ts";
import type { ModelStructure } from "../../../src/ecology/population/structure.ts";
import { type Blocks, equation, paragraph } from "../../../src/report/blocks.ts";
import { withSymbols } from "../../report/wording.ts";

const tex = String.raw;

function curveOf({ mortalityCurve, inversePower }: MortalityForm): string {
  return {
    logistic: tex`f(B) = \alpha + \frac{\beta - \alpha}{1 + \exp((B - \gamma)/\delta)}`,
    constant: tex`f(B) = \alpha`,
    "two-lines": tex`f(B) = \alpha + \beta \max(0,\; 1 - B/B^*)`,
    "inverse-power": tex`f(B) = ${inversePower.floor} + (a + B/b)^{-${inversePower.exponent}}`,
  }[mortalityCurve];
}

function spreadBlocks({ mortalitySpread }: MortalityForm): Blocks {
  if (mortalitySpread === "constant") {
    return [
      equation(tex`\sigma_y^2 = \ln \frac{1 + \sqrt{1 + 4 (\tilde\sigma / f(B_y))^2}}{2}`),
      paragraph(
        withSymbols(
          tex`With this, mortality has the same standard deviation $\tilde\sigma$ at every level of sardine.`,
        ),
      ),
    ];
  }
  return [
    equation(tex`\sigma_y^2 = \exp\left( \tilde\sigma^2 / f(B_y)^2 \right) - 1`),
    paragraph(
      withSymbols(
        tex`This is the thesis's equation 4.9, as printed. Its text asks for mortality with the same standard deviation $\tilde\sigma$ at every level of sardine. ` +
          "The printed equation instead makes mortality far more variable when sardine are plentiful, so that crashes are likeliest then.",
      ),
    ),
  ];
}

export function equationBlocks(structure: ModelStructure): Blocks {
  const { plusGroup, firstBreedingAge, immigrationAge, layingMonth, moultMonth, moultersSeen, juvenilesSeen } =
    structure;
  const say = (text: string): Blocks => paragraph(withSymbols(text));
  return [
    say(
      tex`The model follows $N_{y,a}$, the females of age $a$ on 1 January of year $y$. Age ${plusGroup} holds all older birds too. ` +
        tex`A share $S_y$ survives the year, and $I_y$ immigrants join at age ${immigrationAge}. Birds breed from age ${firstBreedingAge}, and raise $H_y$ chicks a pair, of which half are female:`,
    ),
    equation(
      tex`N_{y+1,a+1} = S_y N_{y,a} \qquad N_{y+1,1} = \tfrac12 H_y \, e^{-${layingMonth} M_y / 12} \sum_{a \ge ${firstBreedingAge}} N_{y,a}`,
    ),
    say(
      tex`Survival is $S_y = e^{-M_y}$, less the birds that oil killed; oil also kills chicks. $H_y$ varies at random about $${structure.mostReproduction}\,\eta$. ` +
        tex`The mortality $M_y$ depends on $B_y$, which is that year's surveyed sardine as a share of the most ever surveyed:`,
    ),
    equation(tex`M_y = ${structure.leastMortality} + f(B_y) \, e^{X_y} \qquad ${curveOf(structure)}`),
    say(tex`The year's own effect $X_y$ is normal, with a mean of zero and the variance`),
    spreadBlocks(structure),
    say(
      "The model is fitted to the adult females that moult and to the share of juveniles among moulting birds, both " +
        "with lognormal errors, and to the re-sightings of banded birds if there are any:",
    ),
    equation(
      tex`\text{moulters}_y = ${moultersSeen} \, S_y^{${moultMonth}/12} \sum_{a \ge 2} N_{y,a} \qquad \text{juvenile share}_y = \frac{${juvenilesSeen === 1 ? "" : juvenilesSeen} N_{y,1}}{\sum_a N_{y,a}}`,
    ),
  ];
}
