/** What is wrong with the keys that a stage has split into, if anything. A key seeds its branch and names its result. */
export function faultInKeys(items: readonly { key: unknown }[]): string | undefined {
  const seen = new Set<string>();
  for (const { key } of items) {
    if (typeof key !== "string") return `The key of a branch must be text, and ${key} is not. Write String(key).`;
    if (seen.has(key))
      return `Two branches have the key "${key}", so they would draw the same random numbers. Give each its own.`;
    seen.add(key);
  }
  return undefined;
}
