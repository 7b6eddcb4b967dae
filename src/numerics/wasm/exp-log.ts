// exp, expm1 and ln of two doubles at once, without a call or a branch. The reductions and coefficients are those of fdlibm
// (Sun Microsystems 1993), on which Node's own functions rest, so the results have the same bits as Math's.
// A pair with an unusual value in it is handed to Math.
import type { Code } from "./bytes.ts";
import { get, pair, set, unless } from "./instructions.ts";
import type { Module, Routine } from "./module.ts";

/** ln 2 in two parts, the first of which can be multiplied by an exponent without rounding. */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** Adding this leaves a small whole number in a double's lowest bits. */
const SHIFTER = 4503599627370496;
const EXP_SERIES = [
  0.16666666666666602, -0.0027777777777015593, 6.613756321437934e-5, -1.6533902205465252e-6, 4.1381367970572385e-8,
];
const EXPM1_SERIES = [
  1, -0.03333333333333313, 0.0015873015872548146, -7.93650757867488e-5, 4.008217827329362e-6, -2.0109921818362437e-7,
];
const LOG_SERIES_ODD = [0.6666666666666735, 0.2857142874366239, 0.1818357216161805, 0.14798198605116586];
const LOG_SERIES_EVEN = [0.3999999999940942, 0.22222198432149784, 0.15313837699209373];

/** The double with these upper 32 bits, and lower ones that are all zeros or all ones. */
function withBits(upper: number, lower = 0): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setUint32(0, upper);
  view.setUint32(4, lower);
  return view.getFloat64(0);
}

export const pairFunctions = ["exp", "expm1", "log"] as const;
export type PairFunction = (typeof pairFunctions)[number];
export const isPairFunction = (name: string): name is PairFunction =>
  (pairFunctions as readonly string[]).includes(name);

/** A part of a function's code, with the locals that it takes from earlier parts and those that it hands to later ones. */
export interface Pass {
  needs: number[];
  sets: number[];
  code: Code;
}

/** Each method writes code that sets the local `result` from the local `x`. The module must import the function. */
export class PairFunctions {
  readonly #scratch: number[];

  constructor(
    readonly module: Module,
    routine: Routine,
  ) {
    this.#scratch = Array.from({ length: 6 }, () => routine.local("pair"));
  }

