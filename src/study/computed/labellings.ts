import type { TestStatistic } from '../../engine/computed/model';
import type { LabelledValues } from '../../engine/computed/seating';
import { inQuotes } from '../../formats/decode/cell-problems';
import type { RawData, SheetColumn } from '../../formats/detect/raw-data/raw-data';
import { InputError } from '../../formats/errors';
import type { FeatureFault, RawDataOptions } from './types';

/** With more groups, trying every two of them would take long. */
const MOST_GROUPS_TO_CONTRAST = 6;
const COLUMNS_DESCRIBED = 2;

/** One way in which the sample sheet may have labelled the samples. */
export interface Labelling {
  readonly serves: readonly TestStatistic['needs'][];
  /** Absent for a test of one sample. */
  readonly column?: string;
  /** It takes two groups out of more. */
  readonly isContrast?: boolean;
  /** For each sample; NaN leaves it out. */
  readonly labels: Float64Array;
  readonly blocks: Float64Array;
  /** Follows a statistic's name in a sentence. */
  readonly wording: string;
}

const levelsOf = ({ cells }: SheetColumn): string[] => [...new Set(cells)].filter(Boolean).sort();

function coded({ cells }: SheetColumn, levels: readonly string[]): Float64Array {
  const codes = new Map(levels.map((level, code) => [level, code]));
  return Float64Array.from(cells, (cell) => codes.get(cell) ?? NaN);
}

/** `Case` and `case` may be one group, but `Aa` and `aa` are two, so a column is tried both ways. */
function spellings(column: SheetColumn): SheetColumn[] {
  const folded = { ...column, cells: column.cells.map((cell) => cell.normalize('NFKC').toLowerCase()) };
  return levelsOf(folded).length < levelsOf(column).length ? [column, folded] : [column];
}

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

function namedColumn({ columns, sheetName }: RawData, name: string | undefined): SheetColumn | undefined {
  if (name === undefined) return undefined;
  const column =
    columns.find((each) => each.name === name) ??
    columns.find((each) => each.name.toLowerCase() === name.toLowerCase());
  if (column) return column;
  const names = columns.slice(0, 20).map((each) => each.name);
  throw new InputError(
    `${sheetName} has no column ${inQuotes(name)}. Beside the samples, it has: ${names.join(', ') || 'none'}.`,
  );
}

/** No block has a label twice, and most samples have a partner. */
function formsPairs(labels: Float64Array, blocks: Float64Array): boolean {
  const samples = [...labels.keys()].filter((sample) => !Number.isNaN(labels[sample] + blocks[sample]));
  const distinct = (keyOf: (sample: number) => number): number => new Set(samples.map(keyOf)).size;
  const pairs = samples.length - distinct((sample) => blocks[sample]);
  return distinct((sample) => 2 * blocks[sample] + labels[sample]) === samples.length && 4 * pairs > samples.length;
}

function labellingsOfColumn(column: SheetColumn, raw: RawData, block: SheetColumn | undefined): Labelling[] {
  const levels = levelsOf(column);
  if (levels.length < 2) return [];
  const blocksOf = (source: SheetColumn): Float64Array => coded(source, levelsOf(source));
  const common = { column: column.name, blocks: block ? blocksOf(block) : new Float64Array(raw.sampleCount) };
  const within = block ? `, permuted within the blocks of ${block.name}` : '';
  const labellings: Labelling[] = [];
  if (column.numbers)
    labellings.push({ ...common, serves: ['scores'], labels: column.numbers, wording: `with ${column.name}${within}` });
  if (levels.length < column.cells.filter(Boolean).length) {
    const wording = `across the ${levels.length} groups of ${column.name}${within}`;
    labellings.push({ ...common, serves: ['groups'], labels: coded(column, levels), wording });
  }
  if (levels.length > MOST_GROUPS_TO_CONTRAST) return labellings;
  const isContrast = levels.length > 2;
  const twoGroups = levels.flatMap((other) =>
    levels.flatMap((own): Labelling[] => {
      if (own === other) return [];
      const compared = { ...common, isContrast, labels: coded(column, [other, own]) };
      const against = `of ${inQuotes(own)} against ${inQuotes(other)} in ${column.name}`;
      const paired = (block ? [block] : raw.columns)
        .map((source) => ({ ...compared, blocks: blocksOf(source), wording: `${against}, paired by ${source.name}` }))
        .filter(({ labels, blocks }) => formsPairs(labels, blocks));
      return [
        {
          ...compared,
          serves: isContrast || column.numbers ? ['two-groups'] : ['two-groups', 'scores'],
          wording: against + within,
        },
        ...paired.map((labelling): Labelling => ({ ...labelling, serves: ['signs'] })),
      ];
    }),
  );
  return [...twoGroups, ...labellings];
}

/** Every labelling that the sheet allows, within what the user has said. */
export function listLabellings(raw: RawData, { labelColumn, blockColumn }: RawDataOptions): Labelling[] {
  const [label, block] = [namedColumn(raw, labelColumn), namedColumn(raw, blockColumn)];
  if (label && label === block)
    throw new InputError(`${raw.sheetName}: ${label.name} cannot hold both the labels and the blocks.`);
  const columns = label ? [label] : raw.columns.filter((column) => column !== block);
  const zeros = new Float64Array(raw.sampleCount);
  const oneSample: Labelling[] =
    block || (label && levelsOf(label).length > 1)
      ? []
      : [{ serves: ['signs'], labels: zeros, blocks: zeros, wording: 'of one sample' }];
  return [...columns.flatMap(spellings).flatMap((column) => labellingsOfColumn(column, raw, block)), ...oneSample];
}

/** Says so if the labels that there are put all samples in one group. */
export function complaintAboutGroups(raw: RawData, { labelColumn, blockColumn }: RawDataOptions): string | undefined {
  const label = namedColumn(raw, labelColumn);
  const columns = label ? [label] : raw.columns.filter((column) => column !== namedColumn(raw, blockColumn));
  if (columns.some((column) => levelsOf(column).length > 1)) return undefined;
  return columns.length === 0
    ? `${raw.sheetName} has no column of labels beside the samples.`
    : `${raw.sheetName}: the column ${columns[0].name} puts all ${raw.sampleCount} samples of ${raw.dataName} in one group only.`;
}

/** The same for labellings that part the samples alike, whatever they call the parts. */
export function partitionOf({ labels }: Labelling): string {
  const firstSeen = new Map<number, number>();
  labels.forEach((label, sample) => firstSeen.has(label) || firstSeen.set(label, sample));
  return Array.from(labels, (label) => (Number.isNaN(label) ? '' : firstSeen.get(label))).join();
}

/** A feature's values without the missing ones, or why no test can be made of them. */
export function labelValues(
  feature: Float64Array,
  { labels, blocks, column }: Labelling,
): LabelledValues | FeatureFault {
  const samples = [...feature.keys()].filter(
    (sample) => !Number.isNaN(feature[sample] + labels[sample] + blocks[sample]),
  );
  const data = {
    values: Float64Array.from(samples, (sample) => feature[sample]),
    labels: Float64Array.from(samples, (sample) => labels[sample]),
    blocks: Int32Array.from(samples, (sample) => blocks[sample]),
  };
  if (samples.length < 2) return 'too-few-values';
  if (column === undefined) return data.values.some(Boolean) ? data : 'constant';
  if (data.labels.every((label) => label === data.labels[0])) return 'one-group';
  return data.values.every((value) => value === data.values[0]) ? 'constant' : data;
}
