import type { Operation } from "./graph.ts";
import { unaryFunctions } from "./primitives.ts";
import { Bytes, opcodes } from "./wasm-module.ts";

/** Locals that an operation may use while it runs. */
export const SCRATCH_LOCALS = 3;

/**
 * Writes each operation as instructions that take its operands from the stack. V8 calls its own exp and log directly,
 * and any other import through JavaScript at several times the cost, so the common functions are built from those two.
 * primitives.ts does the same sums on plain numbers.
 */
export class Instructions {
  readonly body = new Bytes();
  readonly imports: { name: string; arity: 1 | 2 }[] = [];

  apply(operation: Operation): void {
    const { body } = this;
    const { localTee, localGet, neg, abs, add, sub, mul, div, max, equal, select } = opcodes;
    switch (operation) {
      case "positivePart":
        this.constant(0).byte(max);
        break;
      case "logistic":
        body.byte(neg);
        this.#call("exp");
        this.constant(1).bytes([add, opcodes.localSet, 0]);
        this.constant(1).bytes([localGet, 0, div]);
        break;
      case "softplus":
        body.bytes([localTee, 2, abs, neg]);
        this.#call("exp");
        this.apply("log1p");
        body.bytes([localGet, 2]);
        this.constant(0).bytes([max, add]);
        break;
      case "log1p":
        // With u = 1 + x: x if u is 1, and otherwise ln(u)·(x/(u − 1)).
        body.bytes([localTee, 0, localGet, 0]);
        this.constant(1).bytes([add, localTee, 1]);
        this.#call("log");
        body.bytes([localGet, 0, localGet, 1]);
        this.constant(1).bytes([sub, div, mul, localGet, 1]);
        this.constant(1).bytes([equal, select]);
        break;
      default:
        if (operation in opcodes) body.byte(opcodes[operation as keyof typeof opcodes]);
        else this.#call(operation);
    }
  }

  constant(value: number): Bytes {
    return this.body.byte(opcodes.f64Const).float64(value);
  }

  #call(name: string): void {
    const index = this.imports.findIndex((entry) => entry.name === name);
    const arity = name in unaryFunctions ? 1 : 2;
    this.body.byte(opcodes.call).unsigned(index >= 0 ? index : this.imports.push({ name, arity }) - 1);
  }
}
