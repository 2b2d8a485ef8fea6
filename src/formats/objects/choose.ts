import type { ReadOptions } from '../dataset';
import { AmbiguityError } from '../errors';
import { type Field, labelOf, shapeOf } from './fields';
import { loadRun } from './stored-numbers';
import { type Cell, product, type Value } from './value';
import { lengthOf, textIn, vectorOf } from './vector';

const PREVIEW_CELLS = 5;
const PREVIEW_LINES = 8;

export interface Candidate {
  readonly name: string;
  readonly detail: string;
  readonly preview: string;
}

function firstCells(value: Value): readonly Cell[] {
  if (value.kind === 'numbers') return [...loadRun(value.run, Math.min(PREVIEW_CELLS, product(value.shape)))];
  if (value.kind !== 'list' || lengthOf(value) !== undefined) return vectorOf(value).cells.slice(0, PREVIEW_CELLS);
  return value.entries.length > 0 ? firstCells(value.entries[0].value) : [];
}

export const previewOf = (cells: readonly (Cell | undefined)[]): string =>
  cells
    .slice(0, PREVIEW_CELLS)
    .map((cell) => (typeof cell === 'number' ? Number(cell.toPrecision(4)) : textIn(cell).slice(0, 20)))
    .join('  ');

export function describeField(field: Field): Candidate {
  const [rows, columns] = shapeOf(field.value) ?? [0, 0];
  return {
    name: labelOf(field),
    detail: columns === 1 ? `${rows} values` : `${rows} × ${columns}`,
    preview: previewOf(firstCells(field.value)),
  };
}

/** The one candidate, or none. Where there are several, the user must say which. */
export function sole<T>(
  items: readonly T[],
  describe: (item: T) => Candidate,
  file: string,
  option: keyof ReadOptions,
  prompt: string,
): T | undefined {
  if (items.length <= 1) return items.at(0);
  const candidates = items.map(describe);
  throw new AmbiguityError(file, {
    option,
    prompt,
    choices: candidates.map(({ name, detail }) => ({ value: name, label: name, detail })),
    preview: candidates
      .slice(0, PREVIEW_LINES)
      .map(({ name, detail, preview }) => `${name} (${detail}): ${preview} …`)
      .join('\n'),
  });
}
