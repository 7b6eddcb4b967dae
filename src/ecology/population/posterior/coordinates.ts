import type { Scalar } from "../../../numerics/autodiff/scalar.ts";
import type { Lookup, Parameter } from "../../../numerics/model/model.ts";

/** Some of the model's parameters, written in terms of others that are easier to sample. The posterior is unchanged. */
export interface Coordinates {
  replaces: string[];
  parameters: Parameter[];
  /** The replaced parameters, and −ln of the density factor that the change brings, less any constant. */
  resolve(value: Lookup): { values: Record<string, Scalar>; cost: Scalar };
}

export function unbounded(name: string, start: number): Parameter {
  return { name, start, lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY };
}

export const inverseSoftplus = (y: number): number => y + Math.log(-Math.expm1(-y));
