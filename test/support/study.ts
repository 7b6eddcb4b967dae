import { spawn, spawnSync } from "node:child_process";
import { appendFileSync, cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, inject, onTestFinished } from "vitest";
import { readCsv, repository } from "./tables.ts";

// Tests never touch the shared store of whoever runs them.
delete process.env.DEMERSUS_STORE;
// Node reads these certificates as it starts, which doubles that time. Nothing here uses the network.
delete process.env.NODE_EXTRA_CA_CERTS;

// No test may reach a public address: with this set, `fetch` takes loopback alone.
process.env.DEMERSUS_OFFLINE = "1";

export const cli = join(repository, "dist/demersus.cjs");
export const scratchFolder = () => mkdtempSync(join(inject("scratch"), "study-"));

export function demersus(args, options = {}) {
  const env = { ...process.env, ...options.env };
  return spawnSync(process.execPath, [cli, ...args], { encoding: "utf8", maxBuffer: 1e8, ...options, env });
}

/** A throwaway study, used as a person would use it. */
export class Study {
  constructor(root = scratchFolder()) {
    this.root = root;
  }

  static with(files) {
    const study = new Study();
    for (const [name, content] of Object.entries(files)) study.write(name, content);
    return study;
  }

  /** The shipped study, after one complete run. */
  static robben() {
    return new Study(inject("robben")).copyTo(scratchFolder());
  }

  /** The config of 0.2.0, without the Laplace fit, the posteriors and the diagnostics. */
  static light() {
    return new Study(inject("light")).copyTo(scratchFolder());
  }

  copyTo(root) {
    cpSync(this.root, root, { recursive: true, verbatimSymlinks: true });
    return new Study(root);
  }

  path(name) {
    return join(this.root, name);
  }

  read(name) {
    return readFileSync(this.path(name), "utf8");
  }

  table(name) {
    return readCsv(this.path(`artifacts/${name}`));
  }

  write(name, content) {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  append(name, lines) {
    appendFileSync(this.path(name), `${lines.join("\n")}\n`);
  }

  replace(name, from, to) {
    const text = this.read(name);
    expect(text.replace(from, to), `${name} should hold ${from}`).not.toBe(text);
    this.write(name, text.replace(from, to));
  }

  command(...args) {
    return demersus(["-C", this.root, ...args]);
  }

  /** Runs the study and expects the given exit status. */
  run(args = [], { status = 0, ...options } = {}) {
    const result = demersus([...(options.cwd ? [] : ["-C", this.root]), "run", "--json", ...args], options);
    expect(result.status, result.stderr).toBe(status);
    expect(result.stderr).not.toMatch(/^\s+at .*:\d+/m);
    const stages = result.stdout ? JSON.parse(result.stdout).stages : [];
    const named = (outcome) => stages.flatMap((stage) => (stage.outcome === outcome ? [stage.name] : [])).sort();
    const stage = (name) => stages.find((candidate) => candidate.name === name);
    return {
      stderr: result.stderr,
      stages,
      stage,
      ran: named("ran"),
      failed: named("failed"),
      skipped: named("skipped"),
    };
  }

  /** Starts a run. `says` resolves when its progress holds the text, and `exit` with its status. */
  start(args = [], { command = "run", env } = {}) {
    const child = spawn(process.execPath, [cli, "-C", this.root, command, ...args], {
      env: { ...process.env, ...env },
    });
    onTestFinished(() => void child.kill("SIGKILL"));
    let [said, printed] = ["", ""];
    child.stderr.on("data", (chunk) => {
      said += chunk;
    });
    child.stdout.on("data", (chunk) => {
      printed += chunk;
    });
    const exit = new Promise((resolve) => child.on("close", resolve));
    const says = (text) =>
      new Promise((resolve, reject) => {
        const look = () => said.includes(text) && resolve(said);
        child.stderr.on("data", look);
        child.on("close", () => reject(new Error(`The run ended without saying "${text}":\n${said}`)));
        look();
      });
    return { child, exit, says, stderr: () => said, stdout: () => printed };
  }

  /** The bytes of each file under artifacts/, without the store unless it is asked for. */
  results({ store = false } = {}) {
    const files = readdirSync(this.path("artifacts"), { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => relative(this.path("artifacts"), join(entry.parentPath, entry.name)))
      .filter((name) => store || !name.startsWith("."));
    return Object.fromEntries(
      files.sort().map((name) => [name, readFileSync(this.path(`artifacts/${name}`), "latin1")]),
    );
  }
}

/** The names of the files that differ, which is easier to read than their contents. */
export function differences(before, after) {
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].filter((name) => before[name] !== after[name]);
}
