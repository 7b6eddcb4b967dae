// The command is one file with all that a run with nothing to do needs, since thirty chunks would take longer to load
// than the study takes to check. Whatever else it imports on demand is an entry of the library's build, which has its own
// copy of the engine: no `instanceof` or module state reaches across an `import()` of the command's.
import { readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

const COMMAND = "dist/command.cjs";

/** Builds the command and what starts it. `onDemand` gives the source of each file that it expects to find beside it. */
export async function buildCommand(
  options: BuildOptions & { metafile: true; external: string[] },
): Promise<{ metafiles: Metafile[]; onDemand: Record<string, string> }> {
  const onDemand: Record<string, string> = {};
  const leaveOut: Plugin = {
    name: "on demand",
    setup: (plugin) =>
      plugin.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
        const isExternal = path.startsWith("node:") || options.external.includes(path);
        if (kind !== "dynamic-import" || path.endsWith("/commands/run.ts") || isExternal) return undefined;
        const entry = path.startsWith(".") ? relative(".", resolve(resolveDir, path)) : path;
        const name = entry.replace(/^src\W|\.tsx?$/g, "").replace(/\W+/g, "-");
        onDemand[name] = entry;
        return { path: `./${name}.js`, external: true };
      }),
  };
  const commonJs = { ...options, format: "cjs", outExtension: { ".js": ".cjs" } } satisfies BuildOptions;
  const command = await build({
    ...commonJs,
    entryPoints: { command: "src/cli/main.ts" },
    plugins: [leaveOut],
    define: { "import.meta.url": "urlOfCommand" },
    banner: { js: '(function (require, importOnDemand, urlOfCommand) { "use strict";' },
    footer: { js: "})" },
  });
  // A script that is made from V8's cache cannot import, so its launcher does that for it.
  const pieces = readFileSync(COMMAND, "utf8").split(/\bimport\((?=\s*")/);
  const imports = command.metafile.outputs[COMMAND]!.imports.filter(({ kind }) => kind === "dynamic-import");
  if (pieces.length !== imports.length + 1) throw new Error(`Not every import() of ${COMMAND} was found.`);
  writeFileSync(COMMAND, pieces.join("importOnDemand("));

  const banner = { js: "#!/usr/bin/env node" };
  const launcher = await build({ ...commonJs, entryPoints: { demersus: "src/cli/launch.ts" }, banner });
  // The path that 0.2.0 gave the command.
  writeFileSync("dist/cli.js", `${banner.js}\nimport "./demersus.cjs";\n`, { mode: 0o755 });
  return { metafiles: [command.metafile, launcher.metafile], onDemand };
}
