import type { ReadOptions } from '../../dataset';
import type { ByteSource } from '../../io/byte-source';
import { observedRank } from '../../vocabulary/names';
import { commonest } from '../find-header';
import { GROUPED, parseNumber } from '../numbers';
import { ByteWindow } from './byte-window';
import { BAR, COMMA, LINE_FEED, SEMICOLON, SPACE, TAB } from './bytes';
import { Cursor, type Dialect } from './cursor';
import type { LineIndex } from './line-index';

/** In order of preference, since cells that a tab separates often hold the later ones. */
const SEPARATORS = [TAB, SEMICOLON, COMMA, BAR, SPACE];
const PREFIX_BYTES = 4096;
const MOST_CELLS = 48;
const EITHER_NUMBER = /^[<\s]*[-+−]?(?:\d+(?:[.,]\d+)*\.?|[.,]\d+)(?:e[-+]?\d+)?$/i;
const DECIMAL = {
  point: /^[<\s]*[-+−]?\d*\.\d+(?:e[-+]?\d+)?$/i,
  comma: /^[<\s]*[-+−]?\d*,\d+(?:e[-+]?\d+)?$/i,
} as const;

export interface Sniffed {
  readonly dialect: Dialect;
  /** A cell such as `1,234` that reads as two different numbers, where no other cell decides. */
  readonly doubtful?: string;
}

interface Split {
  readonly separator: number;
  readonly lines: readonly string[][];
  readonly numbers: number;
  /** The share of lines that have the usual number of cells. */
  readonly agreement: number;
  /** Cells that hold several numbers which this separator failed to part. */
  readonly glued: number;
}

const isGlued = (cell: string): boolean =>
  cell.split(/[\s;|,]+/, 8).filter((part) => EITHER_NUMBER.test(part)).length > 1;

const namesObserved = (cells: readonly string[]): boolean =>
  cells.length > 1 && !cells.some((cell) => EITHER_NUMBER.test(cell)) && cells.some((cell) => observedRank(cell) === 3);

function split(source: ByteSource, index: LineIndex, sample: readonly number[], separator: number): Split {
  const cursor = new Cursor(new ByteWindow(source), { separator, decimal: 'point', grouped: false });
  const counts: number[] = [];
  const lines = sample.map((row) => {
    const cut = index.lengths[row] > PREFIX_BYTES;
    cursor.open(index.starts[row], Math.min(index.lengths[row], PREFIX_BYTES), PREFIX_BYTES);
    const cells: string[] = [];
    while (cells.length < MOST_CELLS && cursor.next()) if (!cut || !cursor.done) cells.push(cursor.text());
    counts.push(Math.max(1, cells.length));
    return cells;
  });
  const parted = lines.filter((cells) => cells.length > 1).flat();
  const words = parted.filter((cell) => !EITHER_NUMBER.test(cell));
  const usual = commonest(counts.filter((count) => count > 1));
  const agreement =
    counts.filter((count, i) => count === usual || (i === 0 && count + 1 === usual && count > 1)).length /
    counts.length;
  return { separator, lines, numbers: parted.length - words.length, agreement, glued: words.filter(isGlued).length };
}

function pickSplit(splits: readonly Split[], single: () => Split): Split {
  const numeric = splits.filter(({ numbers }) => numbers > 0);
  // A tab is hardly ever part of a cell, while lists of numbers are.
  const clean = numeric.filter(
    ({ separator, numbers, glued }) => glued < numbers || (separator === TAB && glued === numbers),
  );
  const headed = numeric.filter(({ separator, lines }) => separator !== SPACE && lines.some(namesObserved));
  const candidates = [headed, clean, numeric, splits].find((list) => list.length > 0) ?? splits;
  const best = Math.max(...candidates.map(({ agreement }) => agreement));
  const picked = candidates.find(({ agreement }) => agreement > 0 && agreement >= 0.6 * best);
  if (picked && picked.agreement > 0.5) return picked;
  const whole = single();
  return picked && picked.numbers > whole.lines.filter(([cell]) => EITHER_NUMBER.test(cell)).length ? picked : whole;
}

/** The user's answer covers a pair of files, so it counts only where a file does not show its own mark. */
function sniffNumbers({ separator, lines }: Split, chosen: ReadOptions['decimal']): Sniffed {
  const cells = lines.flat().filter((cell) => EITHER_NUMBER.test(cell));
  const points = cells.filter((cell) => DECIMAL.point.test(cell)).length;
  const withComma = cells.filter((cell) => DECIMAL.comma.test(cell));
  const unclear = withComma.filter((cell) => GROUPED.point.test(cell));
  const showsGroups = (mark: 'point' | 'comma'): boolean =>
    cells.some((cell) => GROUPED[mark].test(cell) && /[.,].*[.,]/.test(cell));
  const style = (decimal: 'point' | 'comma'): Dialect =>
    // Among decimal commas, 1.234 is more likely a slip than a thousand.
    ({ separator, decimal, grouped: showsGroups(decimal) || (decimal === 'point' && unclear.length > 0) });
  if (showsGroups('point') && !showsGroups('comma')) return { dialect: style('point') };
  if (withComma.length > points && (withComma.length > unclear.length || showsGroups('comma')))
    return { dialect: style('comma') };
  if (points > 0 && points >= withComma.length) return { dialect: style('point') };
  if (chosen || unclear.length === 0) return { dialect: style(chosen ?? (showsGroups('comma') ? 'comma' : 'point')) };
  return separator === SEMICOLON ? { dialect: style('comma') } : { dialect: style('point'), doubtful: unclear[0] };
}

/** One column of decimal commas also splits into two columns of whole numbers. */
function sniffLoneCommas(whole: Split, chosen: ReadOptions['decimal']): Sniffed | undefined {
  const [first, ...rest] = whole.lines.map(([cell]) => cell ?? '');
  const isValue = (cell: string): boolean => parseNumber(cell, { decimal: 'comma', grouped: false }) !== undefined;
  if (chosen === 'point' || !rest.every(isValue) || (first.includes(',') && !isValue(first))) return undefined;
  const values = [first, ...rest].filter(isValue);
  const counting =
    values.length > 2 && values.slice(0, 3).every((cell, i) => parseInt(cell) === parseInt(values[0]) + i);
  const sure = chosen === 'comma' || values.some((cell) => /^-0,|,0\d/.test(cell) || /^-?\d+$/.test(cell));
  if (!sure && counting) return undefined;
  return {
    dialect: { separator: LINE_FEED, decimal: 'comma', grouped: false },
    doubtful: sure ? undefined : values.at(-1),
  };
}

/** `sample` lists the rows to judge by. */
export function sniffDialect(
  source: ByteSource,
  index: LineIndex,
  sample: readonly number[],
  chosen: ReadOptions['decimal'],
): Sniffed {
  const whole = split(source, index, sample, LINE_FEED);
  const isCut = sample.some((row) => index.lengths[row] > PREFIX_BYTES);
  const mayOccur = (separator: number): boolean =>
    isCut ||
    whole.lines.some(
      ([line]) => line.includes(String.fromCharCode(separator)) || (separator === SPACE && line.includes('\t')),
    );
  const picked = pickSplit(
    SEPARATORS.filter(mayOccur).map((separator) => split(source, index, sample, separator)),
    () => whole,
  );
  return (
    (picked.separator === COMMA && !isCut ? sniffLoneCommas(whole, chosen) : undefined) ?? sniffNumbers(picked, chosen)
  );
}
