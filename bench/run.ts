// Runs the named files of suites/, or all of them, and prints their tables. Run it on an idle machine.
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";

/** The default export of a suite. It installs its own peers, works in `scratch` and returns lines of Markdown. */
type Suite = (scratch: string) => string[] | Promise<string[]>;

const known = readdirSync("bench/suites").map((file) => file.replace(/\.ts$/, ""));
const named = process.argv.slice(2);
if (named.some((name) => !known.includes(name))) {
  console.error(`The suites are ${known.join(", ")}.`);
  process.exit(2);
}

console.log(`${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, Node ${process.versions.node}.`);
for (const name of named.length > 0 ? named : known) {
  const suite: Suite = (await import(`./suites/${name}.ts`)).default;
  const scratch = mkdtempSync(join(tmpdir(), "demersus-bench-"));
  try {
    console.log(["", `## ${name}`, "", ...(await suite(scratch))].join("\n"));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
