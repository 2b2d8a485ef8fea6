import type { Analysis, TestResult } from '../../study/results/types';
import { keepingLast, oncePer } from '../keeping-last';
import { type StudySummary, summarize } from '../summary/summary';
import type { ColumnKey } from './columns';
import { filterBit, type FilterName } from './filters';
import { type Snapshot, snapshotOf } from './snapshot';
import { toRow } from './test-row';

/** What the user asked of the table. A test must pass every filter. */
export interface TableView {
  readonly sort: ColumnKey | 'file';
  readonly descending: boolean;
  readonly search: string;
  readonly filters: readonly FilterName[];
}

const GRADE_RANKS = { resolved: 0, safe: 1, fragile: 2 } as const;

/** Pads numbers, so that gene2 comes before gene10. A collator does that too, but takes ten times as long. */
const naturalKey = (text: string): string => text.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(16, '0'));

const SORT_KEYS: Readonly<
  Record<Exclude<ColumnKey, 'p' | 'id'>, (test: TestResult, summary: StudySummary) => number | string>
> = {
  source: (test) => naturalKey(test.file ?? ''),
  observed: (test) => test.observed,
  reported: (test) => test.reported?.value ?? NaN,
  empirical: (test) => test.logPEmpirical,
  adjusted: (test) => test.logPAdjusted,
  upper: (test) => test.logPUpper,
  call: (test) => (test.significant ? GRADE_RANKS[test.grade ?? 'safe'] : NaN),
  how: (test, summary) => toRow(test, summary).how,
};

/** Tests without a value come last in either direction, and ties keep the file's order. */
function sortBy(indices: Int32Array, keys: ArrayLike<number | string>, descending: boolean): Int32Array {
  const direction = descending ? -1 : 1;
  const known = Array.from(indices.filter((index) => !Number.isNaN(keys[index])));
  known.sort((a, b) => (keys[a] < keys[b] ? -direction : keys[a] > keys[b] ? direction : 0));
  const order = new Int32Array(indices.length);
  order.set(known);
  order.set(
    indices.filter((index) => Number.isNaN(keys[index])),
    known.length,
  );
  return order;
}

const keptSorted = keepingLast<Snapshot, Int32Array>();
const keptShown = keepingLast<Snapshot, Int32Array>();

export const orderByP = oncePer(({ indices, logP }: Snapshot) => sortBy(indices, logP, false));

function sortTests(analysis: Analysis, snapshot: Snapshot, { sort, descending }: TableView): Int32Array {
  if (sort === 'file') return snapshot.indices;
  if (sort === 'p') return descending ? sortBy(snapshot.indices, snapshot.logP, true) : orderByP(snapshot);
  if (sort === 'id') return sortBy(snapshot.indices, snapshot.ids.map(naturalKey), descending);
  const keys = snapshot.ids.map((_, index) =>
    analysis.has(index) ? SORT_KEYS[sort](analysis.result(index), summarize(analysis)) : NaN,
  );
  return sortBy(snapshot.indices, keys, descending);
}

export type Narrowing = Pick<TableView, 'search' | 'filters'>;

/** Whether a test passes the search and every filter. */
export function matcher({ ids, flags }: Snapshot, { search, filters }: Narrowing): (index: number) => boolean {
  const wanted = filters.reduce((bits, name) => bits | filterBit(name), 0);
  const text = search.trim().toLowerCase();
  const found = text === '' ? undefined : ids.map((id) => id.toLowerCase().includes(text));
  return (index) => (flags[index] & wanted) === wanted && (found?.[index] ?? true);
}

/** All tests as the view sorts them, whatever its search and filters. */
export function sortedTests(analysis: Analysis, view: TableView): Int32Array {
  const snapshot = snapshotOf(analysis);
  return keptSorted(snapshot, `${view.sort} ${view.descending}`, () => sortTests(analysis, snapshot, view));
}

/** The indices of the tests that the table shows, from its first row to its last. */
export function tableOrder(analysis: Analysis, view: TableView): Int32Array {
  const snapshot = snapshotOf(analysis);
  return keptShown(snapshot, JSON.stringify(view), () => sortedTests(analysis, view).filter(matcher(snapshot, view)));
}
