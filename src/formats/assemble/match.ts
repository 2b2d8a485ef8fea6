import type { ReadOptions } from '../dataset';
import { type Axis, type Matrix, sliceCount, sliceNames } from '../decode/matrix';
import type { TestColumns, TestList } from '../detect/parts';
import { askLayout } from '../detect/questions';
import { AmbiguityError, InputError } from '../errors';
import { kindOfNames, normalizeName } from '../vocabulary/names';
import { axisByNames } from './matrix-axis';

/** Tests in memory, with what they can be matched by. */
export type NamedTests = TestColumns & Pick<TestList, 'file' | 'aliases'>;

export interface Match {
  readonly axis: Axis;
  readonly by: 'name' | 'position';
  /** Each test's slice, or -1. Absent where they are in the same order. */
  readonly order?: Int32Array;
  readonly doubt?: string;
}

const AXES = ['columns', 'rows'] as const;

/** R turns `HLA-A` into `HLA.A` and `7SK` into `X7SK` when it makes column names. */
export const looseName = (name: string): string => normalizeName(name).replace(/^x(?=\d)/, '');

function lookup(names: readonly string[], key: (name: string) => string): Map<string, number> {
  const slices = new Map<string, number>();
  names.forEach((name, slice) => slices.set(key(name), slices.has(key(name)) ? -1 : slice));
  slices.delete('');
  return slices;
}

function orderByName(wanted: readonly string[], names: readonly string[]): { order?: Int32Array; found: number } {
  const isSameList = (key: (name: string) => string): boolean =>
    wanted.length === names.length && wanted.every((name, i) => key(name) === key(names[i]));
  if (isSameList(String)) return { found: wanted.length };
  const exact = lookup(names, String);
  const order = Int32Array.from(wanted, (name) => exact.get(name) ?? -1);
  if (order.includes(-1)) {
    if (isSameList(looseName)) return { found: wanted.length };
    const taken = new Set(order);
    const [loose, unique] = [lookup(names, looseName), lookup(wanted, looseName)];
    wanted.forEach((name, index) => {
      const slice = loose.get(looseName(name)) ?? -1;
      if (order[index] < 0 && !taken.has(slice) && unique.get(looseName(name)) === index) order[index] = slice;
    });
  }
  return { order, found: order.filter((slice) => slice >= 0).length };
}

const numberOf = (name: string): number => Number(/\d*$/.exec(name.slice(-20))?.[0]);

/** Whether names such as `1, 2, 3` or `V1, V2, V3` only number the slices, and so say nothing about which test is which. */
function isNumbering(names: readonly string[]): boolean {
  return (
    kindOfNames(names) !== 'names' &&
    numberOf(names[0]) <= 1 &&
    names.every((name, i) => name === '' || numberOf(name) === numberOf(names[0]) + i)
  );
}

const isNamed = (names: readonly string[] | undefined): boolean => names !== undefined && !isNumbering(names);

function matchByName(observed: NamedTests, matrix: Matrix, axes: readonly Axis[]): Match | undefined {
  const count = observed.values.length;
  const best = (lists: readonly (readonly string[])[]): { axis: Axis; order?: Int32Array; found: number } | undefined =>
    lists
      .flatMap((wanted) =>
        axes.flatMap((axis) => {
          const names = sliceNames(matrix, axis);
          return names ? [{ axis, ...orderByName(wanted, names) }] : [];
        }),
      )
      .sort((a, b) => b.found - a.found)[0];
  const own = observed.names ? [observed.names] : [];
  let match = best(own);
  if (!match || match.found < count) match = best([...own, ...(observed.aliases?.() ?? [])]);
  return match && match.found > 0 && match.found >= Math.min(count, sliceCount(matrix, match.axis)) / 2
    ? { ...match, by: 'name' }
    : undefined;
}

/** A sorted table keeps the row numbers that it had, and these may be the null's. */
function orderByNumber(names: readonly string[] | undefined): Int32Array | undefined {
  if (!names || isNumbering(names) || kindOfNames(names) === 'names') return undefined;
  const numbers = Float64Array.from(names, numberOf);
  const sorted = numbers.toSorted();
  return sorted[0] <= 1 && sorted.every((value, i) => value === sorted[0] + i)
    ? Int32Array.from(numbers, (value) => value - sorted[0])
    : undefined;
}

