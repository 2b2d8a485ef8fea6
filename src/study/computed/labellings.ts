import type { Statistic, Term } from '../../engine/computed/statistic';
import { inQuotes } from '../../formats/decode/cell-problems';
import type { SheetColumn } from '../../formats/detect/raw-data/samples';
import type { ModelColumns } from './columns';
import {
  groupsIn,
  holdsGroups,
  levelsOf,
  MOST_GROUPS_TO_CONTRAST,
  type Predictor,
  spellings,
  type StatedSheet,
} from './sheet';

/** Each group is tried against all the others up to so many, as clusters of cells are. */
const MOST_GROUPS_AGAINST_REST = 40;

/** One way in which the sample sheet may have entered the tests. */
export interface Labelling {
  readonly serves: readonly Statistic['needs'][];
  /** The tested column. Absent for a test of one sample, and where each test has its own. */
  readonly column?: string;
  /** It takes one or two groups out of more, which only the user or the observed values can say. */
  readonly isContrast?: boolean;
  /** The columns that every test is adjusted for. */
  readonly covariates?: readonly string[];

  /** The same for every test, or by the test's index. */
  readonly columns: ModelColumns | Map<number, ModelColumns>;
  /** Follows a statistic's name in a sentence. */
  readonly wording: string;
}

/** A group against another, or against the rest. */
export interface Contrast {
  /** 1 for the tested group, 0 for the one that it is compared with, and NaN for any other. */
  readonly term: Term;
  /** The groups that are neither. */
  readonly others: readonly string[];
  readonly isContrast: boolean;
  readonly wording: string;
}

/** Each in both orders, unless the user has named the tested group. */
export function contrastsOf(column: SheetColumn, { testedGroup }: StatedSheet): Contrast[] {
  const levels = levelsOf(column);
  const contrast = (own: readonly string[], other: readonly string[]): Contrast => {
    const codeOf = (cell: string): number => (own.includes(cell) ? 1 : other.includes(cell) ? 0 : NaN);
    const [first, second] = [own, other].map((side) => (side.length > 1 ? 'the rest' : inQuotes(side[0])));
    return {
      term: { kind: 'groups', values: Float64Array.from(column.cells, codeOf) },
      others: levels.filter((level) => Number.isNaN(codeOf(level))),
      isContrast: levels.length > 2 && testedGroup === undefined,
      wording: `of ${first} against ${second} in ${column.name}`,
    };
  };
  const restOf = (own: string): string[] => levels.filter((level) => level !== own);
  if (levels.length < 2) return [];
  if (testedGroup !== undefined) {
    const find = (name: string): string | undefined =>
      levels.find((level) => level === name) ??
      levels.find((level) => level.toLowerCase() === name.trim().toLowerCase());
    const [own, ...other] = find(testedGroup) === undefined ? testedGroup.split(',').map(find) : [find(testedGroup)];
    if (own === undefined || other.length > 1 || other.includes(undefined) || other[0] === own) return [];
    return [contrast([own], other[0] === undefined ? restOf(own) : [other[0]])];
  }
  const hasRest = levels.length > 2 && levels.length <= MOST_GROUPS_AGAINST_REST && holdsGroups(column);
  return [
    ...(levels.length <= MOST_GROUPS_TO_CONTRAST ? levels : []).flatMap((other) =>
      restOf(other).map((own) => contrast([own], [other])),
    ),
    ...(hasRest ? levels : []).flatMap((own) => [contrast([own], restOf(own)), contrast(restOf(own), [own])]),
  ];
}

/** No block has a label twice, and most samples have a partner. */
function formsPairs(labels: Float64Array, blocks: Float64Array): boolean {
  const samples = [...labels.keys()].filter((sample) => !Number.isNaN(labels[sample] + blocks[sample]));
  const distinct = (keyOf: (sample: number) => number): number => new Set(samples.map(keyOf)).size;
  const pairs = samples.length - distinct((sample) => blocks[sample]);
  return 4 * pairs > samples.length && distinct((sample) => 2 * blocks[sample] + labels[sample]) === samples.length;
}

