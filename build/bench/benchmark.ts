export interface Context {
  /** The folder of the reference designs. */
  data: string;
  /** The referee's script. */
  referee: string;
  /** An empty folder that is removed afterwards. */
  scratch: string;
  /** The peer's checkout, with its program built. */
  fan?: string;
  /** The other peer's checkout, and a Python that has numba and lark. */
  kyupy?: string;
  python: string;
  /** For the cases that generate patterns. */
  circuits?: string[];
  /** For `compression`: as in `--compression`. */
  structures?: string[];
  /** For `methods`: the reference cases to run. */
  cases: string[];
  /** For `scale` and `kernel`: the large designs to run, and a folder that keeps them for the next time. */
  sizes?: string[];
  chips?: string;
  mostPatterns: number;
  /** For `speed`: another Node to run the referee on as well. */
  refereeNode?: string;
  effort: string;
  long?: string;
  alpha?: string;
}

export interface Outcome {
  /** Every row has the same columns, named by its keys. */
  rows: Record<string, string | number>[];
  /** Wrong results, which fail the run. A slow or a weak result is only a figure. */
  problems: string[];
}

export interface Benchmark {
  title: string;
  run(context: Context): Outcome | Promise<Outcome>;
}

/** A case's circuits, or those of them that were asked for. */
export function chosenCircuits(known: string[], { circuits }: Context): string[] {
  const chosen = known.filter((name) => circuits?.includes(name) ?? true);
  if (chosen.length === 0) throw new Error(`--circuits names none of ${known.join(', ')}.`);
  return chosen;
}

export function markdownTable(rows: Outcome['rows']): string {
  const columns = Object.keys(rows[0]);
  const text = (value: string | number) => value.toLocaleString('en-US');
  const lines = [columns, columns.map(() => '---'), ...rows.map((row) => columns.map((column) => text(row[column])))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** For tables that take long, so that a run that is cut short still shows what it found. */
export function showEarly<Row extends Outcome['rows'][number]>(row: Row): Row {
  console.error(markdownTable([row]).split('\n').at(-1));
  return row;
}
