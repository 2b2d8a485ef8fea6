import type { RowPage } from '../../src/present/overview/row-pages';
import type { TestRow } from '../../src/present/overview/test-row';
import { coalesce, host, recall } from './context';

/** Rows fetched on each side of the visible ones, so that ordinary scrolling never waits. */
const MARGIN = 120;

/** The few rows around those on screen. The others stay in the worker. */
export class RowSource {
  private page?: RowPage;
  private outdated = true;
  private wanted = { from: 0, to: 0 };

  constructor(private readonly onLoaded: () => void) {}

  /** Undefined until the first rows arrive. */
  get total(): number | undefined {
    return this.page?.total;
  }

  at(position: number): TestRow | undefined {
    return this.page?.rows[position - this.page.from];
  }

  want(from: number, to: number): void {
    this.wanted = { from, to };
    if (!this.isAhead()) this.load();
  }

  /** The present rows stay until their successors arrive, so that the table does not flicker. */
  refresh(): void {
    this.outdated = true;
    this.load();
  }

  clear(): void {
    this.page = undefined;
  }

  private isAhead(): boolean {
    if (!this.page) return true;
    const { from, rows, total } = this.page;
    return (
      from <= Math.max(0, this.wanted.from - MARGIN / 2) &&
      from + rows.length >= Math.min(total, this.wanted.to + MARGIN / 2)
    );
  }

  private readonly load = coalesce(async () => {
    if (!this.outdated && this.isAhead()) return;
    this.outdated = false;
    const { view } = recall();
    const page = await host.request('rows', {
      view,
      from: Math.max(0, this.wanted.from - MARGIN),
      to: this.wanted.to + MARGIN,
    });
    if (!page || view !== recall().view) return;
    this.page = page;
    this.onLoaded();
  });
}
