import type { RawDataPaths, ReadOptions } from '../../dataset';
import { inQuotes } from '../../decode/cell-problems';
import { type Input, openInput } from '../../decode/input';
import { otherAxis } from '../../decode/matrix';
import { parseNumber } from '../../decode/numbers';
import { IncompleteError, InputError } from '../../errors';
import type { FileSet } from '../../io/file-set';
import { align, type Alignment, type SamplePlacing, slicesOf } from './align';
import { dataTables } from './data-tables';
import { ABSENT, REPEATED } from './name-index';
import { type Feature, readFeatures } from './read-features';
import { sampleSheets, splitHeader } from './sample-sheet';

const NAMES_SHOWN = 3;

/** A column of the sample sheet, for the samples that the data hold too. */
export interface SheetColumn {
  readonly name: string;
  /** Empty where the cell is missing. */
  readonly cells: readonly string[];
  /** The same with NaN for missing cells, if no cell is a word. */
  readonly numbers?: Float64Array;
}

export interface RawData {
  readonly dataName: string;
  readonly sheetName: string;
  readonly sampleCount: number;
  /** All but the one with the samples' names. */
  readonly columns: readonly SheetColumn[];
  /** What was left out or assumed, in sentences for the user. */
  readonly warnings: readonly string[];
  /** The tests that have a feature, in order. */
  readonly tests: readonly number[];
  /** The features of these tests. No others are loaded. */
  read(tests: readonly number[]): Feature[];
  /** Every feature that may be a test's, where its name is there more than once. `read` gives the likeliest, or a fault. */
  namesakes?(test: number): Feature[];
  /** Visits each feature of the data, tested or not, in the file's order. The values are valid only during the visit. */
  forEachFeature?(visit: (feature: Feature, name: string) => void): void;
  /** Set where the data are a square matrix of the samples: `sampleCount`² values by rows, as the file has them. */
  readonly dataMatrix?: Float64Array;
  /** The same where the sheet is one, in the same order of samples. It then has no columns. */
  readonly sheetMatrix?: Float64Array;
}

const some = (names: readonly string[]): string =>
  names.slice(0, NAMES_SHOWN).map(inQuotes).join(', ') + (names.length > NAMES_SHOWN ? ', …' : '');

async function open(path: string, files: FileSet, decimal: ReadOptions['decimal']): Promise<Input> {
  // With no opened file, so that nothing gets a span.
  const input = await openInput(path, { path: '', files, options: { decimal } });
  if (input.source.size === 0) throw new IncompleteError(`${input.name} is empty.`);
  return input;
}

function leftOut(names: readonly string[], file: string, other: string): string[] {
  const subject = names.length === 1 ? `One sample of ${file} is` : `${names.length} samples of ${file} are`;
  return names.length === 0 ? [] : [`${subject} not in ${other}, and left out: ${some(names)}.`];
}

