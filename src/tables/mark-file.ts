// Program MARK's input files: records of a history, a frequency for each group, any covariates, and a semicolon.
import { decodeText, type TableFile } from "./decode.ts";
import { countGroups, labelsIn } from "./histories/mark-groups.ts";
import {
  checkDots,
  commonest,
  type Histories,
  type History,
  isHistory,
  merged,
  refuseLiveDead,
  type Written,
} from "./histories/records.ts";
import { Problems, quoted, TableError, type Warn } from "./problems.ts";

export interface MarkFormat {
  /** How many columns are frequencies. By default, the leading columns of whole numbers that look like them. */
  groups?: number;
  /** The histories are live encounters, even if they look like live/dead pairs. */
  liveOnly?: boolean;
}

interface Statement {
  line: number;
  words: string[];
}

const WHOLE = /^[+-]?\d{1,9}$/;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** The commands of Program RELEASE, which MARK passes over. */
const COMMAND = /^(proc|glabel|time)\b/i;
const SUMMARY = /^(recovery matrix|known fate|nest survival|proc lmread)/i;
const COLUMN = { number: 1, name: "history" };
const written = ({ line, words }: Statement): Written => ({ line, column: COLUMN, history: words[0]! });

export function readMarkFile(file: TableFile, format: MarkFormat, warn: Warn): Histories {
  const { path } = file;
  const problems = new Problems();
  const { statements, comments } = split(decodeText(file, warn), problems);
  const commands = statements.filter(({ words }) => COMMAND.test(words[0]!));
  const records = statements.filter(({ words }) => !COMMAND.test(words[0]!));
  refuseSummaries(path, statements, records);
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
  const whole = format.groups ?? (columns.find((i) => i > 1 && hasFraction(i)) ?? width) - 1;
  if (whole >= width && width > 1) {
    problems.add({
      line: records[0]!.line,
      message: `There are ${width - 1} columns after the history, too few for ${whole} groups. Correct groups (--groups).`,
    });
  }
  for (const record of shaped) checkValues(record, whole, problems);
  checkDots(shaped.map(written), "a dot", problems);
  const intervals = intervalsIn(commands, occasions, problems);
  problems.throwAny(path);
  if (!format.liveOnly) refuseLiveDead(path, records.map(written));

  const texts = [
    ...comments.map((comment) => comment.replace(/[^\S\n]+/g, " ")),
    ...commands.map(({ words }) => words.join(" ")),
  ];
  const labels = labelsIn(texts);
  const stated = Number(/\bgroups ?= ?(\d+)|\b(\d+) groups\b/i.exec(texts.join("\n"))?.slice(1).join("") ?? 0);
  const rows = records.map(({ words }) => words.slice(1, whole + 1).map(Number));
  const { groups, doubtful } =
    format.groups === undefined ? countGroups(rows, Math.max(labels.size, stated)) : { groups: whole };
  if (groups < width - 1) {
    const which =
      groups + 2 === width
        ? `column ${width} is taken as a covariate`
        : `columns ${groups + 2} to ${width} are taken as covariates`;
    const remedy =
      groups < whole
        ? ` If all the whole numbers are frequencies of groups, set groups: ${whole} (--groups ${whole}).`
        : "";
    warn(`${path}: ${which}, which these models do not use.${remedy}`);
  }
  if (doubtful !== undefined) {
    warn(
      `${path}: column ${doubtful + 2} is taken as the frequencies of a group, but may be a covariate. If it is one, set groups: ${doubtful} (--groups ${doubtful}); if not, set groups: ${groups} (--groups ${groups}).`,
    );
  }
  const numbers = Array.from({ length: groups }, (_, g) => String(g + 1));
  const names = numbers.map((number) => labels.get(Number(number)) ?? number);
  return {
    occasions,
    ...(intervals && { intervals }),
    groups: (new Set(names).size === groups ? names : numbers).map((name, g) => ({
      name,
      histories: merged(records.map(({ words }, i) => ({ history: words[0]!, count: rows[i]![g]! }))),
    })),
    comments,
  };
}

/** From a command such as `time intervals = 1 2 0.5;`. Undefined if they are all 1. */
function intervalsIn(commands: readonly Statement[], occasions: number, problems: Problems): number[] | undefined {
  const command = commands.find(({ words }) => /^time/i.test(words[0]!));
  const lengths =
    command?.words
      .join(" ")
      .match(/-?[\d.]+/g)
      ?.map(Number) ?? [];
  if (lengths.every((length) => length === 1)) return undefined;
  if (lengths.length !== occasions - 1 || !lengths.every((length) => length > 0)) {
    const message = `${occasions} occasions need ${occasions - 1} intervals, each above zero. Correct this line.`;
    problems.add({ line: command!.line, message });
  }
  return lengths;
}

/** MARK also takes tables of counts, whose numbers are neither histories nor states. */
function refuseSummaries(path: string, statements: readonly Statement[], records: readonly Statement[]): void {
  const heading = statements.find(({ words }) => SUMMARY.test(words.slice(0, 3).join(" ")));
  const firsts = records.map(({ words }) => words[0]!);
  const isCounts =
    firsts.every((word) => /^(0|[1-9]\d{0,4})$/.test(word)) &&
    firsts.some((word) => /[2-9]/.test(word)) &&
    records.length > 2 &&
    records.slice(1, -1).every(({ words }, i) => words.length === records[i]!.words.length - 1);
  if (!heading && !isCounts) return;
  const name = heading ? SUMMARY.exec(heading.words.join(" "))![0].toLowerCase() : "recovery matrix";
  const what =
    { "known fate": "table of known fates", "nest survival": "table of nests", "proc lmread": "m-array" }[name] ?? name;
  const message = `This ${heading ? "is" : "looks like"} a summary (${what}), which these models do not take. They need a history of live encounters on each line, as in: 10110 1;`;
  throw new TableError(path, [{ line: (heading ?? records[0]!).line, message }]);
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

function hasShape(record: Statement, occasions: number, width: number, problems: Problems): boolean {
  const { line, words } = record;
  const refuse = (fault: string, kind: string = fault): false => {
    problems.addAlike({ line, column: COLUMN, message: `${quoted(words[0]!)} ${fault}` }, kind);
    return false;
  };
  if (!isHistory(written(record), occasions, problems)) return false;
  if (words.length === 1) return refuse("has no frequency. Add one, as in: 10110 1;");
  if (words.length === width) return true;
  return refuse(
    `has ${words.length - 1} values after it, and most have ${width - 1}. Look for a missing value or semicolon.`,
    "width",
  );
}

function checkValues({ line, words }: Statement, groups: number, problems: Problems): void {
  for (const [i, word] of words.entries()) {
    if (i === 0 || (i <= groups ? WHOLE : NUMBER).test(word)) continue;
    const fault = i <= groups ? "is not a frequency. Write a whole number of animals." : "is not a number. Correct it.";
    problems.addAlike({ line, column: { number: i + 1 }, message: `${quoted(word)} ${fault}` }, fault);
  }
}

export function toMarkFile(histories: readonly History[], comment: string): string {
  return [`/* ${comment} */`, ...histories.map(({ history, count }) => `${history} ${count};`), ""].join("\n");
}
