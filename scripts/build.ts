// Builds dist/: the command, its worker, its cluster job, the library, the library's types, and the code hash of each built-in stage.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, posix, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { Bundler, type ExportBundle, type ExportName } from "../src/engine/code/bundler.ts";
import type { CodeRecord, Library } from "../src/engine/code/record.ts";
import { SourceTree } from "../src/engine/code/source-tree.ts";
import { stagesAmong } from "../src/engine/describe.ts";
import { digestOf } from "../src/engine/digest.ts";
import { buildCommand } from "./command.ts";
import { noticesOf } from "./notices.ts";
import { portablePowers } from "./portable-powers.ts";

/** For the build that runs and the bundles that are hashed alike. */
const shared = {
  format: "esm",
  mainFields: ["module", "main"],
  // These load native code or files of their own.
  external: ["esbuild", "piscina", "fs-native-extensions", "@viz-js/viz", "@resvg/resvg-js"],
  // Vega would measure text with the canvas package where that happens to be installed, and lay figures out differently.
  alias: { "vega-canvas": "./node_modules/vega-canvas/build/vega-canvas.browser.js" },
} satisfies BuildOptions;

const output = {
  ...shared,
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 400,
  metafile: true,
  logLevel: "warning",
  // Bundled CommonJS packages load Node's modules through `require`.
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
} satisfies BuildOptions;

rmSync("dist", { recursive: true, force: true });
const command = await buildCommand(output);
const entryPoints = { worker: "src/cli/worker.ts", job: "src/cli/job.ts", ...command.onDemand };
const { metafile } = await build({
  ...output,
  entryPoints: Object.fromEntries(Object.entries(entryPoints).sort()),
  splitting: true,
  plugins: [portablePowers],
});
const metafiles = [...command.metafiles, metafile];
writeFileSync("dist/NOTICES.txt", noticesOf(metafiles));

const library: Library = await import(pathToFileURL(resolve("dist/index.js")).href);
/** Each topic's index.ts says which module a public name comes from. A kind or a helper may have the same name. */
const builtIns = Object.keys(metafile.inputs)
  .filter((path) => /^stages\/.+\/index\.ts$/.test(path))
  .sort()
  .flatMap((index) =>
    [...readFileSync(index, "utf8").matchAll(/^export \{([^}]*)\} from "(.*)";/gm)].flatMap(([, names, from]) =>
      names!
        .split(",")
        .map((name): ExportName => ({ module: posix.join(posix.dirname(index), from!), name: name.trim() }))
        .filter(({ name }) => typeof library[name] === "function"),
    ),
  );
const unlisted = stagesAmong(library).find(([call]) => !builtIns.some(({ name }) => name === call));
if (unlisted) throw new Error(`Export the stage ${unlisted[0]} by its name from its topic's index.ts.`);
const tree = new SourceTree(process.cwd());
/** esbuild cannot see across files that `kind` is pure. Untold, it keeps every kind, and a new one changes every hash. */
const pureKinds: Plugin = {
  name: "pure kinds",
  setup: (plugin) =>
    plugin.onLoad({ filter: /stages[\\/](.*[\\/])?kinds\.ts$/ }, ({ path }) => ({
      contents: String(tree.read(path)).replace(/= kind\b/g, "= /* @__PURE__ */ kind"),
      loader: "ts",
    })),
};
// zod would be most of every bundle. It brings no packages with it, so its version says all that its code would.
const external = [...shared.external, "zod"];
const bundles = await new Bundler(tree, {
  ...shared,
  external,
  sourcemap: false,
  plugins: [pureKinds, portablePowers],
}).exports(builtIns);

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "scripts/tsconfig.types.json"], {
  stdio: "inherit",
});

const { version, dependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
/**
 * The packages that package.json names, whether they are in the bundle or only named there and loaded at run time. The
 * hundreds that those bring with them count through the bundle's hash, and every run would pay for a list of them.
 */
const recordOf = ({ text, record }: ExportBundle): CodeRecord => {
  const isUsed = (name: string): boolean =>
    name in record.packages || [`"${name}"`, `"${name}/`, `\`${name}/`].some((it) => text.includes(it));
  const packages = Object.entries<string>({ ...dependencies, ...devDependencies }).filter(([name]) => isUsed(name));
  return {
    bundle: record.bundle,
    packages: Object.fromEntries(packages.map(([name, pinned]) => [name, record.packages[name] ?? pinned])),
    sources: Object.fromEntries(Object.entries(record.sources).filter(([name]) => !name.startsWith("package "))),
  };
};
const built = metafiles
  .flatMap(({ outputs }) => Object.keys(outputs))
  .map((path) => `${basename(path)} ${digestOf(readFileSync(path))}`);
const id = digestOf(built.sort().join("\n")).slice(0, 16);
// Named after its build, as the chunks are, so that a command which outlives a rebuild cannot read the new one.
const builtInCode = `built-in-code-${id}.json`;
const records = Object.fromEntries(builtIns.map(({ name }, i) => [name, recordOf(bundles[i]!)]));
writeFileSync(`dist/${builtInCode}`, JSON.stringify(records));
writeFileSync("dist/manifest.json", JSON.stringify({ version: `${version}+${id}`, builtInCode }));
