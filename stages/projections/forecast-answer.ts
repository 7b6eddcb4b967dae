import { chanceInWords } from "../../src/ecology/chance.ts";
import type { Forecast } from "../../src/ecology/projections/forecast.ts";
import { whole } from "../../src/report/words.ts";

export const birdsOf = ({ change }: Forecast): string =>
  change.series === "pairs" ? "breeding pairs" : "adult females";

/** For the terminal and the report alike. */
export function forecastAnswer(forecast: Forecast): string {
  const own = forecast.years.filter(({ series }) => series === forecast.change.series);
  const [first, last] = [own[0]!, own.at(-1)!];
  const round = (value: number): string => whole(Number(value.toPrecision(2)));
  const chance = chanceInWords(forecast.decline.declineProbability);
  return (
    `${forecast.colony} is forecast to have about ${round(last.median)} ${birdsOf(forecast)} in ${last.year} ` +
    `(80% of trajectories: ${round(last.q10)} to ${round(last.q90)}).` +
    (own.length > 1 ? ` The chance that there are fewer than in ${first.year} is ${chance}.` : "")
  );
}
