import type { TableColumn } from '../../src/present/overview/columns';
import type { TableView } from '../../src/present/overview/table-order';
import { el, fill } from '../shared/dom';
import { attempt, copyRows, recall, remember, runOnTests } from './context';
import { RowSource } from './row-source';
import { lastTopRow, ROW_HEIGHT, rowsPerPixel, scrollHeight, topRowShowing } from './scroll-geometry';
import { Selection } from './selection';
import { blankRow, columnTracks, headerCell, markSort, paintRow, rowId } from './table-rows';

/** Draws only the rows on screen, so that its cost does not grow with the number of tests. */
export class OverviewTable {
  readonly selection = new Selection(() => this.draw());
  private readonly source = new RowSource(() => this.draw());
  private readonly header = el('div', { role: 'row', class: 'row head', 'aria-rowindex': 1 });
  private readonly rows = el('div', { role: 'rowgroup', class: 'rows' });
  private readonly track = el('div', { role: 'presentation', class: 'track' }, this.rows);
  readonly element = el(
    'div',
    { role: 'grid', class: 'grid', tabindex: 0, 'aria-label': 'Tests', 'aria-multiselectable': 'true' },
    this.header,
    this.track,
  );
  private columns: readonly TableColumn[] = [];
  private topRow = recall().topRow;
  /** Where the scroll bar was last put, to tell the user's scrolling from its echo. */
  private placedAt = 0;

  constructor(private readonly onDrawn: (shown: number, selection: ReadonlySet<number>) => void) {
    this.element.addEventListener('scroll', () => this.followScrollBar());
    this.element.addEventListener('keydown', (event) => this.onKey(event));
    this.rows.addEventListener('click', (event) => this.onClick(event));
    this.rows.addEventListener('dblclick', () => this.open());
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  setColumns(columns: readonly TableColumn[]): void {
    this.element.style.setProperty('--columns', columnTracks(columns));
    const headings = (list: readonly TableColumn[]): string => list.map(({ title, hint }) => title + hint).join();
    if (headings(columns) === headings(this.columns)) return;
    this.columns = columns;
    fill(
      this.header,
      ...columns.map((column) =>
        headerCell(
          column,
          () => recall().view,
          (change) => this.changeView(change),
        ),
      ),
    );
    fill(this.rows);
  }

  changeView(change: Partial<TableView>): void {
    this.topRow = 0;
    remember({ view: { ...recall().view, ...change }, topRow: 0 });
    this.refresh();
  }

  refresh(): void {
    this.source.refresh();
    attempt(this.selection.locate());
  }

  /** Forgets rows that are no longer true. */
  clear(): void {
    this.source.clear();
    fill(this.rows);
  }

  async revealSelection(): Promise<void> {
    await this.selection.locate();
    if (this.selection.cursor >= 0) this.reveal(this.selection.cursor);
  }

  private get viewport(): number {
    return Math.max(ROW_HEIGHT, this.element.clientHeight - this.header.offsetHeight);
  }

  private reveal(position: number): void {
    this.scrollTo(topRowShowing(position, this.topRow, this.viewport));
  }

  private scrollTo(topRow: number): void {
    this.topRow = topRow;
    remember({ topRow });
    this.draw();
  }

  private followScrollBar(): void {
    const { scrollTop, clientHeight } = this.element;
    if (scrollTop === this.placedAt || clientHeight === 0 || this.source.total === undefined) return;
    this.placedAt = scrollTop;
    this.scrollTo(scrollTop * rowsPerPixel(this.source.total, this.viewport));
  }

  private placeScrollBar(total: number): void {
    this.track.style.height = `${scrollHeight(total)}px`;
    this.topRow = Math.min(this.topRow, lastTopRow(total, this.viewport));
    const scrollTop = this.topRow / rowsPerPixel(total, this.viewport);
    // Setting it without need would stop a smooth scroll.
    if (Math.abs(this.element.scrollTop - scrollTop) >= 1) this.element.scrollTop = scrollTop;
    this.placedAt = this.element.scrollTop;
  }

  private draw(): void {
    const { columns, selection, source } = this;
    const { total } = source;
    const visible = Math.ceil(this.viewport / ROW_HEIGHT) + 1;
    if (total === undefined || this.element.clientHeight === 0)
      return source.want(Math.floor(this.topRow), Math.floor(this.topRow) + visible);
    this.placeScrollBar(total);
    const first = Math.floor(this.topRow);
    const count = Math.min(visible, total - first);
    while (this.rows.childElementCount > count) this.rows.lastElementChild?.remove();
    while (this.rows.childElementCount < count) this.rows.append(blankRow(columns));
    [...this.rows.children].forEach((element, slot) => {
      const row = source.at(first + slot);
      paintRow(element, columns, first + slot, row);
      element.setAttribute('aria-selected', String(row !== undefined && selection.indices.has(row.index)));
      element.classList.toggle('cursor', first + slot === selection.cursor);
    });
    this.rows.style.transform = `translateY(${Math.round((first - this.topRow) * ROW_HEIGHT)}px)`;
    columns.forEach((column, at) => markSort(this.header.children[at], column, recall().view));
    this.element.setAttribute('aria-rowcount', String(total + 1));
    if (selection.cursor >= first && selection.cursor < first + count)
      this.element.setAttribute('aria-activedescendant', rowId(selection.cursor));
    else this.element.removeAttribute('aria-activedescendant');
    source.want(first, first + count);
    this.onDrawn(total, selection.indices);
  }

  private open(): void {
    const [first] = this.selection.indices;
    const index = this.source.at(this.selection.cursor)?.index ?? first;
    if (index !== undefined) runOnTests('showTest', [index]);
  }

  private onClick({ target, shiftKey, ctrlKey, metaKey }: MouseEvent): void {
    const slot = [...this.rows.children].findIndex((row) => target instanceof Node && row.contains(target));
    if (slot < 0) return;
    const position = Math.floor(this.topRow) + slot;
    this.selection.pick(
      position,
      this.source.at(position)?.index,
      shiftKey ? 'extend' : ctrlKey || metaKey ? 'toggle' : 'only',
    );
  }

  private destination(key: string): number | undefined {
    const { cursor } = this.selection;
    const page = Math.max(1, Math.floor(this.viewport / ROW_HEIGHT) - 1);
    const last = (this.source.total ?? 0) - 1;
    const steps: Readonly<Record<string, number>> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -page,
      PageDown: page,
      Home: -Infinity,
      End: Infinity,
    };
    return key in steps && last >= 0 ? Math.max(0, Math.min(last, cursor + steps[key])) : undefined;
  }

  private onKey(event: KeyboardEvent): void {
    const { selection, source } = this;
    const command = event.ctrlKey || event.metaKey;
    // Ctrl with Page Up or Down changes the editor tab.
    if (event.target !== this.element || event.altKey || (command && event.key.startsWith('Page'))) return;
    const position = this.destination(event.key);
    if (position !== undefined) {
      if (command && !event.shiftKey) selection.move(position, source.at(position)?.index);
      else selection.pick(position, source.at(position)?.index, event.shiftKey ? 'extend' : 'only');
      this.reveal(position);
    } else if (event.key === 'Enter') this.open();
    else if (event.key === ' ' && selection.cursor >= 0)
      selection.pick(selection.cursor, source.at(selection.cursor)?.index, 'toggle');
    else if (event.key === 'Escape') selection.choose([]);
    else if (command && event.key.toLowerCase() === 'a') selection.all();
    else if (command && event.key.toLowerCase() === 'c') copyRows(selection.indices);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
