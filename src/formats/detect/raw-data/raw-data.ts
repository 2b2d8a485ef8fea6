import type { RawDataPaths, ReadOptions } from '../../dataset';
import { inQuotes } from '../../decode/cell-problems';
import { InputError } from '../../errors';
import type { FileSet } from '../../io/file-set';
import { assertWithin } from '../../limits';
import { align, type Alignment, describesSamples, labelsSamples } from './align';
import { dataTables } from './data-tables';
import { ABSENT, REPEATED } from './name-index';
import { divide } from './own-sheet';
import { openRawFile } from './raw-file';
import { type Feature, readFeatures, streamFeatures } from './read-features';
import { MOST_SAMPLES, sampleSheets } from './sample-sheet';
import { allSamples, sampleMismatch, samplesOfSheet, type SheetColumn, someNames } from './samples';
import type { Square } from './square';

export type { SheetColumn };

const MOST_OTHER_READINGS = 6;
/** A model has few terms, so more tests than this are features. */
const MOST_TERMS = 30;

export interface RawData {
  readonly dataName: string;
  readonly sheetName: string;
  readonly sampleCount: number;
  /** For messages. Samples without names are numbered. */
  readonly sampleNames: readonly string[];
  /** All but the one with the samples' names. */
  readonly columns: readonly SheetColumn[];
  /** What was left out or assumed, in sentences for the user. */
  readonly warnings: readonly string[];
  /** The tests that have a feature, in order. None where the tests are terms of a model, or pairs of groups. */
  readonly tests: readonly number[];
  /** The features of these tests. No others are loaded. */
  read(tests: readonly number[]): Feature[];
  /** Every feature that may be a test's where its name is there more than once, and else none. `read` gives the likeliest, or a fault. */
  namesakes(test: number): Feature[];
  /** Visits each feature of the data, tested or not, in the file's order. The values are valid only during the visit. */
  forEachFeature(visit: (feature: Feature, name: string) => void): void;
  /** Set where the data are a square matrix of the samples: `sampleCount`² values by rows, as the file has them. */
  readonly dataMatrix?: Float64Array;
  /** The same where the sheet is one, in the same order of samples. It then has no columns. */
  readonly sheetMatrix?: Float64Array;
  /** What else the files may mean, to try if this reproduces nothing: another assay or column of values, or the tests as terms. */
  otherReadings?(): RawData[];
}

function submatrix(square: Square | undefined, kept: readonly number[]): Float64Array | undefined {
  if (!square) return undefined;
  const { size, values } = square;
  if (kept.length === size && kept.every((place, at) => place === at)) return values;
  const matrix = new Float64Array(kept.length ** 2);
  kept.forEach((row, down) =>
    kept.forEach((column, along) => (matrix[down * kept.length + along] = values[row * size + column])),
  );
  return matrix;
}

function rawDataOf(
  alignment: Alignment,
  ids: readonly string[],
  sheetName: string,
  isMixed: boolean,
  notes: readonly string[],
): RawData {
  const { data, featuresIn, features, samples: placing } = alignment;
  const { table } = data;
  const dataName = table.name;

  const samples = placing ? samplesOfSheet(alignment, placing, sheetName) : allSamples(alignment);
  const { places } = samples;
  assertWithin(dataName, places.length, MOST_SAMPLES, 'samples');
  const own = divide(alignment, samples, ids, isMixed && !data.isPure);
  const placeOf = (test: number): number => features?.places[test] ?? ABSENT;
  const faultOf = (test: number): string =>
    features
      ? `${dataName} has ${placeOf(test) === REPEATED ? 'more than one' : 'no'} feature named ${inQuotes(ids[test])}.`
      : `${dataName} has no row or column named like the tests (${someNames(ids)}). It must hold the data that they were run on.`;
  return {
    dataName,
    sheetName,
    sampleCount: places.length,
    sampleNames: places.map((place, at) => samples.names?.cells[place] ?? `sample ${at + 1}`),
    columns: placing?.sheet.square ? [] : [...samples.columns, ...own.columns],
    warnings: [
      ...samples.warnings,
      ...(features && !features.names
        ? [`The features of ${dataName} were matched with the tests by their order.`]
        : []),
      ...(data.warnings ?? []),
      ...notes,
    ],
    tests: [...ids.keys()].filter((test) => placeOf(test) !== ABSENT),
    dataMatrix: submatrix(data.square, places),
    sheetMatrix: submatrix(placing?.sheet.square, samples.lines),
    read(tests) {
      const present = tests.filter((test) => placeOf(test) >= 0);
      const read = present.length > 0 ? readFeatures(table, featuresIn, present.map(placeOf), places) : [];
      const byTest = new Map(present.map((test, at) => [test, read[at]]));
      return tests.map((test) => byTest.get(test) ?? faultOf(test));
    },
    namesakes(test) {
      const namesakes = features?.namesakes?.get(test);
      return namesakes ? readFeatures(table, featuresIn, namesakes, places) : [];
    },
    forEachFeature: (visit) =>
      streamFeatures(table, featuresIn, own.features, places, (feature, place) => visit(feature, own.nameOf(place))),
  };
}

