import type { CommandIn } from '../../src/commands';
import type { TableView } from '../../src/present/overview/table-order';
import { oneAtATime } from '../../src/protocol/one-at-a-time';
import type { OverviewProtocol } from '../../src/protocol/overview';
import { el } from '../shared/dom';
import { connectToHost } from '../shared/host';

export type PlotSet = 'plots' | 'moments';

/** What survives hiding the tab and reloading the window. */
interface Memory {
  readonly view: TableView;
  /** How far the table is scrolled, in rows. */
  readonly topRow: number;
  readonly selection: readonly number[];
  readonly plotSet: PlotSet | 'none';
}

const FRESH: Memory = {
  view: { sort: 'p', descending: false, search: '', filters: [] },
  topRow: 0,
  selection: [],
  plotSet: 'plots',
};

export const host = connectToHost<OverviewProtocol, Memory>();

let memory: Memory = { ...FRESH, ...host.recall() };

export const recall = (): Memory => memory;

export function remember(change: Partial<Memory>): void {
  memory = { ...memory, ...change };
  host.remember(memory);
}

/** Where a request that failed says so, until the results next change. */
export const problemNote = el('p', { class: 'note error', role: 'alert', hidden: true });

function showProblem({ message }: Error): void {
  problemNote.textContent = message;
  problemNote.hidden = false;
}

export const attempt = (work: Promise<unknown>): void => void work.catch(showProblem);

export const runOnFile = (command: CommandIn<'overview'>): void => attempt(host.request('runOnFile', command));

export const runOnTests = (command: CommandIn<'overview'>, indices: Iterable<number>): void =>
  attempt(host.request('runOnTests', { command, indices: [...indices] }));

export function copyRows(indices: ReadonlySet<number>): void {
  if (indices.size > 0) attempt(host.request('copy', { view: memory.view, indices: [...indices] }));
}

export const coalesce = (work: () => Promise<void>): (() => void) => oneAtATime(work, showProblem);
