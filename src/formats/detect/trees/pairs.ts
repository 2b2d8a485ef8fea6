import type { Input } from '../../decode/input';
import type { Axis, Matrix } from '../../decode/matrix';
import { countOfShape, type NumberArray, type Value } from '../../decode/tree/value';
import { isNumeric, isScalar, lengthOf, longAxes } from '../../decode/tree/vector';
import { AmbiguityError } from '../../errors';
import { splitName } from '../../vocabulary/names';
import { rankOf } from '../../vocabulary/roles';
import { cellName, cellTests } from '../cell-tests';
import { detailsOf, listedTests, type NullPart, type Parts, type TestDetails } from '../parts';
import { sole } from '../questions';
import { arrayMatrix } from './array-matrix';
import { arrayParts } from './array-parts';
import { pValuesFor, settingsFor } from './array-tests';
import { describeField, type Field, labelOf, type Shape, shapeOf } from './fields';

/** Observed values and the null that is named after the same quantity, as `auc.real` and `auc.perm` are. */
interface Pair {
  readonly observed: Field;
  readonly nulls: Field;
}

const dimensionsOf = (value: Value): number[] =>
  value.kind === 'numbers' ? longAxes(value.shape).map((axis) => value.shape[axis]) : [];
const isCellwise = ({ observed }: Pair): boolean => dimensionsOf(observed.value).length === 2;

function askPermutationAxis(file: string, field: Field): AmbiguityError {
  return new AmbiguityError(file, {
    option: 'layout',
    prompt: `Which dimension of ${labelOf(field)} (${dimensionsOf(field.value).join(' × ')}) counts the permutations?`,
    choices: [
      { value: 'columns', label: 'The first' },
      { value: 'rows', label: 'The last' },
    ],
    preview: '',
  });
}

/**
 * A null with a matrix for each permutation, as one with a slice for each cell. `cell` is the observed matrix's shape, where
 * that is known. The null may also have been flattened already.
 */
export function cellwiseNull(
  field: Field,
  { name: file, options }: Input,
  cell?: readonly number[],
): NullPart | undefined {
  const { value } = field;
  const dimensions = dimensionsOf(value);
  if (value.kind !== 'numbers' || dimensions.length < (cell ? 2 : 3) || dimensions.length > 3) return undefined;
  const holdsCells = (part: readonly number[]): boolean =>
    cell ? [String(cell), String(countOfShape(cell))].includes(String(part)) : part[0] === part[1];
  const restOf = (testsIn: Axis): number[] => (testsIn === 'rows' ? dimensions.slice(0, -1) : dimensions.slice(1));
  const fitting = (['columns', 'rows'] as const).filter((axis) => holdsCells(restOf(axis)));
  const testsIn = fitting.length > 1 ? fitting.find((axis) => axis === options.layout) : fitting.at(0);
  if (fitting.length > 1 && !testsIn) throw askPermutationAxis(file, field);
  if (!testsIn) return undefined;
  const [rows, columns] = cell ?? restOf(testsIn);
  const labels =
    dimensions.length === 3
      ? longAxes(value.shape)
          .map((axis) => value.labels?.[axis])
          .slice(testsIn === 'rows' ? 0 : 1)
      : [];
  const names = Array.from({ length: rows * columns }, (_, at) =>
    value.columnMajor
      ? cellName(at % rows, Math.floor(at / rows), labels[0], labels[1])
      : cellName(Math.floor(at / columns), at % columns, labels[0], labels[1]),
  );
  const permutations = countOfShape(dimensions) / names.length;
  const shape: Shape = testsIn === 'rows' ? [names.length, permutations] : [permutations, names.length];
  const flat: NumberArray = {
    ...value,
    shape,
    origin: undefined,
    labels: testsIn === 'rows' ? [names] : [undefined, names],
  };
  return {
    matrix: { ...arrayMatrix({ ...field, value: flat }, shape, file), testsIn },
    isCellwise: true,
    layout: 'each matrix is one permutation',
  };
}

