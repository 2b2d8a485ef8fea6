import { cellProblem, inQuotes, notANumber } from '../../decode/cell-problems';

import { TextTable } from '../../decode/text/text-table';
import { InputError } from '../../errors';
import { readBytes } from '../../io/byte-source';
import { decodeText } from '../../io/encoding';
import type { DataTable } from './data-table';
import { cellsAt, isWord, placesFrom, type RawText } from './raw-file';

const MOST_CLS_BYTES = 2 ** 24;

/** GenePattern's matrix: a version, the sizes, a header and, in version 1.3, rows that describe the samples. */
export function gctTable({ input, text }: RawText): DataTable | undefined {
  const start = /^\s*"?#1\.([23])\b[^\r\n]*\s+("?\d[\d\t ,;"]*)[\r\n]/.exec(text.head);
  if (!start) return undefined;
  const [rows, columns = NaN, rowFields = 1, columnFields = 0] = (start[2].match(/\d+/g) ?? []).map(Number);
  const table = new TextTable(text, input.options.decimal, true);
  table.assertDecimalKnown();
  const sizes = /^\d+$/.test(cellsAt(table, 0)[0]) ? 0 : 1;
  const header = cellsAt(table, sizes + 1);
  const [top, left] = [sizes + 2 + columnFields, 1 + rowFields];
  const found = [table.rowCount - top, header.length - left];
  if (found[0] !== rows || found[1] !== columns) {
    throw new InputError(
      `${input.name}, line ${table.lineOf(sizes) + 1}: it announces ${rows} features and ${columns} samples, but the file has ${Math.max(0, found[0])} and ${Math.max(0, found[1])}.`,
    );
  }
  const described = table.cells(0, table.rowCount, placesFrom(0, left));
  return {
    table,
    part: '',
    margins: {
      rows: placesFrom(0, left).map((column) => ({
        name: header[column],
        cells: described.map((cells, row) => (row < top ? '' : cells[column])),
      })),
      columns: table
        .cells(sizes + 1, top, [...header.keys()])
        .map((cells) => ({ name: cells[0], cells: cells.map((cell, column) => (column < left ? '' : cell)) })),
    },
    numeric: { rows: placesFrom(top, table.rowCount), columns: placesFrom(left, header.length) },
    isNamed: { rows: true, columns: true },
    isPure: true,
  };
}

interface ClsLine {
  readonly line: number;
  readonly words: readonly string[];
  readonly isComment: boolean;
}

/** Each profile is a `#name` and its numbers. */
function numericCls(file: string, lines: readonly ClsLine[]): string[][] {
  const profiles: string[][] = [];
  for (const { line, words, isComment } of lines) {
    const column = isComment ? -1 : words.findIndex(isWord);
    if (column >= 0) throw new InputError(cellProblem({ file, line, column }, notANumber(words[column])).message);
    if (isComment) profiles.push([words.join(' ')]);
    else profiles.push((profiles.pop() ?? ['class']).concat(words));
  }
  const odd = profiles.find(({ length }) => length !== profiles[0].length);
  if (!odd) return profiles;
  throw new InputError(
    `${file}: ${inQuotes(odd[0])} has ${odd.length - 1} values, but ${inQuotes(profiles[0][0])} has ${profiles[0].length - 1}.`,
  );
}

function categoricalCls(file: string, [sizes, classes, ...rest]: readonly ClsLine[]): string[][] {
  const labels = rest.flatMap(({ words }) => words);
  const [names, used] = [classes.words, [...new Set(labels)]];
  const place = `${file}, line ${(rest.at(0) ?? classes).line + 1}`;
  const [count, classCount] = sizes.words.map(Number);
  if (labels.length !== count)
    throw new InputError(`${place}: there are ${labels.length} labels, but line ${sizes.line + 1} announces ${count}.`);
  if (used.length > classCount)
    throw new InputError(
      `${place}: there are ${used.length} classes, but line ${sizes.line + 1} announces ${classCount}.`,
    );
  const isCounted = used.every((label) => /^\d+$/.test(label) && Number(label) < names.length);
  const isNamed = used.some((label) => names.includes(label)) || names.length !== classCount;
  // Numbers count the names from 0. Any other symbols take the names in their order of appearance.
  const nameOf = (label: string): string => names[isCounted ? Number(label) : used.indexOf(label)];
  return [['class', ...(isNamed ? labels : labels.map(nameOf))]];
}

/** GenePattern's labels, as columns with their names first. They are in the order of the data's samples. */
export function clsColumns({ input, text }: RawText): string[][] | undefined {
  const isNumeric = /^\s*#\s*numeric\b/i.test(text.head);
  if (!isNumeric && !/^\s*\d+[\t ,;]+\d+[\t ,;]+1[\s,;]*[\r\n]"?#/.test(text.head)) return undefined;
  const lines = decodeText(readBytes(text.source, text.start, MOST_CLS_BYTES))
    .split(/\r\n?|\n/)
    .map((content, line) => ({
      line,
      words: content.replace(/^\s*"?#/, '').match(isNumeric ? /[^\s;"]+/g : /[^\s,;"]+/g) ?? [],
      isComment: /^\s*"?#/.test(content),
    }))
    .filter(({ words, isComment }) => words.length > 0 || isComment);
  return isNumeric ? numericCls(input.name, lines.slice(1)) : categoricalCls(input.name, lines);
}
