// Simulated birds, and their likelihood one bird at a time. Neither uses the product's m-array or its layout of rates.
// The benchmark uses this file too, so it has types.
import type { History } from "../../../src/ecology/tags/multistate/histories.ts";
import type { Extensions } from "../../../src/ecology/tags/multistate/m-array.ts";
import type { Rate } from "../../../src/ecology/tags/multistate/rates.ts";
import { randomStream } from "../../../src/numerics/random.ts";

/** From a rate's name, its colony (from 0), and its own year or its destination. */
type Truth = (name: string, i: number, j: number) => number;

interface World {
  colonies: string[];
  rate: Truth;
  extensions: Extensions;
}

const FIRST_YEAR = 2010;
export const BASE = { trapDependence: false, transience: false, handRearing: false };
export const EXTENDED = { trapDependence: true, transience: true, handRearing: true };

const RANGES: Record<string, [number, number]> = {
  phi_jv: [0.3, 0.6],
  phi_ad: [0.7, 0.9],
  p_im: [0.2, 0.5],
  p_ad: [0.6, 0.9],
  p_new: [0.4, 0.7],
  p_missed: [0.35, 0.75],
  resident: [0.35, 0.75],
  move_young: [0.02, 0.15],
  move_adult: [0.02, 0.05],
  hand_reared_jv: [0.6, 0.6],
  hand_reared_ad: [-0.7, -0.7],
};

export function randomRates(colonies: string[], seed: string): Truth {
  const known = new Map<string, number>();
  const drawn: Truth = (name, i, j) => {
    const [key, [low, high]] = [`${name} ${i} ${j}`, RANGES[name]!];
    if (!known.has(key)) known.set(key, low + (high - low) * randomStream(seed, name, i, j).uniform());
    return known.get(key)!;
  };
  return (name, i, j) =>
    name.startsWith("move") && i === j
      ? colonies.reduce((stays, _, to) => (to === i ? stays : stays - drawn(name, i, to)), 1)
      : drawn(name, i, j);
}

/** What a bird faces between year t and the next. */
function yearOfLife({ rate, extensions }: World, { markingAge, handReared, at }: History, t: number) {
  const [age, year] = [markingAge + t - at.findIndex(Boolean), FIRST_YEAR + t];
  const stage = age === 0 ? "jv" : "ad";
  const effect = extensions.handRearing && handReared ? rate(`hand_reared_${stage}`, 0, 0) : 0;
  const trapped = age === 1 ? "p_new" : at[t] ? "p_ad" : "p_missed";
  return {
    survives: (i: number) => 1 / (1 + Math.exp(-effect) * (1 / rate(`phi_${stage}`, i, year) - 1)),
    moves: (i: number, j: number) => rate(age < 2 ? "move_young" : "move_adult", i, j),
    isSeen: (j: number) => rate(age === 0 ? "p_im" : extensions.trapDependence ? trapped : "p_ad", j, year + 1),
  };
}

function residency({ rate, extensions }: World, { markingAge, at }: History): number {
  const first = at.findIndex(Boolean);
  return extensions.transience && markingAge === 2 ? rate("resident", at[first]! - 1, FIRST_YEAR + first) : 1;
}

/** Only chicks are hand-reared. */
export function simulatedBirds(world: World & { years: number; birds: number; seed: string }): History[] {
  const { colonies, years } = world;
  const random = randomStream(world.seed, "birds");
  return Array.from({ length: world.birds }, () => {
    const [first, markingAge] = [random.integer(0, years - 1), random.pick([0, 0, 2])];
    const handReared = markingAge === 0 && random.uniform() < 0.5;
    let colony = random.integer(0, colonies.length - 1);
    const bird = { markingAge, handReared, at: new Array(years).fill(0).fill(colony + 1, first, first + 1), count: 1 };
    if (random.uniform() > residency(world, bird)) return bird;
    for (let t = first; t < years - 1; t++) {
      const { survives, moves, isSeen } = yearOfLife(world, bird, t);
      if (random.uniform() > survives(colony)) break;
      let [left, to] = [random.uniform(), 0];
      for (; to < colonies.length - 1 && left >= moves(colony, to); to++) left -= moves(colony, to);
      colony = to;
      if (random.uniform() < isSeen(colony)) bird.at[t + 1] = colony + 1;
    }
    return bird;
  });
}

/** The forward algorithm, over "alive at each colony" and "gone". */
export function logLikelihoodOfBird(bird: History, world: World): number {
  const { at } = bird;
  const first = at.findIndex(Boolean);
  let alive = world.colonies.map((_, i) => (at[first] === i + 1 ? residency(world, bird) : 0));
  let gone = 1 - residency(world, bird);
  for (let t = first; t < at.length - 1; t++) {
    const { survives, moves, isSeen } = yearOfLife(world, bird, t);
    gone = at[t + 1] ? 0 : alive.reduce((sum, chance, i) => sum + chance * (1 - survives(i)), gone);
    alive = alive.map((_, j) => {
      const arrives = alive.reduce((sum, chance, i) => sum + chance * survives(i) * moves(i, j), 0);
      return arrives * (at[t + 1] ? Number(at[t + 1] === j + 1) * isSeen(j) : 1 - isSeen(j));
    });
  }
  return Math.log(alive.reduce((sum, chance) => sum + chance, gone));
}

export const tableOfBirds = (colonies: string[], histories: History[]) => ({
  colonies,
  years: histories[0]!.at.map((_, t) => FIRST_YEAR + t),
  histories,
  rearingKnown: true,
});

/** The true value of a row of the model's rates. */
export const trueValue = (rate: Truth, colonies: string[], { parameter, colony, to, year }: Rate): number =>
  rate(parameter, colonies.indexOf(colony!), to ? colonies.indexOf(to) : (year ?? 0));

/** Encounter records, under the headers and codes of the transponder database. Their bands mark them as simulated. */
export function recordsOf(birds: History[], colonies: string[]): string {
  const rows = birds.flatMap(({ at, markingAge }, bird) =>
    at.flatMap((place, t) => {
      const what = t === at.findIndex(Boolean) ? `M,${markingAge ? "A" : "C"}` : "GR,";
      return place ? [`SIM-${bird},${FIRST_YEAR + t}-06-15,${what},${colonies[place - 1]}\n`] : [];
    }),
  );
  return `primary_id,date,type,age,site\n${rows.join("")}`;
}