function describeSamples(
  { data, featuresIn, features }: Alignment,
  { sheet, places, names, idColumn }: SamplePlacing,
  sheetName: string,
  ids: ReadonlySet<string>,
): Pick<RawData, 'columns' | 'warnings'> & { readonly places: number[] } {
  const dataName = data.table.name;
  const idOf = (line: number): string => sheet.lines[line][idColumn ?? 0];
  // The header's own cell above the names can stand in both files, and is no sample.
  const numeric = new Set(slicesOf(data, otherAxis(featuresIn)));
  const isSample = (place: number): boolean =>
    place !== ABSENT && (featuresIn === 'columns' || place !== features?.nameColumn);
  const { header, first } = splitHeader(sheet, places.findIndex(isSample));
  const below = [...sheet.lines.keys()].slice(first);
  const lines = below.filter((line) => isSample(places[line])).sort((a, b) => places[a] - places[b]);
  lines.forEach((line, at) => {
    if (places[line] === REPEATED || places[line] === places[lines[at - 1]])
      throw new InputError(`${places[line] < 0 ? dataName : sheetName} has the sample ${inQuotes(idOf(line))} twice.`);
  });
  const columns = header.flatMap((name, column): SheetColumn[] => {
    // Where one table is both files, its features are no labels.
    if (column === idColumn || (dataName === sheetName && ids.has(name))) return [];
    const texts = lines.map((line) => sheet.lines[line][column]);
    const inStyle = (decimal: 'point' | 'comma'): (number | undefined)[] =>
      texts.map((text) => parseNumber(text, { decimal, grouped: false }));
    const numbers = inStyle('point').includes(undefined) ? inStyle('comma') : inStyle('point');
    const isNumeric =
      numbers.some(Number.isFinite) && numbers.every((value) => Math.abs(value ?? Infinity) !== Infinity);
    // A group may well be named `none` or `-`.
    const isMissing = (text: string, at: number): boolean =>
      isNumeric ? Number.isNaN(numbers[at]) : /^(?:na|nan|n\/a|#n\/a|<na>)$/i.test(text);
    const cells = texts.map((text, at) => (isMissing(text, at) ? '' : text));
    return [
      {
        name: name || `column ${column + 1}`,
        cells,
        numbers: isNumeric ? Float64Array.from(numbers, Number) : undefined,
      },
    ];
  });
  const used = new Set(places);
  const unlabelled = [...numeric].filter((place) => !used.has(place) && isSample(place));
  const warnings = names
    ? [
        ...leftOut(
          below
            .filter((line) => places[line] === ABSENT)
            .map(idOf)
            .filter(Boolean),
          sheetName,
          dataName,
        ),
        ...leftOut(
          unlabelled.map((place) => names[place]),
          dataName,
          sheetName,
        ),
      ]
    : [`${dataName} does not name its samples, so they were taken in the order of ${sheetName}.`];
  return { columns, warnings, places: lines.map((line) => places[line]) };
}

/** Matches the data's features with the tests of these `ids`, and its samples with the sheet's, whichever way round it is. */
export async function openRawData(
  paths: RawDataPaths,
  ids: readonly string[],
  files: FileSet,
  decimal?: ReadOptions['decimal'],
): Promise<RawData> {
  const [dataInput, sheetInput] = [await open(paths.data, files, decimal), await open(paths.labels, files, decimal)];
  const [dataName, sheetName] = [dataInput.name, sheetInput.name];
  const sheets = await sampleSheets(sheetInput);
  const alignment = align(ids, await dataTables(dataInput), sheets);
  if (!alignment) throw new InputError(`${dataName} holds no table or matrix.`);
  const { data, featuresIn, features, samples } = alignment;
  if (!features) {
    throw new InputError(
      `${dataName} has no row or column named like the tests (${some(ids)}). It must hold the data that they were run on.`,
    );
  }
  if (!samples) {
    const axis = otherAxis(featuresIn);
    const slices = slicesOf(data, axis);
    const names = data.isNamed[axis]
      ? some(slices.map((place) => data.names[axis][0][place]))
      : `${slices.length} unnamed`;
    throw new InputError(`No column of ${sheetName} holds the names of the samples in ${dataName} (${names}).`);
  }
  const { places, columns, warnings } = describeSamples(alignment, samples, sheetName, new Set(ids));
  const faultOf = (test: number): string =>
    `${dataName} has ${features.places[test] === REPEATED ? 'more than one' : 'no'} feature named ${inQuotes(ids[test])}.`;
  return {
    dataName,
    sheetName,
    sampleCount: places.length,
    columns,
    warnings: [
      ...warnings,
      ...(features.names ? [] : [`The features of ${dataName} were matched with the tests by their order.`]),
      ...data.table.doubtsAboutEnd(),
    ],
    tests: [...ids.keys()].filter((test) => features.places[test] !== ABSENT),
    read(tests) {
      const present = tests.filter((test) => features.places[test] >= 0);
      const read = readFeatures(
        data.table,
        featuresIn,
        present.map((test) => features.places[test]),
        places,
      );
      const byTest = new Map(present.map((test, at) => [test, read[at]]));
      return tests.map((test) => byTest.get(test) ?? faultOf(test));
    },
  };
}
