// Program MARK's input files: records of a history, a frequency for each group, any covariates, and a semicolon.
import { decodeText, type TableFile } from "./decode.ts";
import { Problems, quoted, TableError, type Warn } from "./problems.ts";

export interface MarkFormat {
  /** How many columns are frequencies. By default, the leading columns of whole numbers. */
  groups?: number;
  /** The histories are live encounters, even if they look like live/dead pairs. */
  liveOnly?: boolean;
}

interface History {
  history: string;
  /** Negative for animals that were not released after their last capture. */
  count: number;
}

export interface MarkFile {
  occasions: number;
  /** Equal histories are merged, and sorted. */
  groups: { name: string; histories: History[] }[];
  comments: string[];
}

interface Statement {
  line: number;
  words: string[];
}

const WHOLE = /^[+-]?\d{1,9}$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The commands of Program RELEASE, which MARK passes over. */
const COMMAND = /^(proc|glabel|time)\b/i;

export function readMarkFile(file: TableFile, format: MarkFormat, warn: Warn): MarkFile {
  const { path } = file;
  const problems = new Problems();
  const { statements, comments } = split(decodeText(file, warn), problems);
  const commands = statements.filter(({ words }) => COMMAND.test(words[0]!));
  const records = statements.filter(({ words }) => !COMMAND.test(words[0]!));
  for (const { line, words } of commands) {
    const lengths = /^time/i.test(words[0]!) ? words.join(" ").match(/[\d.]+/g) : null;
    if (lengths?.some((length) => Number(length) !== 1)) {
      problems.add({
        line,
        message:
          "These models need intervals of one unit. Add a column of zeros for each occasion that was missed, and remove this line.",
      });
    }
  }
  if (records.length === 0) {
    problems.throwAny(path);
    throw new TableError(path, [
      { line: 1, message: "There are no histories. Write one record on each line, as in: 10110 1;" },
    ]);
  }

  const occasions = commonest(records.map(({ words }) => words[0]!.length));
  const width = commonest(records.map(({ words }) => words.length));
  const shaped = records.filter((record) => hasShape(record, occasions, width, problems));
  const columns = Array.from({ length: width - 1 }, (_, i) => i + 1);
  // A column stays a group if a few of its cells are slips, which are then named. A fraction makes it a covariate.
  const hasFraction = (i: number): boolean =>
    shaped.some(({ words }) => NUMBER.test(words[i]!) && !WHOLE.test(words[i]!));
  const groups = format.groups ?? (columns.find((i) => i > 1 && hasFraction(i)) ?? width) - 1;
  if (groups >= width && width > 1) {
    problems.add({
      line: records[0]!.line,
      message: `There are ${width - 1} columns after the history, too few for ${groups} groups. Correct groups (--groups).`,
    });
  }
  for (const record of shaped) checkValues(record, groups, problems);
  checkDots(shaped, problems);
  problems.throwAny(path);

  if (!format.liveOnly) refuseLiveDead(path, records);
  if (groups < width - 1) {
    warn(
      `${path}: the last ${width - 1 - groups} of its ${width} columns are taken as covariates, which these models do not use.`,
    );
  }
  if (format.groups === undefined && groups > 1 && looksLikeCovariates(records, groups)) {
    warn(
      `${path}: its ${groups} columns of whole numbers are taken as groups, though they look like one animal on each line with covariates. If so, set groups (--groups).`,
    );
  }
  const labels = labelsIn([...comments, ...commands.map(({ words }) => words.join(" "))], groups);
  return { occasions, groups: labels.map((name, g) => ({ name, histories: merged(records, g + 1) })), comments };
}

function split(text: string, problems: Problems): { statements: Statement[]; comments: string[] } {
  const statements: Statement[] = [];
  const comments: string[] = [];
  let open: Statement | undefined;
  let line = 1;
  // Files from DOS end in Ctrl-Z.
  const tokens = /\/\*|[\n;]|(?:[^\s;/\cZ]+|\/(?!\*))+/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [word] = token;
    if (word === "\n") line++;
    else if (word === ";") open = undefined;
    else if (word === "/*") {
      const end = text.indexOf("*/", tokens.lastIndex);
      const comment = text.slice(tokens.lastIndex, end < 0 ? undefined : end);
      // A comment that lost its end would run to the end of the next one, and swallow the records between.
      if (end < 0 || (comment.includes("/*") && /;\s*\n/.test(comment.slice(0, comment.indexOf("/*"))))) {
        problems.add({ line, message: "This comment is never closed. End it with */." });
      }
      comments.push(comment);
      line += comment.split("\n").length - 1;
      tokens.lastIndex += comment.length + 2;
    } else if (open) open.words.push(word);
    else {
      open = { line, words: [word] };
      statements.push(open);
    }
  }
  if (open) {
    problems.add({
      line: open.line,
      message:
        "This record does not end in a semicolon. End each record with one, and check that the file is complete.",
    });
    statements.pop();
  }
  return { statements, comments };
}

function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