function pairOf(nulls: Field, input: Input): Pair[] {
  const split = splitName(nulls.name);
  if ((split?.role ?? nulls.role) !== 'null' || isScalar(nulls.value)) return [];
  const siblings = nulls.parent?.children ?? [];
  const observed =
    siblings.find(({ name }) => splitName(name)?.role === 'observed' && splitName(name)?.stem === split?.stem) ??
    siblings.find(({ name, value }) => nulls.role === 'null' && rankOf(name) > 0 && dimensionsOf(value).length === 2);
  if (!observed) return [];
  const pair = { observed, nulls };
  if (isCellwise(pair)) return cellwiseNull(nulls, input, dimensionsOf(observed.value)) ? [pair] : [];
  const count = isNumeric(observed.value) ? lengthOf(observed.value) : undefined;
  // Two vectors of one length are the columns of a long table.
  return count && shapeOf(nulls.value) && count !== lengthOf(nulls.value) ? [pair] : [];
}

function partsOfPair(pair: Pair, input: Input, format: string): Parts {
  const { observed, nulls } = pair;
  const [rows, columns] = dimensionsOf(observed.value);
  const cellwise = isCellwise(pair) && cellwiseNull(nulls, input, [rows, columns]);
  if (!cellwise) return arrayParts({ field: nulls, shape: shapeOf(nulls.value) ?? [0, 0] }, observed, input, format);
  const alike =
    observed.parent?.children.filter(({ value }) => String(dimensionsOf(value)) === String([rows, columns])) ?? [];
  const p = pValuesFor(observed, alike, input.options.pColumn);
  const matrixIn = (field: Field): Matrix => arrayMatrix(field, [rows, columns], input.name);
  const tests = cellTests(matrixIn(observed), p && { column: p.name, matrix: matrixIn(p) });
  const notes = [`Read ${labelOf(observed)} as the observed values and ${labelOf(nulls)} as the null.`];
  if (tests.count < rows * columns)
    notes.push(`Each pair of ${labelOf(observed)} is tested once, which makes ${tests.count} tests.`);
  return { format, tests, nulls: [cellwise], info: { ...settingsFor(observed, input.name), notes } };
}

/** Makes one list of the pairs' tests. Each test's name starts with its quantity. */
function combine(pairs: readonly Pair[], input: Input, format: string): Parts {
  const all = pairs.map((pair) => partsOfPair(pair, input, format));
  const values: number[] = [];
  const names: string[] = [];
  const details: (TestDetails | undefined)[] = [];
  const nulls = all.flatMap(({ tests, nulls: [part] }, at): NullPart[] => {
    if (!tests) return [];
    const { observed } = pairs[at];
    const quantity = [observed.parent?.path, splitName(observed.name)?.stem].filter(Boolean).join('.') || observed.name;
    const from = values.length;
    tests.records.read(0, tests.count, (test, index) => {
      values.push(test.observed);
      names.push(tests.count === 1 ? quantity : `${quantity}: ${tests.hasNames ? test.id : index + 1}`);
      details.push(detailsOf(test));
    });
    return [{ ...part, covers: { from, tests } }];
  });
  const reportedColumn = all.flatMap(({ tests }) => tests?.reportedColumn ?? []).join(', ') || undefined;
  const listed = pairs.map(({ nulls: field }) => labelOf(field)).join(', ');
  return {
    format,
    tests: { ...listedTests(input.name, { values: Float64Array.from(values), names, details }), reportedColumn },
    nulls,
    info: {
      ...settingsFor(pairs[0].observed, input.name),
      notes:
        pairs.length > 1
          ? [`The tests of ${listed} are adjusted together. To take one of them alone, set the name of the null.`]
          : all[0].info?.notes,
    },
  };
}

/** The pairs that only their common stem or their shapes give away, or nothing where plainer names will do. */
export function pairedParts(fields: readonly Field[], input: Input, format: string): Parts | undefined {
  const { nullName, observedName } = input.options;
  const isChosen = (field: Field, name: string | undefined): boolean =>
    name === undefined || name === field.name || name === labelOf(field);
  const pairs = fields
    .filter((field) => isChosen(field, nullName))
    .flatMap((field) => pairOf(field, input))
    .filter(({ observed }) => input.role === 'null' || isChosen(observed, observedName));
  if (pairs.every((pair) => pair.nulls.role === 'null' && !isCellwise(pair))) return undefined;
  if (pairs.length === 1 && !isScalar(pairs[0].observed.value)) return partsOfPair(pairs[0], input, format);
  if (!input.role) return combine(pairs, input, format);
  const pair = sole(
    pairs,
    ({ nulls }) => describeField(nulls),
    input.name,
    'nullName',
    'Which array holds the permuted statistics?',
  );
  return pair && partsOfPair(pair, input, format);
}
