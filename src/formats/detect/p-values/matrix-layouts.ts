import type { Input } from '../../decode/input';
import type { Row, Table } from '../../decode/table';
import { normalizeName } from '../../vocabulary/names';
import type { PLayout } from './p-layout';
import { UNKNOWN_TOOL } from './profiles/other';
import { CELLPHONEDB, cellPhoneDbNull, type Interaction, ligrecNull, SQUIDPY_LIGREC } from './profiles/single-cell';

/** CellPhoneDB's other files have the very same header. */
const NOT_P_VALUES = /means|deconvoluted|interaction_scores|relevant_interactions/i;

const isCellPhoneDbHeader = (header: readonly string[]): boolean =>
  header.some((name) => name.includes('|')) && header.some((name) => normalizeName(name) === 'interactingpair');

/** Pairs that are not expressed have a p-value of 1, and a mean of 0. */
function holdsPValues(table: Table, columns: readonly number[]): boolean {
  if (/p_?val/i.test(table.name)) return true;
  const values = table.sample.flatMap((cells) => columns.map((column) => table.number(cells[column]) ?? NaN));
  return !NOT_P_VALUES.test(table.name) && 10 * values.filter((value) => value === 1).length > values.length;
}

const MOST_IN_SNIPPET = 10;

/** The first cells that hold a 0. A complex has no gene name, or squidpy joins its genes with underscores. */
function zeroCells(
  { table, header, pColumns, firstRow, endRow }: PLayout,
  namesOf: (row: Row, index: number) => readonly [pair: string, firstGene: string, secondGene: string],
): Interaction[] {
  const cells: Interaction[] = [];
  table.forEachRow(firstRow, endRow, (row, index) => {
    for (const column of cells.length < MOST_IN_SNIPPET ? pColumns : []) {
      if (row.number(column) !== 0) continue;
      const [[pair, ...genes], types] = [namesOf(row, index), header[column].split('|')];
      if (types.length === 2 && genes.every((gene) => /^[^_]+$/.test(gene)))
        cells.push([pair, ...genes, types[0], types[1]]);
    }
  });
  return cells.slice(0, MOST_IN_SNIPPET);
}

function cellPhoneDb(table: Table, header: readonly string[]): PLayout | undefined {
  const pColumns = header.flatMap((name, column) => (name.includes('|') ? [column] : []));
  if (!holdsPValues(table, pColumns)) return undefined;
  const keys = header.map(normalizeName);
  const [pair, id] = [keys.indexOf('interactingpair'), keys.indexOf('idcpinteraction')];
  const pairs = table.cells(0, table.rowCount, [pair]).map(([name]) => name);
  const seen = new Set<string>();
  const repeated = new Set(pairs.filter((name) => seen.has(name) || !seen.add(name)));
  const namePair = (row: Row, index: number): string =>
    `${pairs[index]}${repeated.has(pairs[index]) ? ` (${row.text(id) || index + 1})` : ''}`;
  const gene = (row: Row, key: string): string => (keys.includes(key) ? row.text(keys.indexOf(key)) : '');
  const layout: PLayout = {
    table,
    header,
    pColumns,
    profile: CELLPHONEDB,
    firstRow: 0,
    endRow: table.rowCount,
    nameCell: (row, column, index) => `${namePair(row, index)}: ${header[column]}`,
    notes: ['Each cell is one test. CellPhoneDB also writes 1 for a pair that is not expressed.'],
    snippets: () => [
      cellPhoneDbNull(
        zeroCells(layout, (row, index) => [namePair(row, index), gene(row, 'genea'), gene(row, 'geneb')]),
      ),
    ],
  };
  return layout;
}

/** pandas writes a line for each level of the column names, and one for the names of the row levels. */
function squidpyLigrec(table: Table, head: string): PLayout | undefined {
  const separator = /^cluster_1([,;\t])/.exec(head)?.[1];
  if (!separator || NOT_P_VALUES.test(table.name)) return undefined;
  const cellPattern = new RegExp(`(?<=^|${separator})(?:"((?:[^"]|"")*)"|([^${separator}]*))`, 'g');
  const [senders, receivers = [], levels = []] = head
    .split(/\r\n?|\n/, 3)
    .map((line) => [...line.matchAll(cellPattern)].map((match) => match[1]?.replaceAll('""', '"') ?? match[2]));
  if (receivers[0] !== 'cluster_2' || receivers.length !== senders.length || levels[0] !== 'source') return undefined;
  const header = senders.map((sender, column) =>
    column < 2 ? (levels[column] ?? '') : `${sender}|${receivers[column]}`,
  );
  const namePair = (row: Row): string => `${row.text(0)}_${row.text(1)}`;
  const layout: PLayout = {
    table,
    header,
    profile: SQUIDPY_LIGREC,
    pColumns: [...header.keys()].slice(2),
    firstRow: table.rowAtLine(3),
    endRow: table.rowCount,
    nameCell: (row, column) => `${namePair(row)}: ${header[column]}`,
    notes: ['Each cell is one test. Empty cells were not tested.'],
    snippets: () => [ligrecNull(zeroCells(layout, (row) => [namePair(row), row.text(0), row.text(1)]))],
  };
  return layout;
}

/** Tables without a column named p, in which every cell of a block is a p-value. */
export function findMatrixLayout(table: Table, input: Input): PLayout | undefined {
  if (table.header && isCellPhoneDbHeader(table.header)) return cellPhoneDb(table, table.header);
  return table.header?.[0].startsWith('cluster_') ? squidpyLigrec(table, input.text()?.head ?? '') : undefined;
}

/** Every column of numbers, once the user has said that they are p-values. */
export function plainMatrixLayouts(table: Table): PLayout[] {
  const header = table.header ?? Array.from({ length: table.width }, (_, column) => String(column + 1));
  const isNumeric = (column: number): boolean =>
    table.sample.some((cells) => Number.isFinite(table.number(cells[column])));
  const pColumns = [...header.keys()].filter((column) => header[column] !== '' && isNumeric(column));
  const nameCell: PLayout['nameCell'] = (row, column, index) =>
    `${(pColumns[0] > 0 && row.text(0)) || index + 1} × ${header[column]}`;
  const layout = {
    table,
    header,
    pColumns,
    nameCell,
    profile: UNKNOWN_TOOL,
    firstRow: 0,
    endRow: table.rowCount,
    notes: ['Each cell is one test.'],
  };
  return pColumns.length > 0 ? [layout] : [];
}
