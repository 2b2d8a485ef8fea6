import type { Row, Table } from '../../decode/table';
import { findColumn, normalizeName } from '../../vocabulary/names';

/** Columns that tell apart the rows of one gene or variant. */
const GROUPING = /^(cluster|group|celltype|contrast|comparison|condition|tissue|trait|phenotype|model|test|name)$/;

export interface Naming {
  /** The cell above which the lens stands. */
  readonly column: number;
  /** False where the rows are merely numbered. */
  readonly isNamed: boolean;
  name(row: Row, index: number): string;
}

/** 53 bits from two multiplicative hashes, so that a million names can be compared without being kept. */
function hash(text: string): number {
  let [low, high] = [0x811c9dc5, 0x9e3779b9];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ text.charCodeAt(i), 0x85ebca6b);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function isUnique(table: Table, name: Naming['name']): boolean {
  const hashes = new Float64Array(table.rowCount);
  table.forEachRow(0, table.rowCount, (row, index) => (hashes[index] = hash(name(row, index))));
  return hashes.sort().every((value, index) => value !== hashes[index + 1]);
}

/** Names each row by its gene, variant or the like, with its cluster or group where that alone is not unique. */
export function findNaming(table: Table, header: readonly string[], preferred: readonly string[] = []): Naming {
  const keys = header.map(normalizeName);
  const worded = [...header.keys()].filter(
    (column) =>
      table.sample.filter((cells) => /^[^<≤]/.test(cells[column] ?? '') && table.number(cells[column]) === undefined)
        .length >
      table.sample.length / 2,
  );
  const [chromosome, position] = [/^(chr|chrom|chromosome)$/, /^(pos|bp|position)$/].map((pattern) =>
    keys.findIndex((key) => pattern.test(key)),
  );
  const rowNames = header[0] === '' && worded[0] === 0 ? 0 : undefined;
  const named =
    preferred.map((key) => keys.indexOf(key)).find((column) => column >= 0) ?? rowNames ?? findColumn(header, 'id');
  if (named === undefined && chromosome >= 0 && position >= 0) {
    return { column: chromosome, isNamed: true, name: (row) => `${row.text(chromosome)}:${row.text(position)}` };
  }
  const column = named ?? worded.at(0) ?? (header[0] === '' ? 0 : undefined);
  if (column === undefined) return { column: 0, isNamed: false, name: (_, index) => `row ${index + 1}` };

  const plain: Naming['name'] = (row, index) => row.text(column) || `row ${index + 1}`;
  const grouping = [...keys.keys()].filter((other) => other !== column && GROUPING.test(keys[other]));
  const qualifiers = (grouping.length > 0 ? grouping : worded.filter((other) => other !== column)).slice(0, 3);
  if (qualifiers.length === 0 || isUnique(table, plain)) return { column, isNamed: true, name: plain };
  const label = (row: Row, other: number): string =>
    worded.includes(other) ? row.text(other) : `${header[other]} ${row.text(other)}`;
  const withFirst =
    (count: number): Naming['name'] =>
    (row, index) =>
      `${qualifiers
        .slice(0, count)
        .map((other) => label(row, other))
        .join(', ')}: ${plain(row, index)}`;
  let count = 1;
  while (count < qualifiers.length && !isUnique(table, withFirst(count))) count++;
  return { column, isNamed: true, name: withFirst(count) };
}
