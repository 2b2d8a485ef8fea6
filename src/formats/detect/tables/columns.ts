import type { ReadOptions } from '../../dataset';
import { type ColumnRange, type Roles, toRuns } from '../../decode/row-plan';
import type { Table } from '../../decode/table';
import { InputError } from '../../errors';
import {
  findColumn,
  isBookkeeping,
  isNullName,
  normalizeName,
  observedRank,
  parseAlternative,
  seriesKind,
  seriesOf,
  SHORTEST_UNNAMED_NULL,
  splitName,
} from '../../vocabulary/names';
import { isPValueColumn, pickPColumn } from '../../vocabulary/p-names';
import { askForName } from '../questions';

const MOST_ANNOTATIONS = 500;

/** The largest group of columns that are named alike, such as `perm_1`, `perm_2`, … */
export interface Series {
  readonly name: string;
  readonly kind: ReturnType<typeof seriesKind>;
  readonly columns: readonly number[];
}

export function groupBySeries(names: readonly string[]): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  let [stem, group]: [string | undefined, number[]] = [undefined, []];
  names.forEach((name, index) => {
    // Most names differ from the one before only in their last digits.
    let end = name.length;
    while (end > 0 && name.charCodeAt(end - 1) >= 48 && name.charCodeAt(end - 1) <= 57) end--;
    const nextStem = end < name.length ? name.slice(0, end) : undefined;
    if (nextStem === undefined || nextStem !== stem) {
      // pandas and R number repeated names from the second on.
      const isRepeated = names[index + 1] === `${name}.1` && (name === 'X' || isNullName(name));
      const series = seriesOf(isRepeated ? names[index + 1] : name);
      group = groups.get(series) ?? [];
      groups.set(series, group);
      stem = nextStem;
    }
    group.push(index);
  });
  return groups;
}

/** A few columns such as `perm_95` and `perm_99` are a null's quantiles, since permutations count from 0 or 1. */
const isThresholds = ({ kind, columns }: Series, header: readonly string[]): boolean =>
  kind === 'null' &&
  columns.length < SHORTEST_UNNAMED_NULL &&
  columns.every((column) => /\d\d/.test(header[column].replace(/(?<!\d)0+/g, '')));

/** `auc` for a long series of columns such as `auc_perm_1`, `auc_perm_2`, … */
export function stemOfSeries(header: readonly string[], columns: readonly number[]): string | undefined {
  const split = columns.length >= SHORTEST_UNNAMED_NULL ? splitName(header[columns[1]].replace(/\d+$/, '')) : undefined;
  return split?.role === 'null' ? split.stem : undefined;
}

export function findSeries(header: readonly string[]): Series | undefined {
  const groups = groupBySeries(header);
  // The first unnamed column holds row names.
  if (header[0] === '') groups.get('')?.shift();
  let best: Series | undefined;
  const weight = ({ kind, columns }: Series): number =>
    columns.length * (kind === 'null' && columns.length > 1 ? 1000 : 1);
  for (const [name, columns] of groups) {
    if (columns.length === 0) continue;
    const series: Series = {
      name,
      kind: stemOfSeries(header, columns) === undefined ? seriesKind(name) : 'null',
      columns,
    };
    if (isThresholds(series, header)) continue;
    if (
      (columns.length > 1 || (series.kind === 'null' && name.endsWith('#'))) &&
      (!best || weight(series) > weight(best))
    )
      best = series;
  }
  if (!best) return undefined;
  // A header may name only the first of the null's columns.
  const [first] = best.columns;
  const opens = best.name === '' && seriesKind(seriesOf(header[first - 1] ?? '')) === 'null';
  return opens ? { ...best, kind: 'null', columns: [first - 1, ...best.columns] } : best;
}

function columnsOutside(width: number, runs: readonly ColumnRange[]): number[] {
  const edges = [0, ...runs.flat(), width];
  return edges.flatMap((from, i) =>
    i % 2 === 0 ? Array.from({ length: edges[i + 1] - from }, (_, offset) => from + offset) : [],
  );
}

/** A table's columns apart from a series, with a few cells of each. */
export class OwnColumns {
  readonly runs: readonly ColumnRange[];
  readonly columns: readonly number[];
  private readonly searched: readonly number[];
  private readonly names: readonly string[];
  private readonly cells: string[][];

  constructor(
    private readonly table: Table,
    series: readonly number[] = [],
  ) {
    this.runs = toRuns(series);
    this.columns = columnsOutside(table.width, this.runs);
    this.searched = this.columns.slice(0, MOST_ANNOTATIONS);
    this.names = this.searched.map((column) => this.nameOf(column));
    this.cells = table.cells(0, table.sampleCount, this.searched);
  }

  nameOf(column: number): string {
    return this.table.header?.[column] ?? `column ${column + 1}`;
  }

