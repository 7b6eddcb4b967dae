/**
 * A study is many short tasks, and the V8 of Node 20 would spend a sixth of its time on optimising code that is about to
 * finish. These flags make it wait longer, as later versions do unasked. They change no result.
 */
export async function optimiseLater(): Promise<void> {
  if (!process.versions.v8.startsWith("11.")) return;
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--wasm-tiering-budget=30000000");
  setFlagsFromString("--interrupt-budget=1000000");
}
