import { type Axis, otherAxis } from '../../decode/matrix';

import { defaultName, normalizeName } from '../../vocabulary/names';
import type { DataTable, Margin } from './data-table';
import { ABSENT, countFound, findFeatures, findNames } from './name-index';
import { isWord } from './raw-file';
import type { SheetLines } from './sample-sheet';
import { isSymmetric } from './square';

/** Where some things lie along one axis of the data. */
interface Placing {
  readonly places: Int32Array;
  /** The names that they were found among. Absent where they were taken in order. */
  readonly names?: Margin;
  /** How much speaks for it: the number that were found by name, or next to nothing. */
  readonly weight: number;
}

interface FeaturePlacing extends Placing {
  /** For the tests whose name the data have more than once. */
  readonly namesakes?: ReadonlyMap<number, readonly number[]>;
}

export interface SamplePlacing extends Placing {
  readonly sheet: SheetLines;
  /** The column of the sheet that holds the names. */
  readonly idColumn?: number;
}

/** One way to read the data: with the features along an axis of one of its tables. */
export interface Alignment {
  readonly data: DataTable;
  readonly featuresIn: Axis;
  /** For each test. */
  readonly features?: FeaturePlacing;
  /** The rows or columns that may be samples. */
  readonly slices: readonly number[];
  /** For each line of the sheet. */
  readonly samples?: SamplePlacing;
}

const IN_ORDER = 0.25;
/** Decides only between readings that find equally many names. */
const HINT = 0.01;
/** Columns that describe a feature and may hold no word, as featureCounts and its like write them beside the samples. */
const ANNOTATION =
  /^(?:(?:gene|eff|effective)?length|start|end|stop|chr|chrom|chromosome|strand|entrez(?:gene)?(?:id)?|taxid|desc|description|taxonomy|totals?)$/;

const strongest = <Item extends { weight: number }>(items: readonly Item[]): Item | undefined =>
  items.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight)[0];

/** Whether these are words that put the samples into groups. */
function areLabels(cells: readonly string[]): boolean {
  const words = cells.filter(isWord);
  const levels = new Set(words).size;
  return 2 * words.length > cells.length && levels > 1 && levels < words.length;
}

const columnsOf = ({ lines }: SheetLines): string[][] =>
  (lines.at(0) ?? []).map((_, column) => lines.map((line) => line[column]));

/** A column of labels such as 0 and 1 also turns up among numbered samples, but it finds only two of them. */
const weightOf = (wanted: readonly string[], places: Int32Array): number =>
  Math.min(countFound(places), new Set(wanted.filter((_, at) => places[at] !== ABSENT)).size);

function sampleSlices(data: DataTable, featuresIn: Axis, features: Placing | undefined): readonly number[] {
  if (featuresIn === 'columns' || data.isPure) return data.numeric[otherAxis(featuresIn)];
  const header = data.margins.columns.find(({ cells }) => !areLabels(cells))?.cells;
  return data.numeric.columns.filter(
    (place) => place !== features?.names?.column && !ANNOTATION.test(normalizeName(header?.[place] ?? '')),
  );
}

function placeFeatures(ids: readonly string[], data: DataTable, axis: Axis): FeaturePlacing | undefined {
  if (data.square && isSymmetric(data.square)) return undefined;
  const slices = data.numeric[axis];
  const isUnnamed = !data.isNamed[axis] || ids.every((id, index) => id === defaultName(index));
  const inOrder =
    isUnnamed && slices.length === ids.length ? [{ places: Int32Array.from(slices), weight: IN_ORDER }] : [];
  const named = data.margins[axis].map((names) => {
    const found = findFeatures(ids, names.cells);
    return { ...found, names, weight: weightOf(ids, found.places) };
  });
  return strongest<FeaturePlacing>([...named, ...inOrder]);
}

