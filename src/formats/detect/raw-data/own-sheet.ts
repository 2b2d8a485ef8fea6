import { commonest } from '../../decode/find-header';
import { otherAxis } from '../../decode/matrix';
import { normalizeName } from '../../vocabulary/names';
import type { Alignment } from './align';
import { namesThings } from './data-table';
import { findNames, seriesIn } from './name-index';
import { placesFrom } from './raw-file';
import { type Samples, type SheetColumn, sheetColumn } from './samples';

/** Of the numeric columns that no test is about. Any more are features that the results leave out. */
const MOST_NUMERIC_COLUMNS = 100;
/** Sums, the tallies that HTSeq and STAR append to their counts, and what mothur puts before them. */
const TALLY = /^(?:(?:grand )?totals?|label|numOtus|__[a-z_]+|N_(?:unmapped|multimapping|noFeature|ambiguous))$/i;

/** A table's rows or columns along the features' axis, parted by what they are. */
interface Division {
  readonly features: readonly number[];
  readonly nameOf: (place: number) => string;
  /** What the table itself says of the samples. */
  readonly columns: readonly SheetColumn[];
}

/** Which numbers are features, in a table that is also the sheet. */
function featuresAmong(numeric: readonly number[], tested: ReadonlySet<number>, nameOf: Division['nameOf']): number[] {
  const seriesAt = (place: number): string | undefined => seriesIn(nameOf(place));
  if (tested.size > 0) {
    const series = new Set([...tested].map(seriesAt).filter(Boolean));
    return numeric.filter((place) => tested.has(place) || series.has(seriesAt(place)));
  }
  const usual = commonest(numeric.map(seriesAt));
  const members = numeric.filter((place) => usual !== undefined && seriesAt(place) === usual);
  return 2 * members.length > numeric.length ? members : [...numeric];
}

function textsAlong(
  { data: { table }, featuresIn }: Alignment,
  slices: readonly number[],
  samples: readonly number[],
): string[][] {
  if (featuresIn === 'rows') return slices.map((row) => table.cells(row, row + 1, samples)[0]);
  const rows = slices.length > 0 ? table.cells(0, table.rowCount, slices) : [];
  return slices.map((_, at) => samples.map((sample) => rows[sample][at]));
}

/** Parts the features from all else. `isMixed`: the table is its own sheet. Otherwise its numbers are features, unless the sheet has them too. */
export function divide(alignment: Alignment, samples: Samples, ids: readonly string[], isMixed: boolean): Division {
  const { data, featuresIn, features: placing } = alignment;
  const names =
    placing?.names ??
    (data.isNamed[featuresIn] ? data.margins[featuresIn].at(data.isPure || featuresIn === 'rows' ? 0 : -1) : undefined);
  const nameOf = (place: number): string =>
    names?.cells[place] || `${featuresIn === 'rows' ? 'row' : 'column'} ${place + 1}`;
  const tested = new Set(
    [...(placing?.places ?? []), ...[...(placing?.namesakes?.values() ?? [])].flat()].filter((place) => place >= 0),
  );
  const known = new Set(samples.columns.map(({ name }) => normalizeName(name)));
  const terms = new Set(placing || !names ? [] : findNames(ids, names.cells));
  const idColumn = featuresIn === 'columns' ? samples.names?.column : undefined;
  const mayBeFeature = (place: number): boolean =>
    !TALLY.test(nameOf(place)) &&
    !(isMixed && namesThings(nameOf(place))) &&
    (data.isPure === true || (place !== idColumn && !terms.has(place) && !known.has(normalizeName(nameOf(place)))));
  const numeric = data.numeric[featuresIn].filter((place) => tested.has(place) || mayBeFeature(place));

  const features = isMixed && !data.square ? featuresAmong(numeric, tested, nameOf) : numeric;

  const margins = (isMixed || data.isPure ? data.margins[otherAxis(featuresIn)] : [])
    .filter((margin) => margin !== samples.names && margin.column === undefined)
    .map(({ name, cells }) =>
      sheetColumn(
        name || 'label',
        samples.places.map((place) => cells[place] ?? ''),
      ),
    );
  const [taken, numbers] = [new Set(features), new Set(numeric)];
  const rest = placesFrom(0, isMixed ? (featuresIn === 'rows' ? data.table.rowCount : data.table.width) : 0).filter(
    (place) => !taken.has(place) && !tested.has(place) && place !== idColumn,
  );
  const spare = rest.filter((place) => numbers.has(place));
  const dropped = new Set(spare.slice(MOST_NUMERIC_COLUMNS / 2, -MOST_NUMERIC_COLUMNS / 2));
  const slices = rest.filter((place) => !dropped.has(place));
  const inner = textsAlong(alignment, slices, samples.places).map((texts, at) =>
    sheetColumn(nameOf(slices[at]), texts),
  );
  const isNew = ({ name, cells }: SheetColumn): boolean =>
    !known.has(normalizeName(name)) &&
    !samples.columns.some((column) => column.cells.every((cell, at) => cell === cells[at]));
  return { features, nameOf, columns: [...margins, ...inner].filter(isNew) };
}