function askMatch(
  observed: NamedTests,
  matrix: Matrix,
  names: readonly string[] | undefined,
  prompt: string,
): AmbiguityError {
  const some = (list: readonly string[] | undefined): string => list?.slice(0, 5).join(', ') ?? 'no names';
  return new AmbiguityError(observed.file, {
    option: 'match',
    prompt,
    choices: [
      { value: 'position', label: 'By position: both list the tests in the same order' },
      { value: 'name', label: 'By name or number' },
    ],
    preview: `${observed.file}: ${some(observed.names)}\n${matrix.file}: ${some(names)}`,
  });
}

/**
 * Matches with a null whose names only number its slices, as `X3, X1` picks from `X1, X2, X3`.
 * Its permutations may be numbered alike, and bare numbers may count from another start.
 */
function matchByNumbering(
  observed: NamedTests,
  matrix: Matrix,
  axes: readonly Axis[],
  fitting: readonly Axis[],
  options: ReadOptions,
): Match | undefined {
  const { names } = observed;
  if (!names || isNumbering(names)) return undefined;
  const hasStem = /\D/.test(names[0]);
  if (!hasStem && fitting.length > 0) return undefined;
  const all = axes.flatMap((axis) => matchByName(observed, matrix, [axis]) ?? []);
  if (all.length === 0) return undefined;
  // `X3` also matches a bare `3`.
  const alike = all.filter(({ axis }) => hasStem && /\D/.test(sliceNames(matrix, axis)?.[0] ?? ''));
  const matches = (alike.length > 0 ? alike : all).filter(({ axis }) => fitting.length === 0 || fitting.includes(axis));
  if (matches.length !== 1) throw askLayout(matrix);
  const [match] = matches;
  if (alike.length > 0 || options.match === 'name') return match;
  const prompt = `Are the tests’ numbers those of the ${match.axis} in ${matrix.file}?`;
  const { question } = askMatch(observed, matrix, sliceNames(matrix, match.axis), prompt);
  const choices = question.choices.filter(({ value }) => value === 'name' || fitting.length > 0);
  throw new AmbiguityError(observed.file, { ...question, choices });
}

/** Finds each observed value's null: by name, else by position. */
export function matchTests(observed: NamedTests, matrix: Matrix, options: ReadOptions): Match {
  const count = observed.values.length;
  const fixed = matrix.testsIn ?? (options.layout === 'long' ? undefined : options.layout);
  const axes = fixed ? [fixed] : AXES;
  const fitting = axes.filter((axis) => sliceCount(matrix, axis) === count);
  const namedAxes = axes.filter((axis) => isNamed(sliceNames(matrix, axis)));
  const named =
    options.match === 'position'
      ? undefined
      : (matchByName(observed, matrix, namedAxes) ?? matchByNumbering(observed, matrix, axes, fitting, options));
  if (named) return named;

  if (fitting.length === 0) {
    const shape = fixed ? `${sliceCount(matrix, fixed)} tests` : `${matrix.rows} rows and ${matrix.columns} columns`;
    throw new InputError(
      `${observed.file} has ${count} observed values, but the null in ${matrix.file} has ${shape}, and no names match.`,
    );
  }
  const axis = fitting.length === 1 ? fitting[0] : axisByNames(matrix);
  if (!axis) throw askLayout(matrix);
  if (options.match === 'position') {
    const isContradicted = matchByName(observed, matrix, namedAxes)?.order?.some(
      (slice, test) => slice >= 0 && slice !== test,
    );
    const doubt = `The tests are matched by position, as set, but ${matrix.file} lists the same names in another order. Match them by name.`;
    return { axis, by: 'position', doubt: isContradicted ? doubt : undefined };
  }

  const names = sliceNames(matrix, axis);
  const order = isNamed(names) ? undefined : orderByNumber(observed.names);
  if (order && options.match === 'name') return { axis, by: 'name', order };
  if (order) {
    throw askMatch(
      observed,
      matrix,
      names,
      `The rows are numbered out of order. How are they matched with the null in ${matrix.file}?`,
    );
  }
  if (count === 1 || !isNamed(names) || !isNamed(observed.names)) return { axis, by: 'position' };
  if (options.match === 'name')
    throw new InputError(`The tests in ${observed.file} and ${matrix.file} have different names.`);
  throw askMatch(observed, matrix, names, `The tests have other names in ${matrix.file}. How are they matched?`);
}
