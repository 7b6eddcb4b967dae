// The flags that every command for one file takes, and the settings of a reader that they stand for.
import type { TableFormat } from "../../tables/format.ts";

export interface FileOptions
  extends Pick<TableFormat, "wide" | "sheet" | "headerLine" | "decimal" | "dateOrder" | "utcOffset"> {
  json?: boolean;
  out?: string;
  figure?: string;
  column?: [name: string, header: string][];
  code?: [name: string, code: string, meaning: string][];
  fill?: [name: string, value: string][];
  skip?: [header: string, value: string][];
  missing?: [text: string][];
  sumOver?: [header: string][];
}

export function formatOf({
  column = [],
  code = [],
  fill = [],
  skip = [],
  missing = [],
  ...options
}: FileOptions): TableFormat {
  const gather = <Rest extends string[], T>(uses: [string, ...Rest][], join: (rests: Rest[]) => T): Record<string, T> =>
    Object.fromEntries(
      uses.map(([name]) => [name, join(uses.filter(([it]) => it === name).map((use) => use.slice(1) as Rest))]),
    );
  const { wide, sumOver, sheet, headerLine, decimal, dateOrder, utcOffset } = options;
  return {
    columns: Object.fromEntries(column),
    codes: gather(code, (pairs) => Object.fromEntries(pairs)),
    fill: Object.fromEntries(fill),
    skip: gather(skip, (values) => values.flat()),
    missing: missing.flat(),
    wide,
    sumOver: sumOver?.flat(),
    sheet,
    headerLine,
    decimal,
    dateOrder,
    utcOffset,
  };
}
