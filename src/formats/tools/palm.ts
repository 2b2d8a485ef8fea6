import path from 'node:path';
import { readBytes } from '../byte-source';
import { IncompleteError, InputError } from '../errors';
import { denseMatrix, sharedFloats } from '../layouts/dense-matrix';
import type { Halves, Observed } from '../layouts/halves';
import type { Input, Reader } from '../layouts/reader';
import { assertWithin } from '../limits';
import { parseNumber } from '../text/numbers';
import { decodeText } from '../text/text-source';
import { nullVector, numbersIn } from './numbers-in';
import { readPalmPValues } from './palm-p-values';
import { columnName, findPalmRun, hasOption, type PalmRun, readPalmFile } from './palm-run';

/** The permutations' files are held in memory together. */
const MOST_VALUES = 50_000_000;
/** Two numbers that PALM printed to four decimals. */
const TOLERANCE = 1.5e-4;

const observedIn = (file: string, values: Float64Array): Observed => ({
  file: path.basename(file),
  values,
  names: Array.from(values, (_, column) => columnName(column)),
});

function permutationFiles({ permutationStem }: PalmRun, { files }: Input): string[] {
  const fileOf = (permutation: number): string => `${permutationStem}${String(permutation).padStart(6, '0')}.csv`;
  const found: string[] = [];
  while (files.exists(fileOf(found.length + 1))) found.push(fileOf(found.length + 1));
  const listed = files
    .list(path.dirname(permutationStem))
    .filter((name) => name.startsWith(path.basename(permutationStem)) && /\d\.csv$/.test(name));
  if (listed.length > found.length)
    throw new IncompleteError(`${path.basename(fileOf(found.length + 1))} is missing among PALM’s permutations.`);
  return found;
}

/** These files are thousands and all alike, so they skip the search for a dialect and a header. */
function readPermutation(file: string, { files }: Input): number[] {
  const source = files.open(file);
  const cells = decodeText(readBytes(source, 0, source.size))
    .trim()
    .split(/\s*[,\n]\s*/);
  files.release();
  return cells.map((cell, column) => {
    const value = parseNumber(cell);
    if (value === undefined)
      throw new InputError(`${source.name}, column ${column + 1}: “${cell.slice(0, 40)}” is not a number.`);
    return value;
  });
}

/** `-saveperms` writes a file a permutation, of which the first is unpermuted. */
function permutationHalves(permutations: readonly string[], run: PalmRun, input: Input): Halves {
  const observed = Float64Array.from(readPermutation(permutations[0], input));
  assertWithin(input.name, observed.length * permutations.length, MOST_VALUES, 'values in PALM’s permutation files');
  const values = sharedFloats(observed.length * permutations.length);
  permutations.forEach((file, index) => {
    const row = readPermutation(file, input);
    if (row.length !== observed.length)
      throw new IncompleteError(`${path.basename(file)} has ${row.length} values, not ${observed.length}.`);
    values.set(row, index * observed.length);
  });
  const isTwoSided = hasOption(run, '-twotail') && values.some((value) => value < 0);
  const file = `${path.basename(run.permutationStem)}*.csv`;
  return {
    format: 'PALM permutations',
    observed: observedIn(permutations[0], observed),
    nulls: denseMatrix(
      { file, rows: permutations.length, columns: observed.length, testsIn: 'columns' },
      values,
      'rows',
    ),
    observedInNull: 'first',
    info: { implied: { alternative: isTwoSided ? 'two-sided' : 'greater' } },
  };
}

function maximaHalves(file: string, maxima: Float64Array, observed?: Observed): Halves {
  return {
    format: 'PALM maxima',
    observed,
    nulls: nullVector(path.basename(file), maxima),
    sharedNull: 'maxima',
    observedInNull: 'first',
    info: { implied: { alternative: 'greater' } },
  };
}

/** PALM may save maxima of z where the statistics are t, so the unpermuted maximum must be found among the statistics. */
function statisticsWithMaxima(run: PalmRun, statistics: Float64Array, maxima: Float64Array): Halves {
  const reaches = (values: Float64Array): boolean =>
    Math.abs(values.reduce((most, value) => (value > most ? value : most), -Infinity) - maxima[0]) <= TOLERANCE;
  const halves = maximaHalves(run.file('max'), maxima, observedIn(run.file(), statistics));
  const isTwoSided = !reaches(statistics) || hasOption(run, '-twotail');
  if (!isTwoSided) return halves;
  if (reaches(statistics.map(Math.abs))) return { ...halves, info: { implied: { alternative: 'two-sided' } } };
  throw new InputError(
    `${path.basename(run.file('max'))} starts with ${maxima[0]}, which is not the largest value in ${path.basename(run.file())}. ` +
      'They are from two runs or on two scales: run PALM with -zstat.',
  );
}

/** PALM's CSV output, known by its names. Any file of a run leads to the others. */
export const palmReader: Reader = async (input) => {
  const run = findPalmRun(input);
  if (!run) return undefined;
  const isPaired = input.companion !== undefined || input.role !== undefined;
  if (run.content.endsWith('p')) {
    const dataset = isPaired ? undefined : await readPalmPValues(run, input);
    return dataset && { dataset };
  }
  if (isPaired)
    return run.content === 'max'
      ? { halves: maximaHalves(input.path, numbersIn(input.name, input.table())) }
      : undefined;
  const permutations = run.content === 'max' ? [] : permutationFiles(run, input);
  if (permutations.length > 1) return { halves: permutationHalves(permutations, run, input) };
  const [statistics, maxima] = [await readPalmFile(run.file(), input), await readPalmFile(run.file('max'), input)];
  if (!maxima) return undefined;
  if (statistics) return { halves: statisticsWithMaxima(run, statistics, maxima) };
  return {
    halves: maximaHalves(input.path, maxima, {
      file: input.name,
      values: maxima.slice(0, 1),
      names: ['largest statistic'],
    }),
  };
};