function hasShape({ line, words }: Statement, occasions: number, width: number, problems: Problems): boolean {
  const history = words[0]!;
  const refuse = (fault: string, kind: string = fault): false => {
    problems.add({ line, column: { number: 1, name: "history" }, message: `${quoted(history)} ${fault}` }, kind);
    return false;
  };
  if (!/^[01.]+$/.test(history)) {
    if (!/^[\da-z.]+$/i.test(history))
      return refuse("is not a history. Write 1 or 0 for each occasion, and put any label within /* */.");
    const message =
      "This history has states other than 0 and 1. Multistate histories need a model of movement between states, and these models have one state. Write 1 for any state, or use MARK's multistate models.";
    problems.add({ line, column: { number: 1, name: "history" }, message });
    return false;
  }
  if (history.length !== occasions)
    return refuse(
      `has ${history.length} occasions, and most have ${occasions}. Give each history the same length, with its leading zeros.`,
      "ragged",
    );
  if (!history.includes("1"))
    return refuse("has no encounter. Remove it: an animal that was never marked has no history.");
  if (words.length === 1) return refuse("has no frequency. Add one, as in: 10110 1;");
  if (words.length !== width)
    return refuse(
      `has ${words.length - 1} values after it, and most have ${width - 1}. Look for a missing value or semicolon.`,
      "width",
    );
  return true;
}

function checkValues({ line, words }: Statement, groups: number, problems: Problems): void {
  for (const [i, word] of words.entries()) {
    if (i === 0 || (i <= groups ? WHOLE : NUMBER).test(word)) continue;
    const fault = i <= groups ? "is not a frequency. Write a whole number of animals." : "is not a number. Correct it.";
    problems.add({ line, column: { number: i + 1 }, message: `${quoted(word)} ${fault}` }, fault);
  }
}

/** A dot says that nobody looked. That is an occasion with no effort, if it holds for all the animals. */
function checkDots(records: readonly Statement[], problems: Problems): void {
  const seen = new Set<number>();
  if (!records.some(({ words }) => words[0]!.includes("."))) return;
  for (const { words } of records) for (const { index } of words[0]!.matchAll(/1/g)) seen.add(index);
  for (const { line, words } of records) {
    if (![...words[0]!.matchAll(/\./g)].some(({ index }) => seen.has(index) && index > words[0]!.indexOf("1")))
      continue;
    const message =
      "This history has a dot on an occasion when other animals were seen. These models need the same effort for all: analyse such animals apart.";
    problems.add({ line, column: { number: 1, name: "history" }, message });
  }
}

/** In live/dead pairs nobody is first seen in the second digit of a pair, and nothing follows a 1 there. */
function refuseLiveDead(path: string, records: readonly Statement[]): void {
  const histories = [...new Set(records.map(({ words }) => words[0]!))];
  const deathIn = (history: string): number => [...history].findIndex((digit, k) => digit === "1" && k % 2 === 1);
  const couldBePairs = (history: string): boolean =>
    history.length % 2 === 0 &&
    history.length >= 4 &&
    history.indexOf("1") % 2 === 0 &&
    [-1, history.lastIndexOf("1")].includes(deathIn(history));
  // Live histories that were only ever recaptured on the last occasion fit that pattern too, and say nothing.
  const telling = records.find(
    ({ words: [history] }) => deathIn(history!) >= 0 && deathIn(history!) < history!.length - 1,
  );
  if (!telling || !histories.every(couldBePairs)) return;
  const message =
    `${quoted(telling.words[0]!)} and all the other histories look like live/dead pairs (LDLD), which these live-only models would misread. ` +
    "Keep the first digit of each pair; or, if they are live encounters, set liveOnly: true (--live-only).";
  throw new TableError(path, [{ line: telling.line, column: { number: 1, name: "history" }, message }]);
}

function looksLikeCovariates(records: readonly Statement[], groups: number): boolean {
  const counts = records.map(({ words }) => words.slice(1, groups + 1).map((word) => Math.abs(Number(word))));
  return counts.every(([first]) => first! <= 1) && counts.some((row) => row.filter(Boolean).length > 1);
}

/** From `glabel(1)=Males;` or from a comment such as `Group 1=Males`. Otherwise groups go by their numbers. */
function labelsIn(texts: readonly string[], groups: number): string[] {
  const labels = Array.from({ length: groups }, (_, g) => String(g + 1));
  for (const text of texts) {
    for (const [, number, label, other, word] of text.matchAll(
      /^glabel ?\( ?(\d+) ?\) ?= ?(.+)|\bgroup ?(\d+) ?= ?([^\s,;]+)/gi,
    )) {
      if (labels[Number(number ?? other) - 1]) labels[Number(number ?? other) - 1] = (label ?? word)!;
    }
  }
  return new Set(labels).size === groups ? labels : labelsIn([], groups);
}

function merged(records: readonly Statement[], column: number): History[] {
  const counts = new Map<string, number>();
  for (const { words } of records) {
    const count = Number(words[column]);
    const key = `${words[0]!.replaceAll(".", "0")}${count < 0 ? "-" : "+"}`;
    if (count !== 0) counts.set(key, (counts.get(key) ?? 0) + count);
  }
  return [...counts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, count]) => ({ history: key.slice(0, -1), count }));
}

export function toMarkFile(histories: readonly History[], comment: string): string {
  return [`/* ${comment} */`, ...histories.map(({ history, count }) => `${history} ${count};`), ""].join("\n");
}
