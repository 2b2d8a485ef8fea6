import { type Axis, otherAxis } from '../../decode/matrix';
import { defaultName } from '../../vocabulary/names';
import type { DataTable } from './data-tables';
import { ABSENT, countFound, findNames } from './name-index';
import type { SheetLines } from './sample-sheet';

/** Where some things lie along one axis of the data. */
export interface Placing {
  readonly places: Int32Array;
  /** The names that they were found among. Absent where they were taken in order. */
  readonly names?: readonly string[];
  /** The table's column that holds `names`, if one does. */
  readonly nameColumn?: number;
  /** How much speaks for it: the number that were found by name, or next to nothing. */
  readonly weight: number;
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
  readonly features?: Placing;
  /** For each line of the sheet. */
  readonly samples?: SamplePlacing;
}

const IN_ORDER = 0.25;

const strongest = <Item extends { weight: number }>(items: readonly Item[]): Item | undefined =>
  items.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight)[0];

export const slicesOf = ({ table, numeric }: DataTable, axis: Axis): readonly number[] =>
  axis === 'rows' ? [...Array(table.rowCount).keys()] : numeric;

function byName(wanted: readonly string[], data: DataTable, axis: Axis): Placing[] {
  return data.names[axis].map((names) => {
    const places = findNames(wanted, names);
    // A column of labels such as 0 and 1 also turns up among numbered samples, but it finds only two of them.
    const weight = Math.min(countFound(places), new Set(wanted.filter((_, at) => places[at] !== ABSENT)).size);
    return { places, names, nameColumn: data.nameColumns.get(names), weight };
  });
}

function placeFeatures(ids: readonly string[], data: DataTable, axis: Axis): Placing | undefined {
  const slices = slicesOf(data, axis);
  const isUnnamed = !data.isNamed[axis] || ids.every((id, index) => id === defaultName(index));
  const inOrder =
    isUnnamed && slices.length === ids.length ? [{ places: Int32Array.from(slices), weight: IN_ORDER }] : [];
  return strongest([...byName(ids, data, axis), ...inOrder]);
}

function placeSamples(sheet: SheetLines, data: DataTable, axis: Axis): SamplePlacing[] {
  const { lines } = sheet;
  const named = (lines.at(0) ?? []).flatMap((_, idColumn) => {
    const ids = lines.map((line) => line[idColumn]);
    return 2 * new Set(ids).size > ids.length ? byName(ids, data, axis).map((found) => ({ ...found, idColumn })) : [];
  });
  const slices = slicesOf(data, axis);
  const headerLines = lines.length - slices.length;
  const places = Int32Array.from(lines, (_, line) => slices[line - headerLines] ?? ABSENT);
  // Of the ways to split a text, the one that gives several cells is the right one.
  const weight = lines.at(0)?.length === 1 ? IN_ORDER / 2 : IN_ORDER;
  const inOrder = !data.isNamed[axis] && (headerLines === 0 || headerLines === 1) ? [{ places, weight }] : [];
  // Where nothing says that the first column holds names, a few of its numbers can equal a name by chance.
  const sure = named.filter(({ weight }) => weight > 1 && (data.isNamed[axis] || 2 * weight > slices.length));
  return [...sure, ...inOrder].map((placing) => ({ ...placing, sheet }));
}

/** The reading in which most tests and samples are found. Nothing if the file holds no table. */
export function align(
  ids: readonly string[],
  tables: readonly DataTable[],
  sheets: readonly SheetLines[],
): Alignment | undefined {
  const alignments = tables.flatMap((data) =>
    (['rows', 'columns'] as const).map((featuresIn) => ({
      data,
      featuresIn,
      features: placeFeatures(ids, data, featuresIn),
      samples: strongest(sheets.flatMap((sheet) => placeSamples(sheet, data, otherAxis(featuresIn)))),
    })),
  );
  const parts = ({ features, samples }: Alignment): number => (features ? 1 : 0) + (samples ? 1 : 0);
  const weight = ({ features, samples }: Alignment): number => (features?.weight ?? 0) + (samples?.weight ?? 0);
  return alignments.sort((a, b) => parts(b) - parts(a) || weight(b) - weight(a)).at(0);
}
