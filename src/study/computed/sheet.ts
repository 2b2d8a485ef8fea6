import type { Term } from '../../engine/computed/statistic';
import { inQuotes } from '../../formats/decode/cell-problems';
import type { RawData } from '../../formats/detect/raw-data/raw-data';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import { InputError } from '../../formats/errors';
import { normalizeName } from '../../formats/vocabulary/names';
import type { RawDataOptions } from './types';

/** With more groups, trying every two of them would take long. */
export const MOST_GROUPS_TO_CONTRAST = 6;
const MOST_COMBINATIONS = 16;
const COLUMNS_DESCRIBED = 2;
/** Numbers with at most so many distinct values may stand for groups, as batches 1 to 4 do. */
const MOST_NUMBERED_GROUPS = 12;
/** Of the samples. With more distinct cells, most would be alone in their group. */
const MOST_DISTINCT = 0.75;
/** `factor(site)` and `meta$site`, as R's formulas name a column. */
const WRAPPED_NAME = /^(?:(?:(?:as\.)?(?:factor|numeric|ordered)|scale)\(\s*)?(?:[\w.]+\$)?`?(.+?)`?\s*\)?$/;
/** What the user says for no blocks or no covariates. */
const NONE = 'none';

/** A column of the sheet as a model takes it, with NaN for missing cells. */
export interface Predictor {
  readonly column: SheetColumn;
  readonly term: Term;
  /** As a sentence names it. */
  readonly name: string;
}

export const levelsOf = ({ cells }: SheetColumn): string[] => [...new Set(cells)].filter(Boolean).sort();

export function groupsIn(column: SheetColumn, levels: readonly string[] = levelsOf(column)): Term {
  const codes = new Map(levels.map((level, code) => [level, code]));
  return { kind: 'groups', values: Float64Array.from(column.cells, (cell) => codes.get(cell) ?? NaN) };
}

export function holdsGroups(column: SheetColumn): boolean {
  const { length } = levelsOf(column);
  return length > 1 && length <= MOST_DISTINCT * column.cells.filter(Boolean).length;
}

export const mayHoldBlocks = (column: SheetColumn): boolean =>
  holdsGroups(column) && (column.numbers?.every((value) => Number.isInteger(value) || Number.isNaN(value)) ?? true);

/** The ways in which a model can take a column, the usual one first. */
export function predictorsOf(column: SheetColumn): Predictor[] {
  const { name, numbers } = column;
  const { length } = levelsOf(column);
  if (!numbers) return holdsGroups(column) ? [{ column, name, term: groupsIn(column) }] : [];
  const mayBeGroups =
    length > 2 && holdsGroups(column) && (length <= MOST_NUMBERED_GROUPS || numbers.every(Number.isInteger));
  return [
    ...(length > 1 ? [{ column, name, term: { kind: 'numbers', values: numbers } as const }] : []),
    ...(mayBeGroups ? [{ column, name: `${name} (as groups)`, term: groupsIn(column) }] : []),
  ];
}

/** `Case` and `case` may be one group, but `Aa` and `aa` are two, so a column is tried both ways. */
export function spellings(column: SheetColumn): SheetColumn[] {
  const folded = { ...column, cells: column.cells.map((cell) => cell.normalize('NFKC').toLowerCase()) };
  return levelsOf(folded).length < levelsOf(column).length ? [column, folded] : [column];
}

export const columnNamed = ({ columns }: RawData, name: string): SheetColumn | undefined =>
  columns.find((each) => each.name === name) ??
  columns.find((each) => normalizeName(each.name) === normalizeName(name) && normalizeName(name) !== '');

/** The columns that a term's name stands for: one, or those of an interaction. */
export function columnsOfName(raw: RawData, name: string): SheetColumn[] | undefined {
  const find = (part: string): SheetColumn | undefined =>
    columnNamed(raw, part) ?? columnNamed(raw, WRAPPED_NAME.exec(part.trim())?.[1] ?? '');
  const whole = raw.columns.find((column) => column.name === name);
  const columns = whole ? [whole] : name.split(':').map(find);
  return columns.every((column) => column !== undefined && predictorsOf(column).length > 0)
    ? (columns as SheetColumn[])
    : undefined;
}

function requireColumn(raw: RawData, name: string): SheetColumn {
  const column = columnNamed(raw, name);
  if (column) return column;
  const names = raw.columns.slice(0, 20).map((each) => each.name);
  throw new InputError(
    `${raw.sheetName} has no column ${inQuotes(name)}. Beside the samples, it has: ${names.join(', ') || 'none'}.`,
  );
}

