/** The data or settings cannot support the analysis. The message says how to go on. */
export class DataError extends Error {
  override readonly name = "DataError";
  /** The engine's mark of bad input. */
  readonly code = "DEMERSUS_BAD_INPUT";
}

/** Receives what the user should know about a result that was nevertheless produced. */
export type Warn = (message: string) => void;
