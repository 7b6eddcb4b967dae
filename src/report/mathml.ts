import temml from "temml";

/** Browsers draw MathML with no script and no font of ours. Temml escapes text, and refuses links unless it is told to trust. */
export function toMathMl(tex: string, onItsOwnLine = false): string {
  try {
    return temml.renderToString(tex, { displayMode: onItsOwnLine, throwOnError: true });
  } catch (error) {
    const [reason] = (error as Error).message.split("\n");
    throw new Error(`The TeX ${JSON.stringify(tex)} cannot be read. In quotes, write each backslash twice. ${reason}`);
  }
}
