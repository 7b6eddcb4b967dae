// The multistate likelihood of an m-array and its gradient, with trap-dependence after Pradel and Sanz-Aguilar (2012).
//
// In each year a bird at colony i survives (φ), moves to j (ψ), and may be seen there (p). So
//     seen(i,j) = φ(i) ψ(i,j) p(j)        missed(i,j) = φ(i) ψ(i,j) (1 − p(j))
// and the chance Q that it is next seen in a given later year and colony follows from the next year's:
//     Q(i) = Σ missed(i,j) Q′(j)          χ(i) = 1 − φ(i) + Σ missed(i,j) χ′(j), for never
// The constructor lists the sums that the occupied cells need. The gradient runs through that list backwards. A traced
// and compiled model would grow with the cube of the colonies, and take longer to compile than to sample.
import { range } from "../../../numerics/summaries.ts";
import type { Cell, MArray } from "./m-array.ts";
import { type Parameter, Rates } from "./rates.ts";

/** A released bird's class is its age. The last class is of adults that were missed this year. */
const CLASSES: readonly { survival: Parameter; movement: Parameter; detection: Parameter; ifMissed: number }[] = [
  { survival: "phi_jv", movement: "move_young", detection: "p_im", ifMissed: 1 },
  { survival: "phi_ad", movement: "move_young", detection: "p_new", ifMissed: 3 },
  { survival: "phi_ad", movement: "move_adult", detection: "p_ad", ifMissed: 3 },
  { survival: "phi_ad", movement: "move_adult", detection: "p_missed", ifMissed: 3 },
];

/** One year of one class. The first four are positions among the rates, and the rest among the working values. */
interface Step {
  survival: number;
  movement: number;
  detection: number;
  /** −1 for wild birds. */
  effect: number;
  /** By j and then i, so that the chances of one colony stand together, as Q's do. */
  seen: number;
  missed: number;
  dies: number;
}

/** Working values start with a zero, and then a one for each colony: χ in the last year. */
const [ZERO, ONES] = [0, 1];

export class Likelihood {
  readonly rates: Rates;
  readonly #steps: Step[];
  /** Fours of positions: a result, the value that it starts from, and the two rows whose products are added. */
  readonly #sums: Int32Array;
  /** Threes: a cell's chance, its count, and for newcomers that were seen again their residency. In order of count. */
  readonly #cells: Int32Array;
  /** Threes: χ, the count and the residency of newcomers that were never seen again. */
  readonly #lost: Int32Array;
  readonly #values: Float64Array;
  readonly #slopes: Float64Array;

  constructor(mArray: MArray) {
    const rates = new Rates(mArray);
    const colonies = range(0, rates.colonyCount - 1);
    const S = colonies.length;
    let size = ONES + S;
    const reserve = (count: number): number => {
      size += count;
      return size - count;
    };
    const steps = new Map<string, Step>();
    const vectors = new Map<string, number>();
    const listed = new Set<number>();
    const sums: number[] = [];

    const stepOf = (key: string, reared: boolean, kind: number, t: number): Step => {
      const { survival, movement, detection } = CLASSES[kind]!;
      if (!steps.has(key)) {
        steps.set(key, {
          survival: rates.at(survival, 0, t),
          movement: rates.start(movement),
          detection: rates.at(rates.start(detection) < 0 ? "p_ad" : detection, 0, t),
          effect: reared ? rates.start(survival === "phi_jv" ? "hand_reared_jv" : "hand_reared_ad") : -1,
          seen: reserve(S * S),
          missed: reserve(S * S),
          dies: reserve(S),
        });
      }
      return steps.get(key)!;
    };
    /** The position of Q or χ, having listed the sums behind it for the `wanted` colonies. */
    const chances = (reared: boolean, given: number, t: number, next: Cell["next"], wanted: number[]): number => {
      if (t === rates.intervals) return ONES;
      const kind = given === 3 && !mArray.extensions.trapDependence ? 2 : given;
      const step = stepOf(`${reared} ${kind} ${t}`, reared, kind, t);
      if (next?.year === t + 1) return step.seen + S * next.colony;
      const key = `${step.seen} ${next?.year} ${next?.colony}`;
      if (!vectors.has(key)) vectors.set(key, reserve(S));
      const vector = vectors.get(key)!;
      const lacking = wanted.filter((i) => !listed.has(vector + i));
      if (lacking.length === 0) return vector;
      const later = chances(reared, CLASSES[kind]!.ifMissed, t + 1, next, colonies);
      for (const i of lacking) {
        listed.add(vector + i);
        sums.push(vector + i, next ? ZERO : step.dies + i, step.missed + S * i, later);
      }
      return vector;
    };
    const entry = ({ handReared, age, year, colony, next, newcomers, count }: Cell): number[] => [
      chances(handReared, age, year, next, [colony]) + colony,
      count,
      newcomers ? rates.at("resident", colony, year) : -1,
    ];

    const isLost = ({ newcomers, next }: Cell): boolean => newcomers && !next;
    const cells = mArray.cells.filter((cell) => !isLost(cell)).sort((a, b) => a.count - b.count);
    this.#cells = Int32Array.from(cells.flatMap(entry));
    this.#lost = Int32Array.from(mArray.cells.filter(isLost).flatMap((cell) => entry({ ...cell, handReared: false })));
    this.rates = rates;
    this.#steps = [...steps.values()];
    this.#sums = Int32Array.from(sums);
    this.#values = new Float64Array(size).fill(1, ONES, ONES + S);
    this.#slopes = new Float64Array(size);
  }

