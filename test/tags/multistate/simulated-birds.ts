// Simulated birds, and their likelihood one bird at a time. Neither uses the product's m-array or its layout of rates.
import { randomStream } from "../../../src/numerics/random.ts";

export const FIRST_YEAR = 2010;
export const BASE = { trapDependence: false, transience: false, handRearing: false };
export const EXTENDED = { trapDependence: true, transience: true, handRearing: true };

/** A function from a rate's name, colony (from 0) and own year or destination to its value. */
export function randomRates(colonies, seed) {
  const between = (low, high, ...names) => low + (high - low) * randomStream(seed, ...names).uniform();
  const ranges = { phi_jv: [0.3, 0.6], phi_ad: [0.7, 0.9], p_im: [0.2, 0.5], p_ad: [0.6, 0.9], p_new: [0.4, 0.7] };
  const known = new Map();
  const rate = (name, i, j) => {
    if (name.startsWith("hand")) return name.endsWith("jv") ? 0.6 : -0.7;
    if (!name.startsWith("move")) return between(...(ranges[name] ?? [0.35, 0.75]), name, i, j);
    const leaves = (to) => (to === i ? 0 : between(0.02, name === "move_young" ? 0.15 : 0.05, name, i, to));
    return j === i ? colonies.reduce((stays, _, to) => stays - leaves(to), 1) : leaves(j);
  };
  return (...key) => {
    if (!known.has(String(key))) known.set(String(key), rate(...key));
    return known.get(String(key));
  };
}

function yearOfLife(rate, extensions, { age, handReared, seen }, year) {
  const stage = age === 0 ? "jv" : "ad";
  const effect = extensions.handRearing && handReared ? rate(`hand_reared_${stage}`, 0, 0) : 0;
  const trapped = age === 1 ? "p_new" : seen ? "p_ad" : "p_missed";
  return {
    survives: (i) => 1 / (1 + Math.exp(-effect) * (1 / rate(`phi_${stage}`, i, year) - 1)),
    moves: (i, j) => rate(age < 2 ? "move_young" : "move_adult", i, j),
    isSeen: (j) => rate(age === 0 ? "p_im" : extensions.trapDependence ? trapped : "p_ad", j, year + 1),
  };
}

/** Only chicks are hand-reared. */
export function simulatedBirds({ colonies, years, birds, rate, extensions, seed }) {
  const random = randomStream(seed, "birds");
  return Array.from({ length: birds }, () => {
    const [first, markingAge] = [random.integer(0, years - 1), random.pick([0, 0, 2])];
    const handReared = markingAge === 0 && random.uniform() < 0.5;
    let colony = random.integer(0, colonies.length - 1);
    const at = new Array(years).fill(0).fill(colony + 1, first, first + 1);
    const passing =
      extensions.transience && markingAge === 2 && random.uniform() > rate("resident", colony, FIRST_YEAR + first);
    for (let t = first; t < years - 1 && !passing; t++) {
      const bird = { age: markingAge + t - first, handReared, seen: at[t] > 0 };
      const { survives, moves, isSeen } = yearOfLife(rate, extensions, bird, FIRST_YEAR + t);
      if (random.uniform() > survives(colony)) break;
      let [left, to] = [random.uniform(), 0];
      for (; to < colonies.length - 1 && left >= moves(colony, to); to++) left -= moves(colony, to);
      colony = to;
      if (random.uniform() < isSeen(colony)) at[t + 1] = colony + 1;
    }
    return { markingAge, handReared, at, count: 1 };
  });
}

/** The forward algorithm, over "alive at each colony" and "dead". */
export function logLikelihoodOfBird({ markingAge, handReared, at }, colonies, rate, extensions) {
  const first = at.findIndex(Boolean);
  if (first === at.length - 1) return 0;
  const resident = extensions.transience && markingAge === 2 ? rate("resident", at[first] - 1, FIRST_YEAR + first) : 1;
  let alive = colonies.map((_, i) => (at[first] === i + 1 ? resident : 0));
  let gone = 1 - resident;
  for (let t = first; t < at.length - 1; t++) {
    const bird = { age: markingAge + t - first, handReared, seen: at[t] > 0 };
    const { survives, moves, isSeen } = yearOfLife(rate, extensions, bird, FIRST_YEAR + t);
    gone = at[t + 1] ? 0 : alive.reduce((sum, chance, i) => sum + chance * (1 - survives(i)), gone);
    alive = colonies.map((_, j) => {
      const arrives = alive.reduce((sum, chance, i) => sum + chance * survives(i) * moves(i, j), 0);
      return arrives * (at[t + 1] ? Number(at[t + 1] === j + 1) * isSeen(j) : 1 - isSeen(j));
    });
  }
  return Math.log(alive.reduce((sum, chance) => sum + chance, gone));
}

export const tableOfBirds = (colonies, histories) => ({
  colonies,
  years: histories[0].at.map((_, t) => FIRST_YEAR + t),
  histories,
  rearingKnown: true,
});

/** The true value of a row of the model's rates. */
export const trueValue = (rate, colonies, { parameter, colony, to, year }) =>
  rate(parameter, colonies.indexOf(colony), to ? colonies.indexOf(to) : (year ?? 0));

/** Encounter records, under the headers and codes of the transponder database. Their bands mark them as simulated. */
export function recordsOf(birds, colonies) {
  const rows = birds.flatMap(({ at, markingAge }, bird) =>
    at.flatMap((place, t) => {
      const what = t === at.findIndex(Boolean) ? `M,${markingAge ? "A" : "C"}` : "GR,";
      return place ? [`SIM-${bird},${FIRST_YEAR + t}-06-15,${what},${colonies[place - 1]}\n`] : [];
    }),
  );
  return `primary_id,date,type,age,site\n${rows.join("")}`;
}
