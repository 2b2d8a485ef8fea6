import path from 'node:path';
import type { Input } from '../../decode/input';
import { columnMatrix, denseMatrix, sharedFloats } from '../../decode/matrix';
import { parseNumber } from '../../decode/numbers';
import { IncompleteError, InputError } from '../../errors';
import { readBytes } from '../../io/byte-source';
import { decodeText } from '../../io/encoding';
import { assertWithin } from '../../limits';
import { listedTests, type Parts, type TestColumns, type TestList } from '../parts';
import {
  columnName,
  findPalmRun,
  hasOption,
  palmPValues,
  type PalmRun,
  readPalmFile,
  readPalmPValues,
} from './palm-run';
import { numbersIn, type ToolReader } from './siblings';

/** The permutations' files are held in memory together. */
const MOST_VALUES = 50_000_000;
/** Two numbers that PALM printed to four decimals. */
const TOLERANCE = 1.5e-4;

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

const testsOfColumns = (file: string, values: Float64Array, details?: TestColumns['details']): TestList =>
  listedTests(path.basename(file), { values, details, names: Array.from(values, (_, column) => columnName(column)) });

/** The saved options settle the direction. Without them it is only PALM's default. */
function directionOf(run: PalmRun, isTwoSided: boolean): Parts['info'] {
  if (isTwoSided || run.options() !== undefined)
    return {
      implied: { alternative: isTwoSided ? 'two-sided' : 'greater', twoSided: isTwoSided ? 'absolute' : undefined },
    };
  const doubt =
    'The run’s palmconfig.txt is missing, so the tests are taken to be one-sided. If it used -twotail, set the alternative to two-sided.';
  return { presumed: { alternative: 'greater', doubt } };
}

/** `-saveperms` writes one file per permutation, of which the first is unpermuted. */
async function permutationParts(permutations: readonly string[], run: PalmRun, input: Input): Promise<Parts> {
  const observed = Float64Array.from(readPermutation(permutations[0], input));
  assertWithin(input.name, observed.length * permutations.length, MOST_VALUES, 'values in PALM’s permutation files');
  const values = sharedFloats(observed.length * permutations.length);
  permutations.forEach((file, index) => {
    const row = readPermutation(file, input);
    if (row.length !== observed.length)
      throw new IncompleteError(`${path.basename(file)} has ${row.length} values, not ${observed.length}.`);
    values.set(row, index * observed.length);
  });
  const own = await palmPValues(run, 'uncp', observed, input);
  const details = own && Array.from(own.values, (value) => ({ reported: { value, column: own.column } }));
  const file = `${path.basename(run.permutationStem)}*.csv`;
  const matrix = denseMatrix(
    { file, rows: permutations.length, columns: observed.length, testsIn: 'columns' },
    values,
    'rows',
  );
  const isSigned = values.some((value) => value < 0);
  return {
    format: 'PALM permutations',
    tests: { ...testsOfColumns(permutations[0], observed, details), reportedColumn: own?.column },
    nulls: [{ matrix, observedInNull: 'first' }],
    info: isSigned ? directionOf(run, hasOption(run, '-twotail')) : { implied: { alternative: 'greater' } },
  };
}

function maximaParts(file: string, maxima: Float64Array, tests?: TestList, isTwoSided: boolean = false): Parts {
  return {
    format: 'PALM maxima',
    tests,
    nulls: [
      {
        matrix: columnMatrix(path.basename(file), maxima),
        shared: 'maxima',
        holdsMaxima: true,
        observedInNull: 'first',
      },
    ],
    info: { implied: { alternative: isTwoSided ? 'two-sided' : 'greater' } },
  };
}

/** PALM's maxima are always z, so the unpermuted maximum is among the statistics only if those are z too. */
async function statisticsWithMaxima(
  run: PalmRun,
  statistics: Float64Array,
  maxima: Float64Array,
  input: Input,
): Promise<Parts> {
  const reaches = (values: Float64Array): boolean =>
    Math.abs(values.reduce((most, value) => (value > most ? value : most), -Infinity) - maxima[0]) <= TOLERANCE;
  const isTwoSided = !reaches(statistics) || hasOption(run, '-twotail');
  if (isTwoSided && !reaches(statistics.map(Math.abs))) {
    throw new InputError(
      `${path.basename(run.file('max'))} starts with ${maxima[0]}, which is not the largest value in ${path.basename(run.file())}. ` +
        'PALM saves maxima as z: run it with -zstat, and keep both files from the same run.',
    );
  }
  const own = await palmPValues(run, 'fwep', statistics, input);
  const parts = maximaParts(
    run.file('max'),
    maxima,
    { ...testsOfColumns(run.file(), statistics), familyWiseP: () => own },
    isTwoSided,
  );
  return statistics.some((value) => value < 0) ? { ...parts, info: directionOf(run, isTwoSided) } : parts;
}

/** PALM's CSV output, known by its names. Any file of a run leads to the others. */
export const palmReader: ToolReader = async (input) => {
  const run = findPalmRun(input);
  if (!run) return undefined;
  const isPaired = input.companion !== undefined || input.role !== undefined;
  if (run.content.endsWith('p')) return isPaired ? undefined : readPalmPValues(run, input);
  if (isPaired)
    return run.content === 'max' ? maximaParts(input.path, numbersIn(input.name, input.table())) : undefined;
  const permutations = run.content === 'max' ? [] : permutationFiles(run, input);
  if (permutations.length > 1) return permutationParts(permutations, run, input);
  const [statistics, maxima] = [await readPalmFile(run.file(), input), await readPalmFile(run.file('max'), input)];
  if (!maxima) return undefined;
  if (statistics) return statisticsWithMaxima(run, statistics, maxima, input);
  return maximaParts(
    input.path,
    maxima,
    listedTests(input.name, { values: maxima.slice(0, 1), names: ['largest statistic'] }),
  );
};
