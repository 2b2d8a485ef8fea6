import { AmbiguityError, type Question } from '../errors';
import type { Matrix } from './halves';

const PREVIEW_LINES = 3;
const PREVIEW_CELLS = 5;

/** Asks which of several named columns is meant. */
export function askForName(
  fileName: string,
  option: Question['option'],
  prompt: string,
  names: readonly string[],
  preview: string,
): AmbiguityError {
  return new AmbiguityError(fileName, {
    option,
    prompt,
    choices: names.slice(0, 50).map((value) => ({ value, label: value })),
    preview,
  });
}

export function previewOf(matrix: Matrix): string {
  const axis = matrix.testsIn ?? 'rows';
  const [count, names] = axis === 'rows' ? [matrix.rows, matrix.rowNames] : [matrix.columns, matrix.columnNames];
  const lines = [`${matrix.rows} rows × ${matrix.columns} columns`];
  matrix.lanes(axis).read(0, Math.min(count, PREVIEW_LINES), (values, index) => {
    const cells = Array.from(values.subarray(0, PREVIEW_CELLS), (value) => String(Number(value.toPrecision(4))));
    const name = names?.[index].slice(0, 14) || `${axis === 'rows' ? 'row' : 'column'} ${index + 1}`;
    lines.push(`${name}:  ${cells.join('  ')}${values.length > PREVIEW_CELLS ? '  …' : ''}`);
  });
  return lines.join('\n');
}

export function askLayout(matrix: Matrix): AmbiguityError {
  return new AmbiguityError(matrix.file, {
    option: 'layout',
    prompt: `Is each row or each column of this ${matrix.rows} × ${matrix.columns} matrix a test?`,
    choices: [
      { value: 'columns', label: 'A column a test', detail: `${matrix.columns} tests with ${matrix.rows} values each` },
      { value: 'rows', label: 'A row a test', detail: `${matrix.rows} tests with ${matrix.columns} values each` },
    ],
    preview: previewOf(matrix),
  });
}
