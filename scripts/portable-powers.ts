// Makes a build take every power from src/engine/code/portable-power.ts, in our code and in the packages alike.
import { readFileSync } from "node:fs";
import { extname } from "node:path";
import { type Loader, type Plugin, transform } from "esbuild";

/** esbuild would not inject into its own helper for `**`, so each file is lowered before it is bundled. */
export const portablePowers: Plugin = {
  name: "portable powers",
  setup(plugin) {
    plugin.initialOptions.inject = ["scripts/inject-power.ts"];
    plugin.onLoad({ filter: /\.([cm]?js|tsx?)$/, namespace: "file" }, async ({ path }) => {
      const text = readFileSync(path, "utf8");
      if (!/(?<![/*])\*\*(?![*/])/.test(text)) return undefined;
      const { code } = await transform(text, {
        loader: extname(path).replace(/^\.[cm]?/, "") as Loader,
        jsx: "preserve",
        supported: { "exponent-operator": false },
        tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
      });
      return code.includes("__pow") ? { contents: code, loader: path.endsWith("x") ? "jsx" : "js" } : undefined;
    });
  },
};
