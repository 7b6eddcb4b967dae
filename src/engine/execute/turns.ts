interface Waiter {
  rank: number;
  start(): void;
}

/** Shares a number of threads among tasks. The lowest rank goes first, and of equal ranks the one that came first. */
export class Turns {
  /** Sorted with the next to go at the end. */
  readonly #waiting: Waiter[] = [];
  #free: number;
  #handing = false;

  constructor(threads: number) {
    this.#free = threads;
  }

  async take<T>(rank: number, work: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      this.#waiting.splice(this.#waiting.findLastIndex((other) => other.rank > rank) + 1, 0, { rank, start });
      this.#handOut();
    });
    try {
      return await work();
    } finally {
      this.#free++;
      this.#handOut();
    }
  }

  /**
   * The task that follows from one that has just ended is asked for a moment later, after one `pause` at most. Waiting
   * two turns of the event loop lets it take the thread before a long task of a later stage does.
   */
  #handOut(): void {
    if (this.#handing) return;
    this.#handing = true;
    setImmediate(() =>
      setImmediate(() => {
        this.#handing = false;
        for (; this.#free > 0 && this.#waiting.length > 0; this.#free--) this.#waiting.pop()!.start();
      }),
    );
  }
}
