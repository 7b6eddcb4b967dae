// The expected lengths come from the turning criterion applied to a stored trajectory, with no work space to turn round.
import { expect, test } from "vitest";
import { Hamiltonian } from "../../src/numerics/sample/hamiltonian.ts";
import { Nuts } from "../../src/numerics/sample/nuts.ts";
import { range, total } from "../../src/numerics/summaries.ts";

const [DEPTH, STEP] = [6, 0.2];
const precisions = [1, 0.3, 5];
const potential = {
  gradient(x, gradient) {
    gradient.set(precisions.map((precision, i) => precision * x[i]));
    return total(precisions.map((precision, i) => (precision * x[i] ** 2) / 2));
  },
};

/** The momentum at each whole number of leapfrog steps, before and after the start. */
function momentaFrom(position, momentum) {
  const momenta = new Map([[0, momentum]]);
  for (const sign of [1, -1]) {
    let [q, p] = [position, momentum];
    const kicked = () => p.map((it, i) => it - (sign * STEP * precisions[i] * q[i]) / 2);
    for (const k of range(1, 2 ** DEPTH)) {
      p = kicked();
      q = q.map((it, i) => it + sign * STEP * p[i]);
      p = kicked();
      momenta.set(sign * k, p);
    }
  }
  return momenta;
}

function expectedDoublings(momenta, sides) {
  const straight = (from, to) => {
    const sum = precisions.map((_, i) => total(range(from, to).map((k) => momenta.get(k)[i])));
    return [from, to].every((end) => total(sum.map((it, i) => it * momenta.get(end)[i])) > 0);
  };
  const open = (from, to) => {
    if (from === to) return true;
    const middle = (from + to - 1) / 2;
    const halves = open(from, middle) && open(middle + 1, to);
    return halves && straight(from, to) && straight(from, middle + 1) && straight(middle, to);
  };
  let [from, to] = [0, 0];
  for (const [depth, side] of sides.entries()) {
    if (side === 1) to += 2 ** depth;
    else from -= 2 ** depth;
    if (!open(from, to)) return depth + 1;
  }
  return DEPTH;
}

test("a trajectory stops where it turns, in whatever order it grew forwards and backwards", () => {
  const hamiltonian = new Hamiltonian(potential, Float64Array.of(1, 1, 1), 3);
  const [found, expected] = [[], []];
  for (const start of range(1, 8)) {
    const position = precisions.map((_, i) => Math.sin(3 * start + i));
    const momentum = precisions.map((_, i) => Math.cos(start + 2 * i));
    const momenta = momentaFrom(position, momentum);
    for (const bits of range(0, 2 ** DEPTH - 1)) {
      const sides = range(0, DEPTH - 1).map((depth) => (bits >> depth) & 1);
      const [normals, integers] = [[...momentum], [...sides]];
      const scripted = { normal: () => normals.shift(), integer: () => integers.shift(), uniform: () => 0.5 };
      new Nuts(3, DEPTH, scripted).transition(hamiltonian, hamiltonian.stateAt(Float64Array.from(position)), STEP);
      found.push(DEPTH - integers.length);
      expected.push(expectedDoublings(momenta, sides));
    }
  }
  expect(new Set(expected).size).toBeGreaterThan(1);
  expect(found).toEqual(expected);
});
