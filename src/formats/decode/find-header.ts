import { findColumn, isNullName, observedRank } from '../vocabulary/names';
import { isPValueColumn } from '../vocabulary/p-names';
import { type NumberStyle, parseLimit, parseNumber } from './numbers';

/** How many cells of each row the search for the header looks at.*/
export const HEADER_SEARCH_CELLS = 64;
const MOST_NOTES = 10;
const INTEGER = /^\d+$/;

/** A row's first cells and its size. */
export interface LineCells {
  readonly cells: readonly string[];
  readonly count: number;
  /** The count without empty cells at the end. */
  readonly filled: number;
}

interface Line extends LineCells {
  readonly kinds: readonly ('number' | 'missing' | 'empty' | 'word')[];
}

export interface Frame {
  readonly width: number;
  /** The first row of data. */
  readonly first: number;
  readonly headerRow?: number;
  /** 1 for R's short header, which leaves the row names' column out. */
  readonly headerShift: number;
  readonly isOpenEnded?: boolean;
}

function describeLine({ cells, count, filled }: LineCells, style: NumberStyle): Line {
  const parse = (cell: string): number | undefined => parseNumber(cell, style);
  const kinds = cells.map((cell) => {
    const value = parse(cell) ?? parseLimit(cell, parse);
    if (cell === '') return 'empty';
    return value === undefined ? 'word' : Number.isNaN(value) ? 'missing' : 'number';
  });
  return { cells, kinds, count, filled };
}

const share = <T>(items: readonly T[], test: (item: T) => boolean): number =>
  items.filter(test).length / Math.max(1, items.length);

function namesKnownColumns({ cells, kinds }: Line): boolean {
  const startsWithObserved =
    observedRank(cells[0]) > 1 && (kinds[1] === 'word' || (cells.length === 2 && isNullName(cells[1])));
  const named = startsWithObserved || cells.slice(1).some((cell) => observedRank(cell) > 1);
  const hasValues = kinds.includes('number') || kinds.includes('missing');
  // `null` also spells a missing value.
  const nulls = cells.filter((cell, column) => kinds[column] === 'word' && isNullName(cell));
  const endsInNull = /^null$/i.test(cells.at(-1) ?? '') && !kinds.includes('number');
  return (named && (findColumn(cells, 'id') !== undefined || !hasValues || endsInNull)) || nulls.length > 2;
}

/** Numbers as names: pandas' 0, 1, 2, …, or numeric ids above columns of decimals. */
function hasNumericNames({ cells, kinds }: Line, body: readonly Line[]): boolean {
  const names = cells.filter((_, column) => kinds[column] === 'number');
  if (names.length === 0 || body.length === 0 || !names.every((name) => INTEGER.test(name))) return false;
  if (cells[0] === '' && body.every((line) => line.cells[0] !== '')) return true;
  if (findColumn(cells.slice(0, 1), 'id') === 0 || findColumn(cells.slice(0, 1), 'permutation') === 0) return true;
  if (cells.slice(1).some((cell) => observedRank(cell) > 1)) return true;
  const amongDecimals =
    share(
      body.flatMap((line) => line.cells.slice(1)),
      (cell) => INTEGER.test(cell),
    ) < 0.05;
  const counting = Number(names[0]) <= 1 && names.every((name, i) => Number(name) === Number(names[0]) + i);
  if (counting) return names.length > 4 || (names.length > 1 && amongDecimals);
  return amongDecimals && names.length === cells.length && names.length > 4 && new Set(names).size === names.length;
}

/** A row of units, such as `,(mm),-`, which may follow the header. */
const isUnits = ({ cells }: Line): boolean => cells.every((cell) => /^(?:|-|[([]\D*[)\]]|units?)$/i.test(cell));

const isKnownName = (name: string): boolean => observedRank(name) > 0 || isPValueColumn(name);

