import type { TableColumn } from '../../src/present/overview/columns';
import type { TableView } from '../../src/present/overview/table-order';
import type { TestRow } from '../../src/present/overview/test-row';
import { el } from '../shared/dom';

const cellClass = ({ key, numeric }: TableColumn): string => `cell ${key}${numeric ? ' number' : ''}`;

/** A longer name is cut, and shown whole on hover. */
const LONGEST_TEXT = 44;

function columnTrack({ key, numeric, length }: TableColumn): string {
  // Names are often in capitals, and running text is narrower than digits.
  const width = Math.min(LONGEST_TEXT, length) * (key === 'id' ? 1.1 : numeric ? 0.95 : key === 'call' ? 0.75 : 0.8);
  return `minmax(calc(${width}ch + ${key === 'call' ? 48 : numeric ? 21 : 20}px), ${numeric || key === 'call' ? 1 : 3}fr)`;
}

export const columnTracks = (columns: readonly TableColumn[]): string => columns.map(columnTrack).join(' ');

/** A click sorts ascending, then descending, then goes back to the file's order. */
function nextSort({ sort, descending }: TableView, { key }: TableColumn): Pick<TableView, 'sort' | 'descending'> {
  if (sort !== key) return { sort: key, descending: false };
  return descending ? { sort: 'file', descending: false } : { sort, descending: true };
}

export function headerCell(
  column: TableColumn,
  view: () => TableView,
  onSort: (change: Partial<TableView>) => void,
): HTMLElement {
  const button = el('button', { type: 'button', title: column.hint }, column.title);
  button.addEventListener('click', () => onSort(nextSort(view(), column)));
  return el('div', { role: 'columnheader', class: cellClass(column) }, button);
}

export function markSort(cell: Element, { key }: TableColumn, { sort, descending }: TableView): void {
  cell.setAttribute('aria-sort', sort !== key ? 'none' : descending ? 'descending' : 'ascending');
}

export const blankRow = (columns: readonly TableColumn[]): HTMLElement =>
  el(
    'div',
    { role: 'row', class: 'row' },
    ...columns.map((column) => el('div', { role: 'gridcell', class: cellClass(column) })),
  );

export const rowId = (position: number): string => `row-${position}`;

/** Rows are reused while scrolling. One whose test has not arrived yet stays blank. */
export function paintRow(
  element: Element,
  columns: readonly TableColumn[],
  position: number,
  row: TestRow | undefined,
): void {
  element.id = rowId(position);
  element.setAttribute('aria-rowindex', String(position + 2));
  element.setAttribute('data-call', row?.grade ?? (row?.significant ? 'significant' : ''));
  element.classList.toggle('significant', row?.significant ?? false);
  element.classList.toggle('by-bound', row?.lead === 'upper');
  element.classList.toggle('refitted', row?.refitted ?? false);
  element.classList.toggle('doubtful', row?.doubtful ?? false);
  columns.forEach(({ key, numeric }, at) => {
    const [cell, text] = [element.children[at], row?.[key] ?? ''];
    if (cell.textContent === text) return;
    cell.textContent = text;
    if (!numeric) cell.setAttribute('title', text);
  });
}
