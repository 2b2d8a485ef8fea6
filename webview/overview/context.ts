import type { FileCommand, OverviewProtocol, TestCommand } from '../../src/protocol/overview';
import type { TableView } from '../../src/study/overview/table-order';
import { el } from '../shared/dom';
import { connectToHost } from '../shared/host';

/** What survives hiding the tab and reloading the window. */
interface Memory {
  readonly view: TableView;
  /** How far the table is scrolled, in rows. */
  readonly topRow: number;
  readonly selection: readonly number[];
  readonly plotsOpen: boolean;
  readonly momentsOpen: boolean;
}

const FRESH: Memory = {
  view: { sort: 'p', descending: false, search: '', filters: [] },
  topRow: 0,
  selection: [],
  plotsOpen: true,
  momentsOpen: false,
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

export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    problemNote.textContent = error instanceof Error ? error.message : String(error);
    problemNote.hidden = false;
  });
}

export const runOnFile = (command: FileCommand): void => attempt(host.request('runOnFile', command));

export const runOnTests = (command: TestCommand, indices: Iterable<number>): void =>
  attempt(host.request('runOnTests', { command, indices: [...indices] }));

/** Runs one `work` at a time. However often it is asked meanwhile, it then runs just once more. */
export function coalesce(work: () => Promise<void>): () => void {
  let running = false;
  let asked = false;
  const loop = async (): Promise<void> => {
    running = true;
    try {
      while (asked) {
        asked = false;
        await work();
      }
    } finally {
      running = false;
    }
  };
  return () => {
    asked = true;
    if (!running) attempt(loop());
  };
}
