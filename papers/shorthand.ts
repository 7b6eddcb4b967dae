// Shorthand that the configs share.

/** The years from `from` to `to`, both included. */
export const years = (from: number, to: number = from) => ({ from, to });

/** A stage that a study uses twice needs another name the second time. */
export const named = (name: string) => ({ name });

type AnyStage = (...call: never[]) => unknown;
export type Settings<Stage extends AnyStage> = NonNullable<Parameters<Stage>[1]>;
export type Result<Stage extends AnyStage> = ReturnType<Stage>;
