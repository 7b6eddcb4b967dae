// A config is TypeScript, and those who write one know R.

const list = 'Write a list in square brackets: [4, 5, 6] or ["west", "east"].';
const nothing = "Leave the setting out to have its default.";

const inPlaceOf: Record<string, string> = {
  TRUE: "Write true, in lower case.",
  T: "Write true.",
  True: "Write true, in lower case.",
  FALSE: "Write false, in lower case.",
  F: "Write false.",
  False: "Write false, in lower case.",
  NULL: nothing,
  NA: nothing,
  Inf: "Write Infinity.",
  c: list,
  seq: list,
  rep: list,
  list: 'Write named values in braces, with colons: { region: "west", draws: 500 }.',
  exp: "Write Math.exp.",
  log: "Write Math.log.",
  sqrt: "Write Math.sqrt.",
};

const syntax: [RegExp, string][] = [
  [/^\s*#|\s#\s/, "A comment starts with //."],
  [/\w\s*<-\s/, "Give a value a name with const, as in const horizon = 10."],
  [/\bc\(/, list],
  [/\b\d+:\d+\b/, "There is no 4:6. Write [4, 5, 6], or for a span of years { from: 2004, to: 2006 }."],
  [/[{,]\s*\w+\s*=\s*[^=>\s]/, "In braces, a colon stands between a name and its value."],
];

/** What to write instead, if a config's error comes from a habit of R. `line` is the line that would not parse. */
export function hintForR(message: string, line = ""): string | undefined {
  const name = /^(\w+) is not defined/.exec(message)?.[1];
  const hint =
    name !== undefined && Object.hasOwn(inPlaceOf, name)
      ? inPlaceOf[name]
      : syntax.find(([habit]) => habit.test(line.replace(/"[^"]*"|'[^']*'|\/\/.*/g, "")))?.[1];
  return hint && `This looks like R, but a config is TypeScript. ${hint}`;
}
