import type { Json } from "../encoding.ts";
import type { Invocation, Language } from "./language.ts";

/** Every character that R could read as anything but itself is given by its number. */
function quoted(text: string): string {
  return `"${text.replace(/[^\w .,/:()+-]/gu, (mark) => `\\U{${mark.codePointAt(0)!.toString(16)}}`)}"`;
}

/** A list of single values of one type is a vector, in which null is NA. */
function literal(value: Json): string {
  if (value === null) return "NULL";
  if (typeof value === "string") return quoted(value);
  if (typeof value === "boolean") return value ? "TRUE" : "FALSE";
  if (typeof value === "number") return String(value);
  if (!Array.isArray(value)) {
    const [names, items] = [Object.keys(value).map(quoted), Object.values(value).map(literal)];
    return names.length > 0 ? `structure(list(${items}), names = c(${names}))` : "list()";
  }
  const types = new Set(value.filter((item) => item !== null).map((item) => typeof item));
  if (types.size > 1 || types.has("object")) return `list(${value.map(literal)})`;
  return `c(${value.map((item) => (item === null ? "NA" : literal(item)))})`;
}

/** What it gives the script lies outside the workspace, since many scripts begin with `rm(list = ls())`. */
const driver = ({ script, settings, seed, notes }: Invocation): string => String.raw`
local({
${script.prelude}
}, envir = attach(list(settings = ${literal(settings)}, seed = ${seed}L), name = "demersus", warn.conflicts = FALSE))
options(keep.source = TRUE)
set.seed(${seed}L)
local(envir = new.env(parent = baseenv()), {
  main <- ${quoted(script.main)}
  line <- NULL
  note <- function(kind, condition) {
    place <- if (is.null(line)) main else paste0(main, ":", line)
    for (call in sys.calls()) {
      at <- attr(call, "srcref")
      file <- attr(at, "srcfile")$filename
      if (isTRUE(file %in% ${literal(Object.keys(script.files))})) place <- paste0(file, ":", at[1])
    }
    text <- gsub("\n", "\t", trimws(conditionMessage(condition)))
    if (!startsWith(text, paste0(main, ":"))) text <- paste0(place, ": ", text)
    cat(kind, " ", enc2utf8(text), "\n", sep = "", file = ${quoted(notes)}, append = TRUE)
  }
  withCallingHandlers(
    {
      steps <- parse(main, keep.source = TRUE, encoding = "UTF-8")
      for (i in seq_along(steps)) {
        line <- attr(steps, "srcref")[[i]][1]
        result <- withVisible(eval(steps[[i]], globalenv()))
        if (result$visible) eval(quote(print(x)), list(x = result$value), globalenv())
      }
    },
    warning = function(condition) if (getOption("warn") %in% 0:1) note("warning", condition),
    error = function(condition) note("error", condition)
  )
})
`;

const VERSIONS = `cat("version ", R.version$major, ".", R.version$minor, fill = TRUE, sep = "");
for (name in commandArgs(TRUE)) writeLines(paste0("", sapply(find.package(name, quiet = TRUE),
function(at) read.dcf(file.path(at, "DESCRIPTION"), "Version")[1])))`.replaceAll("\n", " ");

/** A person's own .Rprofile would be code that no fingerprint holds. */
const NO_PROFILE = "--no-init-file";

export const r: Language = {
  defaultInterpreter: "Rscript",
  askVersions: (packages) => [NO_PROFILE, "--default-packages=base", "-e", VERSIONS, ...packages],
  driver,
  runDriver: (path) => [NO_PROFILE, path],
  howToInstall: "Install R from https://cran.r-project.org, and put the folder that holds Rscript on the PATH",
  howToInstallPackages: (names) => `In R, type install.packages(${literal([...names])})`,
};

const PART_OF_R =
  /^(base|compiler|datasets|graphics|grDevices|grid|methods|parallel|splines|stats|stats4|tcltk|tools|utils)$/;

/** The packages that R code loads by name, apart from those whose version is that of R itself. */
export function rPackagesIn(text: string): string[] {
  const code = text.replace(/("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|#.*/g, "$1");
  const uses =
    /\b(?:library|require|requireNamespace)\(\s*["']?([\w.]+)["']?\s*(?:\)|,(?![^)]*character\.only))|\b([A-Za-z][\w.]*):::?\w/g;
  return [...code.matchAll(uses)]
    .map(([, loaded, named]) => (loaded ?? named)!)
    .filter((name) => !PART_OF_R.test(name));
}
