import { Spool } from '../binary/spool';
import type { Input } from '../layouts/reader';
import { TAB } from './bytes';
import { type Rendering, Table } from './table';

export type GridCell = string | number | boolean | null | undefined;

const CHUNK_CHARACTERS = 2 ** 18;

/** A row of the grid must stay one line, so that messages name the right row. */
function render(cell: GridCell): string {
  if (typeof cell !== 'string') return cell === null || cell === undefined ? '' : String(cell);
  return /^#|["\t\r\n]/.test(cell)
    ? `"${cell
        .replace(/[\t\r\n]+/g, ' ')
        .replaceAll('\\"', '"')
        .replaceAll('"', '""')}"`
    : cell;
}

/** Gives a sheet or a data frame the layouts of a text table. Titles and the header are rows like any other. */
export function gridTable(
  input: Pick<Input, 'name' | 'files'>,
  format: string,
  rows: Iterable<readonly GridCell[]>,
  locate?: Rendering['locate'],
): Table {
  const spool = new Spool(input.name, input.files);
  let chunk = '';
  for (const row of rows) {
    chunk += `${Array.from(row, render).join('\t')}\n`;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    spool.write(Buffer.from(chunk));
    chunk = '';
  }
  spool.write(Buffer.from(chunk));
  const text = { source: spool.finish(), start: 0, head: '', hasSpans: false };
  return new Table(text, 'point', { format, locate, dialect: { separator: TAB, decimal: 'point', grouped: false } });
}
