import { compile, type Kernel } from "../autodiff/compile.ts";
import { differentiate } from "../autodiff/differentiate.ts";
import { type Expression, Graph } from "../autodiff/graph.ts";
import { mul, type Scalar, sum } from "../autodiff/scalar.ts";
import type { Bounds, Objective } from "../optimise/objective.ts";
import { type Evaluation, lookupIn, type Model, type Parameter } from "./model.ts";

/** Up to this many parameters the whole Hessian is one kernel. Beyond it that code would be huge, so it is built by columns. */
const MOST_FOR_WHOLE_HESSIAN = 12;

/** A model traced once, with its value and derivatives compiled to WebAssembly as they are first needed. */
export class CompiledModel<E extends Evaluation = Evaluation> implements Objective, Bounds {
  readonly free: readonly Parameter[];
  readonly start: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly controls: Record<string, number>;

  readonly #graph = new Graph();
  readonly #x: Expression[];
  readonly #controlNames: string[];
  readonly #inputs: Expression[];
  readonly #objective: Scalar;
  readonly #slopes: Scalar[];
  readonly #derived: Scalar[];
  readonly #kernels = new Map<string, Kernel>();

  constructor(readonly model: Model<E>) {
    this.free = model.parameters.filter((parameter) => !parameter.fixed);
    this.start = Float64Array.from(this.free, (parameter) => parameter.start);
    this.lower = Float64Array.from(this.free, (parameter) => parameter.lower);
    this.upper = Float64Array.from(this.free, (parameter) => parameter.upper);
    this.controls = { ...model.controls };
    this.#controlNames = Object.keys(this.controls);

    const names = [...this.free.map((parameter) => parameter.name), ...this.#controlNames];
    const traced = new Map(names.map((name) => [name, this.#graph.input()]));
    const { components, derived = {} } = model.evaluate(lookupIn(model, traced));
    this.#inputs = [...traced.values()];
    this.#x = this.#inputs.slice(0, this.free.length);
    this.#objective = sum(Object.values(components));
    this.#slopes = differentiate(this.#objective, this.#x);
    this.#derived = Object.values(derived);
  }

  value(x: Float64Array): number {
    const kernel = this.#load("value", x, () => compile(this.#inputs, [this.#objective]));
    kernel.run();
    return kernel.outputs[0]!;
  }

  /** Fills `gradient` and returns the value. */
  gradient(x: Float64Array, gradient: Float64Array): number {
    const kernel = this.#load("gradient", x, () => compile(this.#inputs, [...this.#slopes, this.#objective]));
    kernel.run();
    for (let i = 0; i < x.length; i++) gradient[i] = kernel.outputs[i]!;
    return kernel.outputs[x.length]!;
  }

  expand(x: Float64Array, gradient: Float64Array, hessian: Float64Array): number {
    if (x.length <= MOST_FOR_WHOLE_HESSIAN) {
      const rows = (): Scalar[] => this.#slopes.flatMap((slope) => differentiate(slope, this.#x));
      const kernel = this.#load("hessian", x, () => compile(this.#inputs, rows()));
      kernel.run();
      hessian.set(kernel.outputs);
    } else {
      this.#jacobian("hessian", x, this.#slopes, hessian);
    }
    return this.gradient(x, gradient);
  }

  /** One row of slopes for each derived quantity, in the model's order. */
  derivedJacobian(x: Float64Array): Float64Array {
    return this.#jacobian("derived", x, this.#derived, new Float64Array(this.#derived.length * x.length));
  }

  /** Runs the model itself on plain numbers. */
  evaluate(x: Float64Array): E {
    const values = new Map(Object.entries(this.controls));
    for (const [i, { name }] of this.free.entries()) values.set(name, x[i]!);
    return this.model.evaluate(lookupIn(this.model, values));
  }

  /** Row i is the gradient of wᵀ·outputs at the i-th unit vector w, so one kernel serves every row. */
  #jacobian(name: string, x: Float64Array, outputs: readonly Scalar[], into: Float64Array): Float64Array {
    const kernel = this.#load(name, x, () => {
      const weights = outputs.map(() => this.#graph.input());
      const weighted = sum(outputs.map((output, i) => mul(output, weights[i]!)));
      return compile([...this.#inputs, ...weights], differentiate(weighted, this.#x));
    });
    for (let i = 0; i < outputs.length; i++) {
      kernel.inputs[this.#inputs.length + i] = 1;
      kernel.run();
      kernel.inputs[this.#inputs.length + i] = 0;
      into.set(kernel.outputs, i * x.length);
    }
    return into;
  }

  #load(name: string, x: Float64Array, build: () => Kernel): Kernel {
    let kernel = this.#kernels.get(name);
    if (kernel === undefined) {
      kernel = build();
      this.#kernels.set(name, kernel);
    }
    kernel.inputs.set(x);
    for (let i = 0; i < this.#controlNames.length; i++) {
      kernel.inputs[x.length + i] = this.controls[this.#controlNames[i]!]!;
    }
    return kernel;
  }
}
