import { InputError } from '../formats/errors';
import { assertWithin, LIMITS } from '../formats/limits';
import { plural } from '../study/notation';

/** Unlike `instanceof`, this also knows the arrays of another frame or context. */
const isList = (given: unknown): given is ArrayLike<unknown> =>
  Array.isArray(given) || (ArrayBuffer.isView(given) && 'length' in given);

const describe = (given: unknown): string =>
  typeof given === 'string'
    ? `the text ${JSON.stringify(given.slice(0, 20))}`
    : given === undefined || given === null
      ? String(given)
      : isList(given)
        ? 'an array'
        : `of the type ${typeof given}`;

/** A copy, so that the caller may change its own arrays while the analysis runs. */
function toNumbers(given: unknown, name: string): Float64Array {
  if (!isList(given)) throw new InputError(`${name} must be an array of numbers, but is ${describe(given)}.`);
  assertWithin(name, given.length, LIMITS.permutations, 'values');
  const values = new Float64Array(given.length);
  for (let at = 0; at < values.length; at++) {
    const value = given[at];
    if (typeof value !== 'number' && value !== null)
      throw new InputError(`${name}[${at}] must be a number, but is ${describe(value)}.`);
    values[at] = value ?? NaN;
  }
  if (values.length === 0) throw new InputError(`${name} is empty.`);
  return values;
}

export const checkedObserved = (given: unknown): Float64Array =>
  toNumbers(typeof given === 'number' ? [given] : given, 'observed');

/** A null for each of `count` tests, or one flat null. */
export function checkedNulls(given: unknown, count: number): Float64Array[] | Float64Array {
  if (!isList(given) || !isList(given[0])) return toNumbers(given, 'permuted');
  if (given.length !== count) {
    const hint = given[0].length === count ? ' It seems to have one for each permutation, so transpose it.' : '';
    throw new InputError(
      `permuted needs one array for each test, but has ${given.length} for ${plural(count, 'observed value')}.${hint}`,
    );
  }
  const nulls = Array.from(given, (values, at) => toNumbers(values, `permuted[${at}]`));
  if (nulls.every(({ length }) => length === 1))
    throw new InputError('permuted has only one value for each test. Give one null for all tests as a flat array.');
  return nulls;
}

export function checkedIds(given: unknown, count: number): string[] | undefined {
  if (given === undefined || given === null) return undefined;
  if (!isList(given) || given.length !== count)
    throw new InputError(`ids must be an array of ${plural(count, 'name')}, one for each observed value.`);
  return Array.from(given, (id, at) => {
    if (typeof id === 'string' && id !== '') return id;
    throw new InputError(`ids[${at}] must be a name, but is ${describe(id)}.`);
  });
}