/** One name, or several between commas or plus signs. `factor(batch)` takes numbers as groups. */
function statedCovariates(raw: RawData, text: string): Predictor[][] {
  const names = raw.columns.some(({ name }) => name === text) ? [text] : text.split(/[,+]/).map((name) => name.trim());
  return names.filter(Boolean).map((name) => {
    const inner = /^(?:as\.)?factor\((.+)\)$/.exec(name)?.[1];
    const column = requireColumn(raw, inner ?? name);
    const ways = inner === undefined ? predictorsOf(column) : [];
    return ways.length > 0
      ? ways
      : [{ column, name: column.name + (column.numbers ? ' (as groups)' : ''), term: groupsIn(column) }];
  });
}

/** The sample sheet, with what the user has said of its columns. */
export interface StatedSheet {
  readonly raw: RawData;
  /** The columns that may hold the labels. */
  readonly labels: readonly SheetColumn[];
  readonly isLabelStated: boolean;
  /** The tested group, and the one that it is compared with if that is not all the others. */
  readonly testedGroup?: string;
  readonly block?: SheetColumn;
  /** For each sample. */
  readonly blocks: Float64Array;
  /** For each covariate, the ways to take it. Absent unless the user has named them. */
  readonly covariates?: readonly (readonly Predictor[])[];
}

export function sheetOf(
  raw: RawData,
  { labelColumn, blockColumn, covariates, testedGroup }: RawDataOptions,
): StatedSheet {
  const isNone = (text: string): boolean => text.toLowerCase() === NONE && !columnNamed(raw, text);
  const label = labelColumn === undefined ? undefined : requireColumn(raw, labelColumn);
  const block = blockColumn === undefined || isNone(blockColumn) ? undefined : requireColumn(raw, blockColumn);
  if (label && label === block)
    throw new InputError(`${raw.sheetName}: ${label.name} cannot hold both the labels and the blocks.`);
  const stated = covariates === undefined ? undefined : isNone(covariates) ? [] : statedCovariates(raw, covariates);
  const isCovariate = (column: SheetColumn): boolean => stated?.some(([way]) => way.column === column) ?? false;
  if (label && isCovariate(label))
    throw new InputError(`${raw.sheetName}: ${label.name} cannot be both the tested column and a covariate.`);
  return {
    raw,
    labels: label ? [label] : raw.columns.filter((column) => column !== block && !isCovariate(column)),
    isLabelStated: label !== undefined,
    testedGroup,
    block,
    blocks: block ? groupsIn(block).values : new Float64Array(raw.sampleCount),
    covariates: stated,
  };
}

/** The ways to take one item from each list, those with the first items first. */
export const combinations = <Item>(lists: readonly (readonly Item[])[]): Item[][] =>
  lists.reduce<Item[][]>(
    (heads, list) => list.flatMap((item) => heads.map((head) => [...head, item])).slice(0, MOST_COMBINATIONS),
    [[]],
  );

/** The groups of the first columns that have few, in which a stray label shows. */
export function describeGroups({ columns }: RawData): string[] {
  const sizeOf = ({ cells }: SheetColumn, level: string): number => cells.filter((cell) => cell === level).length;
  return columns
    .filter((column) => levelsOf(column).length > 1 && levelsOf(column).length <= MOST_GROUPS_TO_CONTRAST)
    .slice(0, COLUMNS_DESCRIBED)
    .map(
      (column) =>
        `The groups of ${column.name} are ${levelsOf(column)
          .map((level) => `${inQuotes(level)} (${sizeOf(column, level)})`)
          .join(', ')}.`,
    );
}

/** Says so if the labels that there are put all samples in one group. */
export function complaintAboutGroups({ raw, labels }: StatedSheet): string | undefined {
  if (raw.sheetMatrix || labels.some((column) => levelsOf(column).length > 1)) return undefined;
  return labels.length === 0
    ? `${raw.sheetName} has no column of labels beside the samples.${raw.sheetName === raw.dataName ? ' Give the sample sheet too (--labels).' : ''}`
    : `${raw.sheetName}: the column ${labels[0].name} puts all ${raw.sampleCount} samples of ${raw.dataName} in one group only.`;
}

export const adjustedFor = (covariates: readonly Predictor[]): string =>
  covariates.length > 0 ? `, adjusted for ${inWords(covariates.map(({ name }) => name))}` : '';

export const inWords = (names: readonly string[]): string =>
  names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)}` : names.join();

/** The sets with one more predictor, from a later column. */
export const largerSets = (sets: readonly Predictor[][], predictors: readonly Predictor[]): Predictor[][] =>
  sets.flatMap((set) =>
    predictors
      .slice(predictors.findLastIndex(({ column }) => column === set.at(-1)?.column) + 1)
      .map((predictor) => [...set, predictor]),
  );