function placeSamples(sheet: SheetLines, reading: Alignment): SamplePlacing[] {
  const { data, slices } = reading;
  const { lines } = sheet;
  const [axis, columns] = [otherAxis(reading.featuresIn), columnsOf(sheet)];
  const named = columns.flatMap((ids, idColumn) =>
    (2 * new Set(ids).size > ids.length && !sheet.isOrdered ? data.margins[axis] : []).map((names) => {
      const places = findNames(ids, names.cells);
      return { places, names, idColumn, weight: weightOf(ids, places) };
    }),
  );
  const headerLines = lines.length - slices.length;
  const places = Int32Array.from(lines, (_, line) => slices[line - headerLines] ?? ABSENT);
  // Of the ways to split a text, the one that gives several cells is the right one.
  const weight = columns.length === 1 ? IN_ORDER / 2 : IN_ORDER;
  const mayBeNames = (cells: readonly string[]): boolean =>
    new Set(cells).size > 0.9 * cells.length && !cells.some((cell) => /^-?\d*[.,]\d+$/.test(cell));
  const isNumbered = data.margins[axis].some(({ cells }) => slices.every((place, at) => cells[place] === `${at + 1}`));
  const isUnnamed = sheet.isOrdered || !data.isNamed[axis] || isNumbered || !columns.some(mayBeNames);
  const fits = headerLines === 0 || (headerLines === 1 && !sheet.isHeaderCertain);
  // Where nothing says that the first column holds names, a few of its numbers can equal a name by chance.
  const sure = named.filter(({ weight }) => weight > 1 && (data.isNamed[axis] || 2 * weight > slices.length));
  const hint = columns.some(areLabels) ? 2 * HINT : sheet.square ? HINT : 0;
  return [...sure, ...(isUnnamed && fits ? [{ places, weight }] : [])].map((placing) => ({
    ...placing,
    sheet,
    weight: placing.weight + hint,
  }));
}

/** Whether the table has a row or column of labels, as it does along the samples. */
export function labelsSamples({ data, featuresIn }: Alignment): boolean {
  const { table, numeric, margins } = data;
  const count = featuresIn === 'rows' ? table.rowCount : table.width;
  const hasWords = !data.isPure && count - numeric[featuresIn].length > Number(featuresIn === 'columns');
  return hasWords || margins[otherAxis(featuresIn)].some(({ cells }) => areLabels(cells));
}

/** Whether a long table or a GCT says something of its samples under this name. */
export const describesSamples = ({ data, featuresIn }: Alignment, name: string): boolean =>
  data.isPure === true && data.margins[otherAxis(featuresIn)].some((margin) => margin.name === name);

/** What the files hold. Where one file is both, a table is never its own sheet here, but it needs none. */
interface Contents {
  readonly tables: readonly DataTable[];
  readonly sheets: readonly SheetLines[];
  readonly isOneFile: boolean;
}

/** The ways to read the data, with the one that finds most tests and samples first. */
export function align(
  ids: readonly string[],
  testsAre: 'features' | 'terms',
  { tables, sheets, isOneFile }: Contents,
): (Alignment & { readonly score: number })[] {
  const alignments = tables.flatMap((data) =>
    (data.square && !data.isPure ? (['columns'] as const) : (['rows', 'columns'] as const)).map((featuresIn) => {
      const features = testsAre === 'features' ? placeFeatures(ids, data, featuresIn) : undefined;
      const reading = { data, featuresIn, features, slices: sampleSlices(data, featuresIn, features) };
      const others = sheets.filter(
        ({ part }) => !isOneFile || (part !== data.part && !data.part.startsWith(`${part}$`)),
      );
      const samples = strongest(others.flatMap((sheet) => placeSamples(sheet, reading)));
      const hasTerm = !features && ids.some((id) => describesSamples(reading, id));
      const own = isOneFile && (hasTerm || labelsSamples(reading)) ? IN_ORDER / 4 + HINT * Number(hasTerm) : 0;
      // Where no test names a feature, distances are the likeliest data, and then the table with most features.
      const size = features ? 0 : data.square ? 1 : 1 - 1 / Math.log2(2 + data.numeric[featuresIn].length);
      return { ...reading, samples, score: (features?.weight ?? 0) + (samples?.weight ?? own) + (size * HINT) / 2 };
    }),
  );
  const parts = ({ features, samples }: Alignment): number => Number(!!features) + Number(!!samples || isOneFile);
  return alignments.sort((a, b) => parts(b) - parts(a) || b.score - a.score);
}
