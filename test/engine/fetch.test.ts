// Every request here goes to a server that the test has started on this machine.
import { createHash, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, onTestFinished, test } from "vitest";
import { allowedAddress } from "../../src/engine/fetch/address.ts";
import { fetchFiles } from "../../src/engine/fetch/fetch-files.ts";
import { Study, scratchFolder } from "../support/study.ts";
import { stageModule, toy } from "../support/toy.ts";

process.env.DEMERSUS_OFFLINE = "1";

const content = randomBytes(200_000);
const sha256 = createHash("sha256").update(content).digest("hex");
const wanted = { path: "raw-data/birds.rds", bytes: content.length, sha256 };
const patience = { pausesMs: [1, 1], silenceMs: 60_000 };
const whole = (reply) => reply.end(content);
const status = (code, headers?) => (reply) => reply.writeHead(code, headers).end();
const cut = (reply) => {
  reply.writeHead(200, { "content-length": content.length });
  reply.write(content.subarray(0, 1000), () => reply.destroy());
};

/** Gives each of the answers in turn, and the last from then on. */
async function serve(...answers) {
  const asked = [];
  const server = createServer((request, reply) => {
    answers[Math.min(asked.push(request.url), answers.length) - 1](reply, request);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { asked, address: `http://127.0.0.1:${server.address().port}/birds.rds` };
}

async function fetchFrom(answers, options = {}, root = scratchFolder()) {
  const { asked, address } = await serve(...answers);
  const events = [];
  const onEvent = (event) => events.push(event);
  const [report] = await fetchFiles(root, [{ ...wanted, address }], { patience, onEvent, ...options });
  const left = existsSync(join(root, "raw-data")) ? readdirSync(join(root, "raw-data")) : [];
  const isRight = left.length > 0 && readFileSync(join(root, wanted.path)).equals(content);
  return { ...report, asked, events, left, isRight };
}

describe("a download", () => {
  test("follows redirects, and reports its progress", async () => {
    const got = await fetchFrom([status(302, { location: "/moved" }), status(308, { location: "again" }), whole]);
    expect(got).toMatchObject({ outcome: "downloaded", isRight: true, left: ["birds.rds"] });
    expect(got.asked).toEqual(["/birds.rds", "/moved", "/again"]);
    expect(got.events.at(-2)).toMatchObject({ type: "received", bytes: content.length, of: content.length });
  });

  test.each([
    ["a busy server", status(503)],
    ["a limit on requests", status(429, { "retry-after": "0" })],
    ["a cut reply", cut],
    ["a short reply that states no length", (reply) => reply.write("part", () => reply.end())],
    ["a dropped connection", (reply) => reply.destroy()],
  ])("is tried again after %s", async (_, fault) => {
    const got = await fetchFrom([fault, fault, whole]);
    expect(got).toMatchObject({ outcome: "downloaded", isRight: true });
    expect(got.events.filter(({ type }) => type === "retrying")).toHaveLength(2);
  });

  test("may be slow, but is given up when it falls silent", async () => {
    const trickle = async (reply) => {
      for (let at = 0; at < content.length; at += 10_000)
        await sleep(60, reply.write(content.subarray(at, at + 10_000)));
      reply.end();
    };
    const stall = (reply) => reply.write("part");
    const got = await fetchFrom([stall, trickle], { patience: { pausesMs: [1, 1, 1], silenceMs: 900 } });
    expect(got).toMatchObject({ outcome: "downloaded", isRight: true });
    expect(got.events.find(({ type }) => type === "retrying").reason).toMatch(/nothing arrived/);
  });

  test.each([
    [/answered 404 Not Found$/, 1, status(404)],
    [/connection failed.*last of 3 attempts/, 3, cut],
    [/another file, whose SHA-256 is [0-9a-f]{64}/, 1, (reply) => reply.end(Buffer.alloc(content.length))],
    [/another file, of 13 bytes/, 1, (reply) => reply.end("<html>Sign in")],
    [/another file, of more than 200000 bytes/, 1, (reply) => reply.write(Buffer.alloc(300_000))],
    [/redirects more than 10 times/, 11, status(301, { location: "/round" })],
    [
      /redirects to ftp:.* not an https address/,
      1,
      (reply, request) => status(302, { location: `ftp://${request.headers.host}/` })(reply),
    ],
  ])("leaves nothing behind when it fails: %s", async (reason, requests, answer) => {
    const got = await fetchFrom([answer]);
    expect(got).toMatchObject({ outcome: "failed", reason: expect.stringMatching(reason), left: [] });
    expect(got.asked).toHaveLength(requests);
  });

  test("never replaces a user's file, even one that appears meanwhile", async () => {
    const study = new Study();
    const intrude = (reply) => {
      study.write(wanted.path, "mine");
      whole(reply);
    };
    expect(await fetchFrom([intrude], {}, study.root)).toMatchObject({ outcome: "differs", left: ["birds.rds"] });
    expect(await fetchFrom([whole], {}, study.root)).toMatchObject({ outcome: "differs", asked: [] });
    expect(study.read(wanted.path)).toBe("mine");
    study.write(wanted.path, content);
    expect(await fetchFrom([whole], {}, study.root)).toMatchObject({ outcome: "present", asked: [] });
  });
});

// This function only reads the text of an address.
test("only https is allowed, bar this machine, and nothing but this machine when offline", () => {
  const verdict = (address, more = {}) => String(allowedAddress(address, { offline: false, ...more }));
  for (const fine of ["https://data.invalid/a", "http://127.0.0.1:81/a", "http://[::1]/a", "http://localhost/a"])
    expect(verdict(fine)).toBe(fine);
  for (const plain of ["http://data.invalid/a", "http://127.0.0.1.invalid/", "file:///a", "data:,a"])
    expect(verdict(plain)).toMatch(/not an https address/);
  expect(verdict("a.csv")).toMatch(/not an address/);
  expect(verdict("https://me:secret@data.invalid/")).toMatch(/^(?!.*secret).*password/);
  expect(verdict("http://localhost/a", { after: new URL("https://data.invalid/") })).toMatch(/on this machine/);
  expect(verdict("https://data.invalid/a", { offline: true })).toMatch(/DEMERSUS_OFFLINE/);
});

describe("copies under a folder", () => {
  test("are found by their contents, with no request", async () => {
    const shelf = Study.with({ "a/birds.rds": Buffer.alloc(content.length), "b/c/renamed": content });
    if (process.platform !== "win32") symlinkSync(shelf.root, shelf.path("a/round"));
    expect(await fetchFrom([whole], { from: shelf.root })).toMatchObject({
      outcome: "copied",
      isRight: true,
      asked: [],
    });
  });

  test("another version is named and not taken, and a folder that is not there is refused", async () => {
    const got = await fetchFrom([whole], { from: Study.with({ "a/birds.rds": "older" }).root });
    expect(got).toMatchObject({
      outcome: "failed",
      reason: expect.stringMatching(/other contents/),
      asked: [],
      left: [],
    });
    await expect(fetchFrom([whole], { from: join(scratchFolder(), "none") })).rejects.toThrow(/is not a folder/);
  });

  test("nothing is written outside the study", async () => {
    const [top, shelf] = [scratchFolder(), scratchFolder()];
    mkdirSync(join(top, "study"));
    writeFileSync(join(shelf, "copy"), content);
    const [report] = await fetchFiles(join(top, "study"), [{ ...wanted, path: "../out" }], { from: shelf });
    expect([report.outcome, readdirSync(top)]).toEqual(["failed", ["study"]]);
  });
});

test("run names fetch and never downloads; fetch brings what it can, gives the credit and keeps it out of git", async () => {
  const [good, bad] = [await serve(whole), await serve(status(404))];
  const entry = { bytes: content.length, hash: `sha256:${sha256}` };
  const resources = [
    { ...entry, path: "birds [1].rds", address: good.address, credit: "A survey.", terms: "Ask.", redistribute: false },
    { ...entry, path: "gone.rds", address: bad.address },
  ];
  const study = toy('size({ file: "birds [1].rds" })', {
    "size.ts": stageModule("size", "inputs.file?.bytes.length ?? 0", { inputs: "{ file: optional(rawFile) }" }),
    "raw-data/datapackage.json": JSON.stringify({ resources }),
  });
  const early = study.start();
  expect(await early.exit).toBe(2);
  expect(early.stderr()).toMatch(/birds \[1\]\.rds has not been fetched.*"demersus fetch"/);
  expect(good.asked).toEqual([]);

  const fetching = study.start([], { command: "fetch" });
  expect(await fetching.exit).toBe(1);
  expect(fetching.stderr()).toMatch(/error: raw-data\/gone.rds: .* answered 404/);
  expect(fetching.stdout()).toMatch(/- A survey. Ask.\n1 of 2 files could not be fetched/);
  expect(study.read("raw-data/.gitignore")).toContain("\n/birds\\ \\[1].rds\n");
  study.run();
  expect(study.read("artifacts/size/value.json")).toBe("200000");

  const again = study.command("fetch", "--json", "--from", study.root);
  expect(JSON.parse(again.stdout).files.map(({ outcome }) => outcome)).toEqual(["present", "copied"]);
  expect(again.status).toBe(0);
});
