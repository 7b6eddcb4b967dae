// Types the tutorial's commands at an 80-column terminal. After a change that moves its output, rewrite the page and its
// pictures with: npx vitest run --project further test/further/tutorial.test.ts --update
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { need } from "../support/further.ts";
import { cli, scratchFolder } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const docs = join(repository, "docs");
const hasScript = /util-linux/.test(spawnSync("script", ["--version"], { encoding: "utf8" }).stdout ?? "");

function typed(command, cwd) {
  const line = `stty cols 80 rows 24; demersus() { "$NODE" "$CLI" "$@"; }; ${command}`;
  const env = {
    ...process.env,
    NODE: process.execPath,
    CLI: cli,
    TERM: "dumb",
    SHELL: "/bin/sh",
    DEMERSUS_USER: "you",
  };
  const { stdout, status } = spawnSync("script", ["-qec", line, "/dev/null"], { cwd, env, encoding: "utf8" });
  expect(status, `${command}\n${stdout}`).toBe(0);
  return stripVTControlCharacters(stdout).replaceAll("\r", "");
}

/** Only checksums and the time of day may differ from the page. */
const steady = (text) => text.replace(/\b[0-9a-f]{12,64}\b|\d{4}-\d\d-\d\d( \d\d:\d\d:\d\d)?/g, "#");

test("the tutorial's commands print what it shows, and draw its pictures", { timeout: 900_000 }, async (context) => {
  need(context, hasScript, "util-linux's script");
  let folder = scratchFolder();
  const pictures = new Map();
  const drawnBy = {
    "demersus run": ["tutorial-forecast.svg", "report/figures/forecast.svg"],
    "demersus bridge 2024": ["tutorial-bridge.svg", "bridge/waterfall.svg"],
  };
  const page = readFileSync(join(docs, "tutorial.md"), "utf8").replace(/(?<=```console\n).*?(?=```)/gs, (shown) => {
    const session = shown.match(/(?<=^\$ ).*/gm).map((command) => {
      const printed = typed(command, folder);
      if (command.startsWith("cd ")) folder = join(folder, command.slice(3));
      const [picture, file] = drawnBy[command] ?? [];
      if (picture && !pictures.has(picture))
        pictures.set(picture, readFileSync(join(folder, "artifacts", file), "utf8"));
      return `$ ${command}\n${printed}`;
    });
    return steady(session.join("")) === steady(shown) ? shown : session.join("");
  });
  expect(pictures.size).toBe(2);
  const [brief] = readFileSync(join(folder, "artifacts/report/index.html"), "utf8").split("<nav");
  expect(brief).toContain("What changed since the release “2024”");
  await expect(page).toMatchFileSnapshot(join(docs, "tutorial.md"));
  for (const [name, svg] of pictures) await expect(svg).toMatchFileSnapshot(join(docs, "figures", name));
});
