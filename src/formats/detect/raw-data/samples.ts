import { inQuotes } from '../../decode/cell-problems';
import { otherAxis } from '../../decode/matrix';
import { parseNumber } from '../../decode/numbers';
import { InputError } from '../../errors';

import type { Alignment, SamplePlacing } from './align';
import type { Margin } from './data-table';
import { ABSENT, REPEATED } from './name-index';
import { type SheetLines, splitHeader } from './sample-sheet';

const NAMES_SHOWN = 3;

/** A column of the sample sheet, for the samples that the data hold too. */
export interface SheetColumn {
  readonly name: string;
  /** Empty where the cell is missing. */
  readonly cells: readonly string[];
  /** The same with NaN for missing cells, if no cell is a word. */
  readonly numbers?: Float64Array;
}

/** The samples that are analysed, in the data's order. */
export interface Samples {
  readonly places: readonly number[];
  /** Where the data name them. */
  readonly names?: Margin;
  readonly columns: readonly SheetColumn[];
  readonly warnings: readonly string[];
  /** Each one's line of the sheet. */
  readonly lines: readonly number[];
}

export const someNames = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).map(inQuotes).join(', ') + (names.length > NAMES_SHOWN ? ', …' : '');

export function sheetColumn(name: string, texts: readonly string[]): SheetColumn {
  const inStyle = (decimal: 'point' | 'comma'): (number | undefined)[] =>
    texts.map((text) => parseNumber(text, { decimal, grouped: false }));
  const numbers = inStyle('point').includes(undefined) ? inStyle('comma') : inStyle('point');
  const isNumeric = numbers.some(Number.isFinite) && numbers.every((value) => Math.abs(value ?? Infinity) !== Infinity);
  // A group may well be named `none` or `-`.
  const isMissing = (text: string, at: number): boolean =>
    isNumeric ? Number.isNaN(numbers[at]) : /^(?:na|nan|n\/a|#n\/a|<na>)$/i.test(text);
  const cells = texts.map((text, at) => (isMissing(text, at) ? '' : text));
  return { name, cells, numbers: isNumeric ? Float64Array.from(numbers, Number) : undefined };
}

function leftOut(names: readonly string[], file: string, other: string): string[] {
  const subject = names.length === 1 ? `One sample of ${file} is` : `${names.length} samples of ${file} are`;
  return names.length === 0 ? [] : [`${subject} not in ${other}, and left out: ${someNames(names)}.`];
}

/** The margin that tells these rows or columns apart, if one does. */
function namingMargin({ data, featuresIn }: Alignment, places: readonly number[]): Margin | undefined {
  const axis = otherAxis(featuresIn);
  const isData = ({ column }: Margin): boolean => column !== undefined && data.numeric.columns.includes(column);
  return data.margins[axis].find(
    (margin) => !isData(margin) && new Set(places.map((place) => margin.cells[place])).size === places.length,
  );
}

/** All of a table's samples, where it has no sheet beside it. */
export function allSamples(alignment: Alignment): Samples {
  const places = alignment.slices;
  return { places, names: namingMargin(alignment, places), columns: [], warnings: [], lines: [] };
}

export function samplesOfSheet(alignment: Alignment, placing: SamplePlacing, sheetName: string): Samples {
  const { data, featuresIn } = alignment;
  const { sheet, places, names, idColumn } = placing;
  const dataName = data.table.name;
  const idOf = (line: number): string => sheet.lines[line][idColumn ?? 0];
  // The header's own cell above the names can stand in both files, and is no sample.
  const firstFound = places.find((place) => place !== ABSENT);
  const isNaming = featuresIn === 'rows' && data.margins.rows.some(({ column }) => column === firstFound);
  const naming = isNaming && !alignment.slices.includes(firstFound ?? 0) ? firstFound : undefined;
  const isSample = (place: number): boolean => place !== ABSENT && place !== naming;
  const { header, first } = splitHeader(sheet, places.findIndex(isSample));
  const below = [...sheet.lines.keys()].slice(first);
  const lines = below.filter((line) => isSample(places[line])).sort((a, b) => places[a] - places[b]);
  lines.forEach((line, at) => {
    if (places[line] === REPEATED || places[line] === places[lines[at - 1]])
      throw new InputError(`${places[line] < 0 ? dataName : sheetName} has the sample ${inQuotes(idOf(line))} twice.`);
  });
  const columns = header.flatMap((name, column) => {
    const texts = lines.map((line) => sheet.lines[line][column]);
    const isBlank = name === '' && !texts.some(Boolean);
    return column === idColumn || sheet.square || isBlank ? [] : [sheetColumn(name || `column ${column + 1}`, texts)];
  });
  const kept = lines.map((line) => places[line]);
  const used = new Set(kept);
  const unknown = below
    .filter((line) => places[line] === ABSENT)
    .map(idOf)
    .filter(Boolean);
  const inOrder = data.isNamed[otherAxis(featuresIn)]
    ? `${sheetName} does not name the samples of ${dataName}, so they were taken in order.`
    : `${dataName} does not name its samples, so they were taken in the order of ${sheetName}.`;
  const unlabelled = alignment.slices.filter((place) => !used.has(place));
  const warnings = names
    ? [
        ...leftOut(unknown, sheetName, dataName),
        ...leftOut(
          unlabelled.map((place) => names.cells[place]),
          dataName,
          sheetName,
        ),
      ]
    : sheet.isOrdered
      ? []
      : [inOrder];
  return { places: kept, names: names ?? namingMargin(alignment, kept), columns, warnings, lines };
}

/** Why no sheet could be matched with the data. */
export function sampleMismatch(
  alignments: readonly Alignment[],
  sheets: readonly SheetLines[],
  sheetName: string,
): InputError {
  const [{ data, features }] = alignments;
  const dataName = data.table.name;
  // Without features to go by, the samples may lie along either axis.
  const readings = features || data.square ? [alignments[0]] : alignments.filter((other) => other.data === data);
  const all = readings.map(allSamples);
  const unnamed = sheets.find(({ isOrdered, square }) => isOrdered || (square && !square.names));
  if (unnamed) {
    const counts = all.map(({ places }) => places.length).join(' or ');
    return new InputError(`${sheetName} has ${unnamed.lines.length} samples, but ${dataName} has ${counts}.`);
  }
  const shown = readings.map(({ featuresIn }, at) => {
    const { places, names = data.margins[otherAxis(featuresIn)][0] } = all[at];
    return data.isNamed[otherAxis(featuresIn)]
      ? someNames(places.map((place) => names.cells[place]))
      : `${places.length} unnamed`;
  });
  const square = sheets.find((sheet) => sheet.square)?.square;
  const subject = square?.names
    ? `${sheetName} (${someNames(square.names)}) does not hold`
    : `No column of ${sheetName} holds`;
  return new InputError(`${subject} the names of the samples in ${dataName} (${shown.join(' or ')}).`);
}