function pickHeader(
  lines: readonly Line[],
  width: number,
  body: readonly Line[],
): { headerRow?: number; first: number } {
  const numeric = Array.from({ length: Math.min(width, HEADER_SEARCH_CELLS) }, (_, column) => column).filter(
    (column) => share(body, ({ kinds }) => kinds[column] === 'number') >= 0.5,
  );
  const isWide = (line: Line): boolean => line.filled > width / 2 || (width === 2 && line.count === 1);
  const isData = (line: Line): boolean => {
    const cells = numeric
      .map((column) => line.kinds[column])
      .filter((kind) => kind === 'word' || kind === 'number' || kind === 'missing');
    if (observedRank(line.cells[0]) > 0 && line.kinds[1] === 'number' && line.filled === width) return true;
    return cells.length > 0 && share(cells, (kind) => kind !== 'word') > 0.5 && (isWide(line) || cells.length > 3);
  };
  const known = lines.findIndex(
    (line) => (isWide(line) || isNullName(line.cells[line.filled - 1] ?? '')) && namesKnownColumns(line),
  );
  const first = lines.findIndex(isData);
  // Above a known header, a few lines with a number are notes on the run. Full rows are data, with the header repeated below.
  const onlyNotesAbove =
    known < MOST_NOTES && (width < 5 || !lines.slice(0, known).some((line) => isData(line) && line.count === width));
  if (known >= 0 && (first < 0 || known <= first || onlyNotesAbove)) return { headerRow: known, first: known + 1 };

  const above = lines.slice(0, first < 0 ? 1 : first);
  const fits = (line: Line): boolean =>
    line.filled === width || (line.count === width - 1 && line.filled === line.count);
  const preferences = [
    (line: Line): boolean => fits(line) && !isUnits(line) && (line.cells[0] === '' || line.cells.some(isKnownName)),
    (line: Line): boolean => fits(line) && !isUnits(line) && !line.cells.some((cell) => /\d[.,]\d/.test(cell)),
    fits,
    (line: Line): boolean => isWide(line) || observedRank(line.cells[0]) > 1,
  ];
  const headerRow = preferences.map((test) => above.findLastIndex(test)).find((row) => row >= 0);
  if (headerRow !== undefined) return { headerRow, first: headerRow + 1 };
  const start = Math.max(0, first);
  return hasNumericNames(lines[start], lines.slice(start + 1))
    ? { headerRow: start, first: start + 1 }
    : { first: start };
}

/** Finds the header below any titles, among a table's first rows. */
export function findFrame(leading: readonly LineCells[], style: NumberStyle): Frame {
  const count = leading.length;
  if (count === 0) return { width: 0, first: 0, headerShift: 0 };
  const lines = leading.map((line) => describeLine(line, style));
  // Alone at the top, it names the column rather than spelling a missing value.
  if (lines[0].count === 1 && /^null$/i.test(lines[0].cells[0])) lines[0] = { ...lines[0], kinds: ['word'] };
  const numeric = lines.filter(({ kinds }) => kinds.includes('number'));
  const later = numeric.length > 0 ? numeric.slice(numeric.length >> 2) : lines;
  // Reversed, so that a last line which is cut short loses a tie.
  const usual = commonest(later.map((line) => line.count).reverse()) ?? 1;
  const body = later.filter((line) => line.count === usual);
  const filled = Math.max(
    1,
    ...[...body, ...numeric].filter((line) => line.count === usual).map((line) => line.filled),
  );
  const { headerRow, first: below } = pickHeader(lines, filled, body);
  if (headerRow === undefined) return { width: filled, first: below, headerShift: 0 };

  const first = below < count && isUnits(lines[below]) ? below + 1 : below;
  const header = lines[headerRow];
  const startsWithId =
    findColumn(header.cells.slice(0, 1), 'id') === 0 &&
    body.every(({ kinds }) => kinds[1] !== 'word' && kinds[0] === 'word');
  const isShort = header.count === usual - 1 && filled > header.filled && header.cells[0] !== '' && !startsWithId;
  if (isShort) return { width: filled, first, headerRow, headerShift: 1 };
  // A header such as `test,observed,permuted` may name only the first of the null's columns.
  const isOpenEnded = filled > 2 * header.filled && !lines.slice(first).some((line) => line.filled === header.filled);
  const width = isOpenEnded || header.count >= filled ? Math.max(filled, header.filled) : header.filled;
  return { width, first, headerRow, headerShift: 0, isOpenEnded: isOpenEnded && 2 * header.count < width };
}

export function commonest<T>(values: Iterable<T>): T | undefined {
  const counts = new Map<T, number>();
  let best: T | undefined;
  let most = 0;
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= most) [best, most] = [value, count];
  }
  return best;
}
