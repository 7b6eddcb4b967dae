// A graph as the steps that compiled code takes. The common functions are built from exp and log, which are fast in
// WebAssembly; any other is a call into JavaScript. primitives.ts does the same sums on plain numbers.
import type { Code } from "../wasm/bytes.ts";
import type { Arithmetic } from "../wasm/instructions.ts";
import type { Imports } from "../wasm/module.ts";
import { dependencies, type Expression, type Operation, type Scalar } from "./graph.ts";
import { polygammaOf, unaryFunctions } from "./primitives.ts";

export type Operand = Step | number;

export interface Step {
  /** `log1p` takes x and ln(1 + x), and corrects the latter. */
  readonly operation: Exclude<Operation, "logistic" | "softplus"> | "abs" | "copy";
  readonly a: Operand;
  readonly b: Operand;
  /** Where a compiler keeps its value: −1 until it has chosen. */
  local: number;
  address: number;
  /** Compilers put steps in groups, and run the groups in order. */
  group: number;
}

export const makeStep = (operation: Step["operation"], a: Operand = 0, b: Operand = 0): Step => ({
  operation,
  a,
  b,
  local: -1,
  address: -1,
  group: 0,
});

/** The steps that lead from `given` to the outputs, in order. An input need not be a leaf of the graph. */
export function stepsOf(
  given: ReadonlyMap<Expression, Step>,
  outputs: readonly Scalar[],
): { steps: Step[]; results: Operand[] } {
  const made = new Map(given);
  const steps: Step[] = [];
  const operand = (value: Scalar): Operand => (typeof value === "number" ? value : made.get(value)!);
  const step = (operation: Step["operation"], a: Operand, b?: Operand): Step => {
    steps.push(makeStep(operation, a, b));
    return steps[steps.length - 1]!;
  };
  // The argument of exp, expm1 and log is always a step of its own, so that the result can take its place.
  const log1p = (x: Operand): Step => step("log1p", x, step("log", step("add", x, 1)));
  const lower = ({ operation }: Expression, a: Operand, b: Operand): Step => {
    switch (operation) {
      case "input":
        throw new TypeError("An output depends on an input that was not listed.");
      case "exp":
      case "expm1":
      case "log":
        return step(operation, step("copy", a));
      case "log1p":
        return log1p(a);
      case "logistic":
        return step("div", 1, step("add", step("exp", step("neg", a)), 1));
      case "softplus":
        return step("add", log1p(step("exp", step("neg", step("abs", a)))), step("positivePart", a));
      default:
        return step(operation, a, b);
    }
  };
  for (const node of dependencies(outputs, [...given.keys()]))
    made.set(node, lower(node, operand(node.a), operand(node.b)));
  return { steps, results: outputs.map(operand) };
}

/** The code of a step that needs no call, for one double or a pair. It is undefined for any other. */
export function inlineCode(on: Arithmetic, operation: Step["operation"], a: Code, b: Code): Code | undefined {
  switch (operation) {
    case "add":
    case "sub":
    case "mul":
    case "div":
      return on[operation](a, b);
    case "neg":
    case "abs":
    case "sqrt":
      return on[operation](a);
    case "copy":
      return a;
    case "positivePart":
      return on.max(a, on.of(0));
    case "step":
      return on.choose(on.below(on.of(0), a), on.of(1), on.of(0));
    case "wall":
      return on.choose(on.below(on.of(0), a), on.of(0), on.of(Number.POSITIVE_INFINITY));
    case "log1p": {
      const u = on.add(a, on.of(1));
      return on.choose(on.equal(u, on.of(1)), a, on.mul(b, on.div(a, on.sub(u, on.of(1)))));
    }
    default:
      return undefined;
  }
}

/** The functions that these steps call. */
export function importsFor(steps: readonly Step[]): Imports {
  const { exp, log, expm1, logGamma, normalCdf } = unaryFunctions;
  const used = new Set<string>();
  for (const { operation } of steps) used.add(operation);
  const all = { exp, log, expm1, logGamma, normalCdf, polygamma: polygammaOf };
  return Object.fromEntries(Object.entries(all).filter(([name]) => used.has(name)));
}
