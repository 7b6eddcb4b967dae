import type { Invocation, Language } from "./language.ts";

/** The driver is given all that varies as one piece of JSON, in hexadecimal, so that no text can be read as code. */
const driver = ({ script, settings, seed, notes }: Invocation): string => {
  const given = {
    main: script.main,
    files: Object.keys(script.files),
    named: script.versions.packages,
    settings,
    seed,
    notes,
  };
  return String.raw`
import ast, json, os, random, re, runpy, sys, traceback, warnings
from importlib import metadata
given = json.loads(bytes.fromhex("${Buffer.from(JSON.stringify(given)).toString("hex")}"))
main, home = given["main"], os.getcwd()

def note(kind, text, frames=()):
    own = [(os.path.relpath(os.path.join(home, f.filename), home).replace(os.sep, "/"), f.lineno) for f in frames]
    places = ["%s:%s" % place for place in own if place[0] in given["files"]]
    with open(given["notes"], "a", encoding="utf-8") as file:
        file.write("%s %s: %s\n" % (kind, ([main] + places)[-1], text.strip().replace("\n", "\t")))

def note_unnamed_packages():
    plain = lambda name: re.sub(r"[-_.]+", "-", name).lower()
    named = {plain(name) for name in given["named"]}
    imported = set()
    for path in [path for path in given["files"] if path.endswith(".py")]:
        with open(os.path.join(home, path), "rb") as file:
            for node in ast.walk(ast.parse(file.read())):
                if isinstance(node, ast.Import):
                    imported.update(alias.name.split(".")[0] for alias in node.names)
                elif isinstance(node, ast.ImportFrom) and node.level == 0:
                    imported.add(node.module.split(".")[0])
    unknown = sorted(name for name in imported - sys.stdlib_module_names if plain(name) not in named)
    providers = metadata.packages_distributions() if unknown else {}
    with open(given["notes"], "a", encoding="utf-8") as file:
        for name in unknown:
            if name in providers and not named & {plain(it) for it in providers[name]}:
                file.write("package %s\n" % providers[name][0])

warnings.showwarning = lambda message, *rest, **more: note("warning", str(message), traceback.extract_stack())
random.seed(given["seed"])
# pandas, SciPy and others draw from NumPy's generator, though the script need never name it.
if given["named"]:
    try:
        import numpy
        numpy.random.seed(given["seed"])
    except ImportError:
        pass
sys.argv, sys.path[0] = [main], os.path.dirname(os.path.abspath(main))
try:
    runpy.run_path(main, {"settings": given["settings"], "seed": given["seed"]}, "__main__")
except SystemExit as ending:
    if ending.code not in (None, 0):
        raise
except Exception as error:
    note("error", "".join(traceback.format_exception_only(type(error), error)), traceback.extract_tb(error.__traceback__))
    sys.exit(1)
if sys.version_info >= (3, 10):
    note_unnamed_packages()
`;
};

const VERSIONS = `import sys
sys.path = [folder for folder in sys.path if folder]
from importlib import metadata
print("version", sys.version.split()[0])
for name in sys.argv[1:]:
    try: print(metadata.version(name))
    except metadata.PackageNotFoundError: print()`;

export const python: Language = {
  defaultInterpreter: process.platform === "win32" ? "python" : "python3",
  askVersions: (packages) => ["-c", VERSIONS, ...packages],
  driver,
  runDriver: (path) => ["-B", path],
  howToInstall: "Install Python 3.8 or later from https://www.python.org, and put it on the PATH",
  howToInstallPackages: (names) => `Type pip install ${names.join(" ")}`,
};