/** Whether the tests that were found in the data are rather the terms of a model, which stand among its features. */
function namesTerms({ data, featuresIn, features }: Alignment, otherwise: Alignment, ids: readonly string[]): boolean {
  const numeric = new Set(data.numeric[featuresIn]);
  const found = [...(features?.places ?? [])].filter((place) => place !== ABSENT);
  const labels = found.filter((place) => place >= 0 && !numeric.has(place)).length;
  const hasManyFeatures = otherwise.data.numeric[otherwise.featuresIn].length > 2 * ids.length;
  return (
    ids.some((id) => /^residuals?$/i.test(id)) ||
    ids.every((id) => describesSamples(otherwise, id)) ||
    labels === found.length ||
    (labels > 0 && hasManyFeatures)
  );
}

/** Matches the data's features with the tests of these `ids`, and its samples with the sheet's, whichever way round it is. */
export async function openRawData(
  paths: RawDataPaths,
  ids: readonly string[],
  files: FileSet,
  decimal?: ReadOptions['decimal'],
): Promise<RawData> {
  const isOneFile = paths.data === paths.labels;
  const dataFile = await openRawFile(paths.data, files, decimal);
  const sheetFile = isOneFile ? dataFile : await openRawFile(paths.labels, files, decimal);
  const sheets = isOneFile && 'text' in sheetFile ? [] : sampleSheets(sheetFile);
  const contents = { tables: dataTables(dataFile, ids).filter(({ table }) => table.rowCount > 0), sheets, isOneFile };
  const asFeatures = align(ids, 'features', contents);
  if (asFeatures.length === 0) throw new InputError(`${dataFile.name} holds no table or matrix.`);
  const asTerms = asFeatures[0].features && ids.length <= MOST_TERMS ? align(ids, 'terms', contents) : [];
  const [ranked, unlikely] =
    asTerms.length > 0 && namesTerms(asFeatures[0], asTerms[0], ids) ? [asTerms, asFeatures] : [asFeatures, asTerms];
  const [best] = ranked;
  if (best.data.fault) throw new InputError(best.data.fault);
  if (!best.samples && !isOneFile) throw sampleMismatch(ranked, sheets, sheetFile.name);
  // Such as the assays of one experiment.
  const equals = ranked.filter(({ featuresIn, score }) => featuresIn === best.featuresIn && score === best.score);
  const open = (alignment: Alignment): RawData => {
    const parts = someNames(equals.map(({ data }) => data.part));
    const note = `${dataFile.name} has several sets of values (${parts}), of which ${inQuotes(alignment.data.part)} was taken.`;
    const isMixed = isOneFile && (!alignment.samples || labelsSamples(alignment));
    return rawDataOf(alignment, ids, sheetFile.name, isMixed, equals.length > 1 ? [note] : []);
  };
  const others = [...equals.slice(1, MOST_OTHER_READINGS), ...unlikely.slice(0, 1)].filter(
    ({ data, samples }) => !data.fault && (samples || isOneFile),
  );
  const openIfSound = (alignment: Alignment): RawData[] => {
    try {
      return [open(alignment)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  return { ...open(best), otherReadings: () => others.flatMap(openIfSound) };
}
