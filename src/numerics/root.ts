/** The root of a continuous function that changes sign between `from` and `to`, by bisection to full precision. */
export function findRoot(f: (x: number) => number, from: number, to: number): number {
  const sign = Math.sign(f(from));
  if (!(sign * f(to) <= 0)) throw new RangeError(`The function does not change sign between ${from} and ${to}.`);
  let [near, far] = [from, to];
  for (;;) {
    const middle = (near + far) / 2;
    if (middle === near || middle === far) return middle;
    if (Math.sign(f(middle)) === sign) near = middle;
    else far = middle;
  }
}