  /** ln L, without multinomial constants. It fills `gradient` with the slope in each rate. */
  evaluate(rates: Float64Array, gradient: Float64Array): number {
    gradient.fill(0);
    this.#slopes.fill(0);
    for (const step of this.#steps) this.#fillStep(step, rates);
    this.#sumForwards();
    const logLikelihood = this.#ofCells(rates, gradient) + this.#ofLost(rates, gradient);
    this.#sumBackwards();
    for (const step of this.#steps) this.#unwindStep(step, rates, gradient);
    return logLikelihood;
  }

  #fillStep({ survival, movement, detection, effect, seen, missed, dies }: Step, rates: Float64Array): void {
    const values = this.#values;
    const { colonyCount: S, intervals } = this.rates;
    const odds = effect < 0 ? 1 : Math.exp(rates[effect]!);
    for (let i = 0; i < S; i++) {
      const wild = rates[survival + i * intervals]!;
      const phi = effect < 0 ? wild : (wild * odds) / (1 - wild + wild * odds);
      values[dies + i] = 1 - phi;
      for (let j = 0; j < S; j++) {
        const arrives = phi * rates[movement + S * i + j]!;
        const p = rates[detection + j * intervals]!;
        values[seen + S * j + i] = arrives * p;
        values[missed + S * i + j] = arrives * (1 - p);
      }
    }
  }

  #unwindStep(step: Step, rates: Float64Array, gradient: Float64Array): void {
    const { survival, movement, detection, effect, seen, missed, dies } = step;
    const slopes = this.#slopes;
    const { colonyCount: S, intervals } = this.rates;
    for (let i = 0; i < S; i++) {
      const phi = 1 - this.#values[dies + i]!;
      let inPhi = -slopes[dies + i]!;
      for (let j = 0; j < S; j++) {
        const psi = rates[movement + S * i + j]!;
        const inMissed = slopes[missed + S * i + j]!;
        const difference = slopes[seen + S * j + i]! - inMissed;
        const inArrives = inMissed + rates[detection + j * intervals]! * difference;
        gradient[detection + j * intervals]! += phi * psi * difference;
        gradient[movement + S * i + j]! += phi * inArrives;
        inPhi += psi * inArrives;
      }
      if (effect >= 0) {
        const wild = rates[survival + i * intervals]!;
        inPhi *= phi * (1 - phi);
        gradient[effect]! += inPhi;
        inPhi /= wild * (1 - wild);
      }
      gradient[survival + i * intervals]! += inPhi;
    }
  }

  #sumForwards(): void {
    const sums = this.#sums;
    const values = this.#values;
    const S = this.rates.colonyCount;
    for (let k = 0; k < sums.length; k += 4) {
      const row = sums[k + 2]!;
      const later = sums[k + 3]!;
      let sum = values[sums[k + 1]!]!;
      for (let j = 0; j < S; j++) sum += values[row + j]! * values[later + j]!;
      values[sums[k]!] = sum;
    }
  }

  #sumBackwards(): void {
    const sums = this.#sums;
    const values = this.#values;
    const slopes = this.#slopes;
    const S = this.rates.colonyCount;
    for (let k = sums.length - 4; k >= 0; k -= 4) {
      const slope = slopes[sums[k]!]!;
      const row = sums[k + 2]!;
      const later = sums[k + 3]!;
      slopes[sums[k + 1]!]! += slope;
      for (let j = 0; j < S; j++) {
        slopes[row + j]! += slope * values[later + j]!;
        slopes[later + j]! += slope * values[row + j]!;
      }
    }
  }

  #ofCells(rates: Float64Array, gradient: Float64Array): number {
    const cells = this.#cells;
    const values = this.#values;
    const slopes = this.#slopes;
    let sum = 0;
    // Cells with the same count share one logarithm.
    let product = 1;
    for (let k = 0; k < cells.length; k += 3) {
      const chance = values[cells[k]!]!;
      const count = cells[k + 1]!;
      const resident = cells[k + 2]!;
      slopes[cells[k]!]! += count / chance;
      product *= chance;
      if (resident >= 0) {
        gradient[resident]! += count / rates[resident]!;
        product *= rates[resident]!;
      }
      if (product < 1e-100 || k + 3 === cells.length || cells[k + 4] !== count) {
        sum += count * Math.log(product);
        product = 1;
      }
    }
    return sum;
  }

  #ofLost(rates: Float64Array, gradient: Float64Array): number {
    const lost = this.#lost;
    let sum = 0;
    for (let k = 0; k < lost.length; k += 3) {
      const chi = this.#values[lost[k]!]!;
      const count = lost[k + 1]!;
      const resident = rates[lost[k + 2]!]!;
      const chance = 1 - resident + resident * chi;
      sum += count * Math.log(chance);
      this.#slopes[lost[k]!]! += (count * resident) / chance;
      gradient[lost[k + 2]!]! += (count * (chi - 1)) / chance;
    }
    return sum;
  }
}
