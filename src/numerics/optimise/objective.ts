/** A smooth function to minimise. It may be infinite or NaN where it is undefined. */
export interface Objective {
  value(x: Float64Array): number;
  /** Fills `gradient` and the n × n `hessian`, and returns the value. */
  expand(x: Float64Array, gradient: Float64Array, hessian: Float64Array): number;
}

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** The objective to second order at x. */
export interface Expansion {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
  hessian: Float64Array;
}

/** The coordinates that no bound holds back. One on a bound with zero slope is among them. */
export function unheld({ x, gradient }: Expansion, { lower, upper }: Bounds): number[] {
  const indices: number[] = [];
  for (let i = 0; i < x.length; i++) {
    const held =
      lower[i] === upper[i] || (x[i] === lower[i] && gradient[i]! > 0) || (x[i] === upper[i] && gradient[i]! < 0);
    if (!held) indices.push(i);
  }
  return indices;
}