function labellingsOfColumn(column: SheetColumn, sheet: StatedSheet, pairings: readonly Predictor[]): Labelling[] {
  const { name, numbers } = column;
  const { length } = levelsOf(column);
  const of = (term: Term, blocks: Float64Array = sheet.blocks): Pick<Labelling, 'column' | 'columns'> => ({
    column: name,
    columns: { tested: [term], blocks },
  });
  const twoGroups = contrastsOf(column, sheet).flatMap(({ term, isContrast, wording }): Labelling[] => [
    { ...of(term), isContrast, serves: length > 2 || numbers ? ['two-groups'] : ['two-groups', 'scores'], wording },
    ...pairings
      .filter((pairing) => formsPairs(term.values, pairing.term.values))
      .map((pairing): Labelling => ({
        ...of(term, pairing.term.values),
        isContrast,
        serves: ['signs'],
        wording: `${wording}, paired by ${pairing.name}`,
      })),
  ]);
  if (length < 2 || sheet.testedGroup !== undefined) return twoGroups;
  const whole: Labelling[] = [];
  if (numbers) whole.push({ ...of({ kind: 'numbers', values: numbers }), serves: ['scores'], wording: `with ${name}` });
  if (holdsGroups(column))
    whole.push({ ...of(groupsIn(column)), serves: ['groups'], wording: `across the ${length} groups of ${name}` });
  return [...twoGroups, ...whole];
}

/** Every labelling without covariates that the sheet allows, within what the user has said. */
export function listLabellings(sheet: StatedSheet): Labelling[] {
  const { raw, labels, block, blocks, isLabelStated, testedGroup } = sheet;
  if (sheet.covariates?.length) return [];
  if (raw.sheetMatrix) {
    const columns = { tested: [], blocks, matrix: raw.sheetMatrix };
    return [{ serves: ['weights'], columns, wording: `under the weights in ${raw.sheetName}` }];
  }
  const pairings = (block ? [block] : raw.columns)
    .filter((column) => 2 * levelsOf(column).length > raw.sampleCount / MOST_GROUPS_TO_CONTRAST)
    .map((column) => ({ column, name: column.name, term: groupsIn(column) }));
  const isOneSample = !block && testedGroup === undefined && !(isLabelStated && levelsOf(labels[0]).length > 1);
  return [
    ...labels.flatMap(spellings).flatMap((column) => labellingsOfColumn(column, sheet, pairings)),
    ...(isOneSample ? [{ serves: ['signs'] as const, columns: { tested: [], blocks }, wording: 'of one sample' }] : []),
  ];
}

export const columnsFor = ({ columns }: Labelling, index: number): ModelColumns | undefined =>
  columns instanceof Map ? columns.get(index) : columns;

export const everyModelOf = ({ columns }: Labelling): ModelColumns[] =>
  columns instanceof Map ? [...columns.values()] : [columns];

export function withBlocks(labelling: Labelling, blocks: Float64Array): Labelling {
  const { columns } = labelling;
  return {
    ...labelling,
    columns:
      columns instanceof Map
        ? new Map([...columns].map(([index, own]) => [index, { ...own, blocks }]))
        : { ...columns, blocks },
  };
}

/** The same for labellings that part the samples alike, whatever they call the parts. */
export function partitionOf(labelling: Labelling): string {
  const parts = (values: Float64Array): string => {
    const firstSeen = new Map<number, number>();
    values.forEach((label, sample) => firstSeen.has(label) || firstSeen.set(label, sample));
    return Array.from(values, (label) => (Number.isNaN(label) ? '' : firstSeen.get(label))).join();
  };
  return everyModelOf(labelling)
    .flatMap(({ tested }) => tested.map(({ values }) => parts(values)))
    .join(';');
}