  /** With x = k·ln 2 + r, eˣ = 2ᵏ·(1 + r + r·c/(2 − c)), where c is a series in r². */
  exp(result: number, x: number): Pass[] {
    const { add, sub, mul, div, abs, and, andNot, or, below } = pair;
    const [k, high, low, r, square, c] = this.#scratch as [number, number, number, number, number, number];
    const of = (value: number): Code => this.module.constant(value);
    const half = or(and(get(x), of(-0)), of(0.5));
    const reduced = sub(of(1), sub(sub(get(low), div(mul(get(r), get(c)), sub(of(2), get(c)))), get(high)));
    const power = pair.shiftLeft(add(get(k), of(SHIFTER + 1023)), 52);
    const reduction = [
      set(k, pair.truncate(add(mul(of(Math.LOG2E), get(x)), half))),
      set(k, andNot(get(k), below(abs(get(x)), of(withBits(0x3fd62e43))))),
      set(high, sub(get(x), mul(get(k), of(LN2_HIGH)))),
      set(low, mul(get(k), of(LN2_LOW))),
    ];
    const series = [
      set(r, sub(get(high), get(low))),
      set(square, mul(get(r), get(r))),
      set(c, sub(get(r), mul(get(square), this.#series(EXP_SERIES, square)))),
    ];
    const scaling = [
      set(result, pair.choose(below(abs(get(x)), of(withBits(0x3e300000))), add(of(1), get(x)), mul(reduced, power))),
      this.#otherwise(andNot(below(abs(get(x)), of(700)), pair.equal(get(x), of(1))), "exp", result, x),
    ];
    return [
      { needs: [], sets: [k, high, low], code: reduction },
      { needs: [high, low], sets: [r, c], code: series },
      { needs: [k, high, low, r, c], sets: [], code: scaling },
    ];
  }

  /** With x = k·ln 2 + r − c, eʳ − 1 = r − e, where e comes from a series in r². Only 0 < x < 13 counts as ordinary. */
  expm1(result: number, x: number): Pass[] {
    const { add, sub, mul, div, and, andNot, below, equal, choose } = pair;
    const [k, r, c, e, halfSquare, t] = this.#scratch as [number, number, number, number, number, number];
    const of = (value: number): Code => this.module.constant(value);
    const reduction = [
      set(k, pair.truncate(add(mul(of(Math.LOG2E), get(x)), of(0.5)))),
      set(k, andNot(get(k), below(get(x), of(withBits(0x3fd62e43))))),
      set(t, sub(get(x), mul(get(k), of(LN2_HIGH)))),
      set(r, sub(get(t), mul(get(k), of(LN2_LOW)))),
      set(c, sub(sub(get(t), get(r)), mul(get(k), of(LN2_LOW)))),
    ];
    const series = [
      set(halfSquare, mul(get(r), mul(of(0.5), get(r)))),
      set(e, this.#series(EXPM1_SERIES, halfSquare)),
      set(t, sub(of(3), mul(get(e), mul(of(0.5), get(r))))),
      set(e, mul(get(halfSquare), div(sub(get(e), get(t)), sub(of(6), mul(get(r), get(t)))))),
    ];
    const twoToThe = (exponent: Code): Code => pair.shiftLeft(add(exponent, of(SHIFTER + 1023)), 52);
    const doubled = choose(
      below(get(r), of(-0.25)),
      mul(of(-2), sub(get(e), add(get(r), of(0.5)))),
      add(of(1), mul(of(2), sub(get(r), get(e)))),
    );
    const scaled = mul(sub(sub(of(1), twoToThe(pair.neg(get(k)))), sub(get(e), get(r))), twoToThe(get(k)));
    const scaling = [
      set(e, sub(sub(mul(get(r), sub(get(e), get(c))), get(c)), get(halfSquare))),
      set(result, choose(equal(get(k), of(0)), sub(get(r), get(e)), choose(equal(get(k), of(1)), doubled, scaled))),
      this.#otherwise(and(below(of(1e-15), get(x)), below(get(x), of(13))), "expm1", result, x),
    ];
    return [
      { needs: [], sets: [k, r, c], code: reduction },
      { needs: [r], sets: [halfSquare, e], code: series },
      { needs: [k, r, c, halfSquare, e], sets: [], code: scaling },
    ];
  }

  /** With x = 2ᵏ·(1 + f) and s = f/(2 + f), ln x = k·ln 2 + 2s + s·R, where R is a series in s². */
  log(result: number, x: number): Pass[] {
    const { add, sub, mul, div, abs, and, andNot, or, below } = pair;
    const [k, f, s, z, w, rest] = this.#scratch as [number, number, number, number, number, number];
    const of = (value: number): Code => this.module.constant(value);
    const fraction = or(and(get(x), of(withBits(0x000fffff, 0xffffffff))), of(1));
    const nearRootTwo = andNot(below(get(w), of(withBits(0x3ff6b852))), below(get(w), of(withBits(0x3ff6147a))));
    const correction = pair.choose(
      nearRootTwo,
      sub(get(z), add(mul(get(s), add(get(z), get(rest))), mul(get(k), of(LN2_LOW)))),
      sub(mul(get(s), sub(get(f), get(rest))), mul(get(k), of(LN2_LOW))),
    );
    const ordinary = and(below(of(1e-300), get(x)), below(get(x), of(1e300)));
    const reduction = [
      set(k, pair.shiftRight(pair.addBits(get(x), of(withBits(0x00095f64))), 52)),
      set(f, sub(pair.addBits(pair.subBits(get(x), pair.shiftLeft(get(k), 52)), of(1)), of(1))),
      set(k, sub(or(get(k), of(SHIFTER)), of(SHIFTER + 1023))),
      set(s, div(get(f), add(of(2), get(f)))),
    ];
    const series = [
      set(z, mul(get(s), get(s))),
      set(w, mul(get(z), get(z))),
      set(rest, add(mul(get(z), this.#series(LOG_SERIES_ODD, w)), mul(get(w), this.#series(LOG_SERIES_EVEN, w)))),
    ];
    const scaling = [
      set(z, mul(mul(of(0.5), get(f)), get(f))),
      set(w, fraction),
      set(result, sub(mul(get(k), of(LN2_HIGH)), sub(correction, get(f)))),
      this.#otherwise(and(ordinary, or(below(of(2e-6), abs(get(f))), pair.equal(get(x), of(1)))), "log", result, x),
    ];
    return [
      { needs: [], sets: [k, f, s], code: reduction },
      { needs: [s], sets: [rest], code: series },
      { needs: [k, f, s, rest], sets: [], code: scaling },
    ];
  }

  /** Any imported function, one lane at a time. */
  byLane(name: string, result: number, x: number, ...more: Code[]): Code {
    const inLane = (lane: number): Code => this.module.callImport(name, pair.lane(get(x), lane), ...more);
    return set(result, pair.join(inLane(0), inLane(1)));
  }

  #otherwise(ordinary: Code, name: string, result: number, x: number): Code {
    return unless(pair.both(ordinary), this.byLane(name, result, x));
  }

  /** By Horner's rule, from the constant term up. */
  #series(coefficients: readonly number[], x: number): Code {
    return coefficients
      .map((coefficient) => this.module.constant(coefficient))
      .reduceRight((inner, coefficient) => pair.add(coefficient, pair.mul(get(x), inner)));
  }
}
