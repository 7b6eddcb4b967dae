/** How often a limit that was met is tried again from above, since the user's other jobs may have ended. */
const RAISE_AFTER_SECONDS = 60;

/**
 * How many jobs may be in the queue. A site's limit counts every task of an array, with the user's other jobs, and only
 * its accounting database could say what it is. So it is learnt from refusals: an array that is refused is halved.
 */
export class Allowance {
  #most = Number.POSITIVE_INFINITY;
  #largestArray = Number.POSITIVE_INFINITY;
  #held = 1;
  #learntAt = 0;

  /** The size of the next array, with `queued` of this stage's jobs in the queue. `now` is in seconds. */
  room(queued: number, now: number): number {
    if (now - this.#learntAt > RAISE_AFTER_SECONDS) {
      this.#most *= 2;
      this.#learntAt = now;
    }
    return Math.max(0, Math.min(this.#largestArray, this.#most - queued));
  }

  /** Returns whether a smaller array is worth trying at once. */
  refused(jobs: number, queued: number, now: number): boolean {
    this.#learntAt = now;
    this.#largestArray = jobs > 1 ? jobs >> 1 : Number.POSITIVE_INFINITY;
    // A job whose result is in may still count for a moment, so one refusal does not undo what has been held before.
    this.#held = Math.max(this.#held, queued);
    if (jobs === 1) this.#most = this.#held;
    return jobs > 1;
  }
}
