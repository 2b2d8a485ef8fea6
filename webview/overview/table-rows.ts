import type { TableView } from '../../src/study/overview/table-order';
import type { TableColumn, TestRow } from '../../src/study/overview/test-row';
import { el } from '../shared/dom';

const cellClass = ({ key, numeric }: TableColumn): string => `cell ${key}${numeric ? ' number' : ''}`;

/** A click sorts ascending, then descending, then goes back to the file's order. */
function nextSort({ sort, descending }: TableView, { key }: TableColumn): Pick<TableView, 'sort' | 'descending'> {
  if (sort !== key) return { sort: key, descending: false };
  return descending ? { sort: 'file', descending: false } : { sort, descending: true };
}

export function headerCell(column: TableColumn, view: () => TableView, onSort: (change: Partial<TableView>) => void): HTMLElement {
  const button = el('button', { type: 'button', title: column.hint }, column.title);
  button.addEventListener('click', () => onSort(nextSort(view(), column)));
  return el('div', { role: 'columnheader', class: cellClass(column) }, button);
}

export function markSort(cell: Element, { key }: TableColumn, { sort, descending }: TableView): void {
  cell.setAttribute('aria-sort', sort !== key ? 'none' : descending ? 'descending' : 'ascending');
}

export const blankRow = (columns: readonly TableColumn[]): HTMLElement =>
  el('div', { role: 'row', class: 'row' }, ...columns.map((column) => el('div', { role: 'gridcell', class: cellClass(column) })));

export const rowId = (position: number): string => `row-${position}`;

/** Rows are reused while scrolling. One whose test has not arrived yet stays blank. */
export function paintRow(element: Element, columns: readonly TableColumn[], position: number, row: TestRow | undefined): void {
  element.id = rowId(position);
  element.setAttribute('aria-rowindex', String(position + 2));
  element.setAttribute('data-call', row?.grade ?? (row?.significant ? 'significant' : ''));
  element.classList.toggle('significant', row?.significant ?? false);
  element.classList.toggle('refitted', row?.refitted ?? false);
  element.classList.toggle('doubtful', row?.doubtful ?? false);
  columns.forEach(({ key, numeric }, at) => {
    const [cell, text] = [element.children[at], row?.[key] ?? ''];
    if (cell.textContent === text) return;
    cell.textContent = text;
    if (!numeric) cell.setAttribute('title', text);
  });
}
