import { smallNumbers } from '../../decode/r/attributes';
import { loadRun, type NumberRun } from '../../decode/stored-numbers';
import { countOfShape, type Entry, hasClass, SKIPPED, type Value, valueNamed, wordsOf } from '../../decode/tree/value';
import { lengthOf } from '../../decode/tree/vector';
import { lazy } from '../../decode/input';
import { assertWithin } from '../../limits';

/** Of a matrix of samples × samples, which is held in memory. */
export const MOST_SQUARE_SAMPLES = 5000;
const MOST_NESTED_OBJECTS = 8;

type Labels = readonly (readonly string[] | undefined)[];

/** A slot of an S4 object, an element of a list or a variable of an environment. */
const slot = (value: Value | undefined, ...path: string[]): Value | undefined =>
  path.reduce((outer, name) => valueNamed(outer?.kind === 'list' ? outer.entries : outer?.attributes, name), value);

const entriesIn = (value: Value | undefined): readonly Entry[] =>
  (value?.kind === 'list' ? value.entries : value?.attributes) ?? [];

function namesIn(value: Value | undefined, count: number): string[] | undefined {
  const words = value?.kind === 'numbers' ? Array.from(numbersIn(value), String) : wordsOf(value);
  return words?.length === count ? words : undefined;
}

const numbersIn = (value: Value | undefined): Float64Array =>
  value?.kind === 'numbers' ? loadRun(value.run, countOfShape(value.shape)) : new Float64Array(0);

/** A matrix whose columns are filled in only when they are read, from the row `top` on. */
function unpacked(
  [rows, columns]: readonly number[],
  labels: Labels,
  fill: (column: number, top: number, target: Float64Array) => void,
): Value {
  const read = (position: number, bytes: Uint8Array): number => {
    const target = new Float64Array(bytes.length / 8);
    for (let done = 0, at = position / 8; done < target.length;) {
      const part = target.subarray(done, done + rows - (at % rows));
      fill(Math.floor(at / rows), at % rows, part);
      [done, at] = [done + part.length, at + part.length];
    }
    bytes.set(new Uint8Array(target.buffer));
    return bytes.length;
  };
  const source = { name: 'matrix', size: 8 * rows * columns, read };
  const run: NumberRun = { source, offset: 0, type: 'f8', littleEndian: true };
  return { kind: 'numbers', shape: [rows, columns], run, columnMajor: true, labels };
}

/** A `dist` holds the lower triangle by columns. */
function fromDist(value: Value, file: string): Value {
  const [size] = smallNumbers(slot(value, 'Size')) ?? [];
  if (lengthOf(value) !== (size * (size - 1)) / 2) return value;
  assertWithin(file, size, MOST_SQUARE_SAMPLES, 'samples in a square matrix');
  const [names, triangle] = [namesIn(slot(value, 'Labels'), size), lazy(() => numbersIn(value))];
  const between = (low: number, high: number): number =>
    low === high ? 0 : triangle()[low * size - (low * (low + 1)) / 2 + high - low - 1];
  return unpacked([size, size], [names, names], (column, top, target) => {
    for (let row = top; row < top + target.length; row++)
      target[row - top] = between(Math.min(column, row), Math.max(column, row));
  });
}

/** Compressed sparse columns: `p` says where each column starts in the row indices `i` and the values `x`. */
function fromSparse(value: Value): Value {
  const shape = smallNumbers(slot(value, 'Dim'));
  if (shape?.length !== 2) return value;
  const labels = entriesIn(slot(value, 'Dimnames')).map((entry, axis) => namesIn(entry.value, shape[axis]));
  const parts = lazy(() => ['p', 'i', 'x'].map((name) => numbersIn(slot(value, name))));
  return unpacked(shape, labels, (column, top, target) => {
    const [starts, rows, values] = parts();
    const end = Math.min(starts[column + 1], rows.length);
    for (let at = Math.max(0, starts[column]); at < end && rows[at] < top + target.length; at++)
      if (rows[at] >= top) target[rows[at] - top] = values[at];
  });
}

/** Bioconductor's DataFrame. */
function fromFrame(value: Value | undefined): Value {
  const [count = 0] = smallNumbers(slot(value, 'nrows')) ?? [];
  const names = namesIn(slot(value, 'rownames'), count);
  return { kind: 'list', entries: entriesIn(slot(value, 'listData')), rows: { count, names } };
}

/** A SummarizedExperiment keeps the names of its assays' rows and columns apart from them. */
function fromExperiment(value: Value, file: string): Value {
  const data = slot(value, 'assays', 'data') ?? slot(value, 'assays', '.xData', 'data');
  const rowNames = [['NAMES'], ['rowRanges', 'partitioning', 'NAMES'], ['rowRanges', 'ranges', 'NAMES']];
  const assays = entriesIn(slot(data, 'listData')).map(({ name, value: stored }): Entry => {
    const assay = withoutRClasses(stored, file, MOST_NESTED_OBJECTS);
    if (assay.kind !== 'numbers') return { name, value: assay };
    const labels = [
      rowNames.map((path) => namesIn(slot(value, ...path), assay.shape[0])).find(Boolean) ?? assay.labels?.[0],
      namesIn(slot(value, 'colData', 'rownames'), assay.shape[1]) ?? assay.labels?.[1],
    ];
    return { name, value: { ...assay, labels } };
  });
  return { kind: 'list', entries: [...assays, { name: 'colData', value: fromFrame(slot(value, 'colData')) }] };
}

/** Turns the classes in which R keeps data into plain matrices and data frames. Subclasses are known by their slots. */
export function withoutRClasses(value: Value, file: string, depth: number = 0): Value {
  if (hasClass(value, 'dist')) return fromDist(value, file);
  if (value.kind !== 'list' || value.rows) return value;
  const has = (...names: string[]): boolean => names.every((name) => slot(value, name));
  if (wordsOf(slot(value, 'class'))?.[0] === 'dgCMatrix') return fromSparse(value);
  if (has('listData', 'nrows')) return fromFrame(value);
  if (depth >= MOST_NESTED_OBJECTS) return value;
  if (has('assays', 'colData', 'class')) return fromExperiment(value, file);
  const entries = has('assayData', 'phenoData')
    ? [
        ...entriesIn(slot(value, 'assayData')),
        { name: 'phenoData', value: slot(value, 'phenoData', 'data') ?? SKIPPED },
      ]
    : value.entries;
  const plain = entries.map((entry) => ({ ...entry, value: withoutRClasses(entry.value, file, depth + 1) }));
  return { ...value, entries: plain };
}
