/** Bytes, nested in any way. An instruction is written after its operands. */
export type Code = number | readonly Code[];

/** A growing buffer of bytes. */
export class Bytes {
  #buffer = Buffer.allocUnsafe(256);
  #length = 0;

  get written(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  byte(value: number): this {
    this.#reserve(1);
    this.#buffer[this.#length++] = value;
    return this;
  }

  /** LEB128. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  code(code: Code): this {
    if (typeof code === "number") return this.byte(code);
    for (let i = 0; i < code.length; i++) this.code(code[i]!);
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.#reserve(values.length);
    this.#buffer.set(values, this.#length);
    this.#length += values.length;
    return this;
  }

  /** Its length, then its bytes. */
  sized({ written }: Bytes): this {
    return this.unsigned(written.length).bytes(written);
  }

  name(text: string): this {
    return this.sized(new Bytes().bytes(Buffer.from(text)));
  }

  #reserve(more: number): void {
    if (this.#length + more <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#length + more));
    larger.set(this.written);
    this.#buffer = larger;
  }
}
