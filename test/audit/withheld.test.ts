// The only address here is that of a server which the test has started on this machine.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test } from "vitest";
import { ask, auditedFiles, released } from "../support/audited.ts";
import { crateFaults, expandCrate } from "../support/crate.ts";
import { Study } from "../support/study.ts";

const secret = "year,colony,value\n2020,Hidden,7777\n2021,Hidden,1111\n";
const sha256 = createHash("sha256").update(secret).digest("hex");

test("an export names a file that may not be redistributed, holds none of its rows, and verifies once it is had", async () => {
  let asked = 0;
  const server = createServer((_, reply) => reply.end(secret, () => asked++));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  const address = `http://127.0.0.1:${server.address().port}/west.csv`;
  const entry = { address, bytes: secret.length, hash: `sha256:${sha256}`, redistribute: false, copiedBy: ["peak"] };
  const study = released({
    ...auditedFiles,
    "peak.ts": auditedFiles["peak.ts"].replace(
      "value: null, files: {",
      'value: inputs.west as never, files: { "rows.json": JSON.stringify(inputs.west),',
    ),
    "raw-data/west.csv": secret,
    "raw-data/datapackage.json": JSON.stringify({ resources: [{ path: "west.csv", credit: "Its authors", ...entry }] }),
  });
  const reviewer = new Study();
  const zip = reviewer.path("first.zip");
  expect(ask(study, `export first ${zip}`).withheld).toEqual([{ path: "raw-data/west.csv", sha256, address }]);
  const members = unzipSync(readFileSync(zip));
  const text = (path) => Buffer.from(members[path]).toString();
  expect(Object.keys(members).filter((path) => text(path).includes("Hidden"))).toEqual([]);
  expect(text("artifacts/peak/headlines.csv")).toContain("peak,1000,");
  expect(JSON.parse(text("manifest.json")).format).toBe(2);
  const crate = JSON.parse(text("ro-crate-metadata.json"));
  expect(crateFaults(crate, Object.keys(members))).toEqual([]);
  expect(JSON.stringify(await expandCrate(crate))).toMatch(new RegExp(`Its authors.*${sha256}.*${address}`));

  expect(ask(reviewer, `verify ${zip} --hashes-only`).withheld).toContain("raw-data/west.csv");
  expect(ask(reviewer, `verify ${zip} --from ${reviewer.root}`, 2).stderr).toMatch(/raw-data\/west.csv: [\s\S]*--from/);
  expect(ask(reviewer, `verify ${zip} --from ${study.path("raw-data")}`).outcome).toBe("identical");
  expect(asked).toBe(0);
  const fetching = reviewer.start([zip], { command: "verify" });
  expect([await fetching.exit, asked], fetching.stderr()).toEqual([0, 1]);
});