  /** Whether most of the cells that are not missing are words. */
  isText(column: number): boolean {
    const values = this.sample(column)
      .map((cell) => this.table.number(cell))
      .filter((value) => !Number.isNaN(value));
    return values.filter((value) => value === undefined).length > values.length / 2;
  }

  /** Whether the first column labels the rows, though it may hold numbers. */
  get startsWithLabels(): boolean {
    if (this.searched[0] !== 0 || this.table.width === 1) return false;
    const [name, cells] = [this.table.header?.[0], this.sample(0)];
    const isCounting =
      cells.length > 2 && /^[01]$/.test(cells[0]) && cells.every((cell, i) => cell === String(Number(cells[0]) + i));
    const isLabelName =
      name !== undefined &&
      (/^(?:|unnamed0|index|row|seed)$/.test(normalizeName(name)) ||
        name === '...1' ||
        (findColumn([name], 'id') ?? findColumn([name], 'permutation')) !== undefined);
    return isCounting || isLabelName || this.isText(0);
  }

  get textColumns(): number[] {
    return this.searched.filter((column) => this.isText(column));
  }

  /** The columns that could hold observed values. */
  get numberColumns(): number[] {
    const { id, sampleSize } = this.roles({});
    const hasNumber = (column: number): boolean =>
      this.sample(column).some((cell) => !Number.isNaN(this.table.number(cell) ?? NaN));
    return this.searched.filter(
      (column) =>
        column !== id &&
        column !== sampleSize &&
        (column > 0 || !this.startsWithLabels) &&
        !this.isText(column) &&
        hasNumber(column) &&
        !isPValueColumn(this.nameOf(column)),
    );
  }

  /** Those of them that are not plainly counts, positions or settings. */
  get statisticColumns(): number[] {
    return this.numberColumns.filter((column) => !isBookkeeping(this.nameOf(column)));
  }

  /** The columns whose names suggest observed values most strongly. */
  get namedObserved(): { rank: number; columns: number[] } {
    const ranks = this.names.map((name, i) => {
      const rank = observedRank(name);
      return rank < 3 && rank > 0 && this.isText(this.searched[i]) ? 0 : rank;
    });
    const rank = Math.max(0, ...ranks);
    return { rank, columns: rank === 0 ? [] : this.searched.filter((_, i) => ranks[i] === rank) };
  }

  /** Takes the user's choice, else the only candidate, and asks if there are several. */
  pickObserved(candidates: readonly number[], chosen: string | undefined): number {
    const found = chosen === undefined ? undefined : this.find(chosen);
    if (found !== undefined) return found;
    if (chosen !== undefined)
      throw new InputError(`${this.table.name} has no column named “${chosen}” for the observed values.`);
    if (candidates.length === 1) return candidates[0];
    const names = [...new Set([...candidates, ...this.statisticColumns])].map((column) => this.nameOf(column));
    throw askForName(this.table, 'observedName', 'Which column holds the observed statistics?', names);
  }

  find(name: string): number | undefined {
    const exact = this.names.indexOf(name);
    return this.searched[exact >= 0 ? exact : this.names.map(normalizeName).indexOf(normalizeName(name))];
  }

  roles({ pColumn }: ReadOptions): Roles {
    const at = (index: number | undefined): number | undefined =>
      index === undefined ? undefined : this.searched[index];
    const [sampleSize, alternative, effect] = (['sampleSize', 'alternative', 'effect'] as const).map((role) =>
      at(findColumn(this.names, role)),
    );
    const p = at(pickPColumn(this.names, pColumn));
    if (p === undefined && pColumn !== undefined)
      throw new InputError(`${this.table.name} has no column named “${pColumn}”.`);
    // A column such as `tail` may well mean something else.
    const isAlternative =
      alternative !== undefined &&
      (normalizeName(this.nameOf(alternative)) === 'alternative' || this.sample(alternative).some(parseAlternative));
    return {
      id: this.findId([alternative, p]),
      sampleSize,
      alternative: isAlternative ? alternative : undefined,
      p,
      effect,
    };
  }

  private findId(taken: readonly (number | undefined)[]): number | undefined {
    const isDistinct = (column: number): boolean => new Set(this.sample(column)).size > this.cells.length / 2;
    const named = this.searched[findColumn(this.names, 'id') ?? -1] as number | undefined;
    const texts = this.textColumns.filter((column) => !taken.includes(column) && observedRank(this.nameOf(column)) < 3);
    // A column named `test` may give the kind of test instead.
    const candidates = [...(named === undefined ? [] : [named]), ...texts];
    return candidates.find(isDistinct) ?? named ?? (this.startsWithLabels ? 0 : texts.at(0));
  }

  private sample(column: number): string[] {
    const at = this.searched.indexOf(column);
    return this.cells.map((row) => row[at] ?? '');
  }
}
